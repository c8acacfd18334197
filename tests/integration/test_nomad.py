"""The nomad example on real processes."""

import os
import re
import subprocess
from pathlib import Path

from servers import HALYARD, PATIENCE_SECONDS, ROOT, die_with_parent, server

NOMAD = HALYARD.parents[1] / "examples/nomad/nomad"
EXAMPLE = ROOT / "examples/nomad"
FOM = EXAMPLE / "nomad.xml"


def start(*command: str | Path, settings: str = "") -> subprocess.Popen[str]:
    environment = {**os.environ, "HALYARD_SETTINGS": settings}
    pipe = subprocess.PIPE
    return subprocess.Popen(command, env=environment, stdout=pipe, stderr=pipe, text=True, preexec_fn=die_with_parent)


def finish(process: subprocess.Popen[str]) -> tuple[int, str, str]:
    output, errors = process.communicate(timeout=PATIENCE_SECONDS)
    return process.returncode, output, errors


def test_the_script_prints_what_the_readme_shows() -> None:
    status, output, errors = finish(start(EXAMPLE / "run.sh", HALYARD.parents[1]))
    assert (status, errors) == (0, "")
    shown = (EXAMPLE / "README.md").read_text().split("```\n")[1]
    assert re.sub(r"process \d+", "", output) == re.sub(r"process \d+", "", shown)
    assert len(set(re.findall(r"process \d+", output))) == 5
    assert output.endswith(f" {sum(number * number for number in range(1, 61))}\n")


def test_the_partner_notices_luggage_that_is_wrong(tmp_path: Path) -> None:
    luggage = tmp_path / "luggage"
    with server("up") as url:
        partner = start(NOMAD, "partner", FOM, settings=url)
        assert finish(start(NOMAD, "start", FOM, luggage, settings=f"index={url};wire=soap"))[0] == 0
        assert luggage.stat().st_mode & 0o077 == 0
        packed = luggage.read_text()
        luggage.write_text(packed.replace(" 819\n", " 818\n"))
        finish(start(NOMAD, "resume", luggage))
        assert finish(partner) == (1, "", "nomad: the total of day 3 is 1239, and should be 1240\n")

        luggage.write_text(packed)
        status, _, errors = finish(start(NOMAD, "resume", luggage))
        assert status == 1 and "it has been used already" in errors


def test_luggage_that_is_missing_or_damaged_is_explained(tmp_path: Path) -> None:
    luggage = tmp_path / "luggage"
    assert finish(start(NOMAD, "resume", luggage))[2] == f"nomad: cannot read {luggage}: No such file or directory\n"
    for content, cause in [("token\n1 2\n", "a token and four numbers"), ("token\n1 2 3 4\n", "not a token")]:
        luggage.write_text(content)
        status, _, errors = finish(start(NOMAD, "resume", luggage))
        assert status == 1 and cause in errors
        assert luggage.read_text() == content
