"""python3 -m wsdl.generator c DIRECTORY    write the generated C code
python3 -m wsdl.generator wsdl DIRECTORY write one contract for each service"""

import sys
from pathlib import Path

from . import c_dispatch, c_messages, contract
from .parser import TableError, read_table

SOURCE = Path(__file__).resolve().parent.parent


def write_if_changed(path: Path, text: str) -> None:
    """Leaves an unchanged file alone, so that make does not rebuild what depends on it."""
    if not path.exists() or path.read_text() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def main(arguments: list[str]) -> None:
    if len(arguments) != 2 or arguments[0] not in ("c", "wsdl"):
        sys.exit(__doc__)
    try:
        table = read_table(SOURCE)
    except TableError as error:
        sys.exit(str(error))
    files = c_messages.files(table) | c_dispatch.files(table) if arguments[0] == "c" else contract.files(table)
    for name, text in files.items():
        write_if_changed(Path(arguments[1]) / name, text)


if __name__ == "__main__":
    main(sys.argv[1:])
