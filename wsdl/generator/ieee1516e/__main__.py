"""python3 -m wsdl.generator.ieee1516e TABLE DIRECTORY    write the generated headers and glue"""

import sys
from pathlib import Path

from ..__main__ import SOURCE, write_if_changed
from ..parser import TableError
from . import glue, headers
from .api import read_api


def main(arguments: list[str]) -> None:
    if len(arguments) != 2:
        sys.exit(__doc__)
    try:
        api = read_api(Path(arguments[0]), SOURCE)
    except TableError as error:
        sys.exit(str(error))
    for name, text in (headers.files(api) | glue.files(api)).items():
        write_if_changed(Path(arguments[1]) / name, text)


main(sys.argv[1:])
