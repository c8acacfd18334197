"""witness.py HEADER OUTPUT    writes OUTPUT.c, which wraps each service of the C API, and OUTPUT.flags to link it

With SIM_WITNESS set, a program that has the wrappers prints `witness FUNCTION STATUS` after each call, and
`witness CALLBACK OK` before each callback. A callback goes by its name in the standard."""

import re
import sys
from pathlib import Path

PROLOGUE = """#include <stdio.h>
#include <stdlib.h>

#include "lrc-thin/callbacks.h"

static hy_status witness(const char *service, hy_status status)
{
    if (getenv("SIM_WITNESS"))
        printf("witness %s %s\\n", service, hy_status_name(status));
    return status;
}

typeof(callbacks_run) __real_callbacks_run, __wrap_callbacks_run;
hy_status __wrap_callbacks_run(const struct recipient *to, struct message callback)
{
    witness(callback.type->name, HY_OK);
    return __real_callbacks_run(to, callback);
}
"""


def wrapper(function: str, parameters: str) -> str:
    arguments = ", ".join(re.findall(r"(\w+)(?:,|$)", parameters))
    return f"""
typeof({function}) __real_{function}, __wrap_{function};
hy_status __wrap_{function}({parameters})
{{
    return witness("{function.removesuffix("_sized")}", __real_{function}({arguments}));
}}
"""


def main(header: str, output: str) -> None:
    services = dict(re.findall(r"^hy_status (hy_\w+)\(([^)]*\bhy_rti\b[^)]*)\);", Path(header).read_text(), re.M))
    Path(f"{output}.flags").write_text("".join(f"-Wl,--wrap={name}\n" for name in ["callbacks_run", *services]))
    Path(f"{output}.c").write_text(PROLOGUE + "".join(wrapper(*service) for service in services.items()))


if __name__ == "__main__":
    main(*sys.argv[1:])
