"""python3 -m wsdl.generator.ieee1516e TABLE DIRECTORY    write the generated headers and glue"""

import sys
from pathlib import Path

from ..parser import read_table

table = read_table(Path(__file__).resolve().parents[2])
extra = Path(sys.argv[1]).read_text().split("\nexceptions ")[1].split()
names = sorted(set(table.exceptions + extra) - {"InvalidObjectInstanceHandle"})
path = Path(sys.argv[2]) / "RTI/ExceptionNames.h"
path.parent.mkdir(parents=True, exist_ok=True)
path.write_text("".join(f"HALYARD_EXCEPTION({name})\n" for name in names))
