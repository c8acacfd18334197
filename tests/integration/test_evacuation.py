"""The evacuation example, a process for each partition, judged by what the processes print."""

import collections
import contextlib
import os
import subprocess
import tempfile

import pytest
from servers import HALYARD, PATIENCE_SECONDS, ROOT, die_with_parent

EVACUATION = HALYARD.parents[1] / "examples/evacuation/evacuation"
EXAMPLE = ROOT / "examples/evacuation"
FOM = EXAMPLE / "evacuation.xml"
SIDE = 72
EXITS = {(0, 36), (71, 36), (18, 0), (54, 0), (18, 71), (54, 71)}
PEDESTRIANS = 60

Result = collections.namedtuple("Result", "status output errors")
# The cell is None when the pedestrian leaves.
Move = collections.namedtuple("Move", "step cell strip")


@contextlib.contextmanager
def partition(arguments, settings, output):
    with subprocess.Popen(
        [EVACUATION, *arguments],
        env={**os.environ, "HALYARD_SETTINGS": settings},
        stdout=output,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=die_with_parent,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def run_together(commands):
    """Takes each process's arguments and settings. Output goes to files, since a full pipe would stall them all."""
    with contextlib.ExitStack() as stack:
        started = []
        for arguments, settings in commands:
            output = stack.enter_context(tempfile.TemporaryFile("w+"))
            started.append((stack.enter_context(partition(arguments, settings, output)), output))
        return [finish(process, output) for process, output in started]


def finish(process, output):
    _, errors = process.communicate(timeout=PATIENCE_SECONDS)
    output.seek(0)
    return Result(process.returncode, output.read(), errors)


def site(endpoints, strip, wire="stream"):
    """Strips 0 and 1 share a Local Service, as do 2 and 3, so transfers happen both within one and between two."""
    index, local = endpoints["index"], endpoints["local2" if strip // 2 % 2 else "local"]
    return f"index={index.rpartition('/')[0]};local={local.rpartition('/')[0]};wire={wire}"


def evacuate(endpoints, wires, seed):
    """Gives each pedestrian's moves in order, and the summary."""
    flags = ["--trace", f"--pedestrians={PEDESTRIANS}", f"--seed={seed}", FOM]
    results = run_together(
        ([*flags, str(strip + 1), str(len(wires))], site(endpoints, strip, wire)) for strip, wire in enumerate(wires)
    )
    assert [result.status for result in results] == [0] * len(wires), [result.errors for result in results]
    journeys = collections.defaultdict(list)
    for strip, result in enumerate(results):
        for line in result.output.splitlines():
            step, number, _, *cell = line.split()
            journeys[int(number)].append(Move(int(step), tuple(map(int, cell)) or None, strip))
    return {number: sorted(moves, key=lambda move: move.step) for number, moves in journeys.items()}, results[0].errors


def check_journey(moves, strips):
    """One move in every step from the start to an exit, made by the partition in whose strip the pedestrian stood."""
    assert [move.step for move in moves] == list(range(len(moves)))
    assert [move.cell is None for move in moves] == [False] * (len(moves) - 1) + [True]
    assert moves[-2].cell in EXITS
    stood = [moves[0].cell] + [move.cell for move in moves[:-1]]
    assert [move.strip for move in moves] == [x * strips // SIDE for x, _ in stood]


def tallies(journeys, strips):
    """The summary's columns, counted from the traces."""
    rows = [[0, 0, 0, 0] for _ in range(strips)]
    for moves in journeys.values():
        rows[moves[0].strip][0] += 1
        for before, after in zip(moves, moves[1:]):
            rows[after.strip][1] += before.strip != after.strip
            rows[before.strip][2] += before.strip != after.strip
        rows[moves[-1].strip][3] += 1
    return [*rows, [sum(column) for column in zip(*rows)]]


def paths(journeys):
    return {number: [move.cell for move in moves] for number, moves in journeys.items()}


@pytest.mark.parametrize(
    "wires, seed", [(["stream"] * 6, 1), (["soap"] * 3, 2), (["stream", "soap"] * 2, 3)], ids=["stream", "soap", "both"]
)
def test_partitions_lose_nobody_and_match_one_partition(endpoints, wires, seed):
    journeys, summary = evacuate(endpoints, wires, seed)
    assert sorted(journeys) == list(range(PEDESTRIANS))
    for moves in journeys.values():
        check_journey(moves, len(wires))
    assert paths(journeys) == paths(evacuate(endpoints, ["stream"], seed)[0])

    _, *rows, last_line = summary.splitlines()
    counted = tallies(journeys, len(wires))
    assert [[int(field) for field in row.split()[1:]] for row in rows] == counted
    assert all(taken and given for _, taken, given, _ in counted)
    assert last_line == f"The square is empty after {max(moves[-1].step for moves in journeys.values())} steps."


def test_the_seed_decides_the_paths(endpoints):
    assert paths(evacuate(endpoints, ["stream"], 1)[0]) != paths(evacuate(endpoints, ["stream"], 2)[0])


def test_partitions_that_disagree_do_not_start(endpoints):
    commands = [(["--trace", f"--seed={strip}", FOM, str(strip + 1), "2"], site(endpoints, strip)) for strip in (0, 1)]
    refusal = Result(1, "", "evacuation: the partitions differ in PARTITIONS, --pedestrians or --seed\n")
    assert run_together(commands) == [refusal, refusal]


def test_a_lost_partition_stops_the_other(endpoints):
    """The victim cannot finish first, because its trace is more than its pipe holds."""
    with (
        partition([FOM, "1", "2"], site(endpoints, 0), subprocess.PIPE) as survivor,
        partition(["--trace", FOM, "2", "2"], site(endpoints, 2) + ";lease=2", subprocess.PIPE) as victim,
    ):
        assert any(line.startswith("1 ") for line in victim.stdout)
        victim.kill()
        output, errors = survivor.communicate(timeout=PATIENCE_SECONDS)
    assert (survivor.returncode, output) == (1, "")
    assert errors == "evacuation: another partition has gone before the square is empty\n"


def test_the_script_brings_its_own_rti():
    command = [EXAMPLE / "run.sh", HALYARD.parents[1], "--pedestrians=5"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
    assert (result.returncode, result.stderr) == (0, "")
    label, started, _, _, left = result.stdout.splitlines()[-2].split()
    assert (label, started, left) == ("all", "5", "5")


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([FOM, "1"], "expected FOM PARTITION PARTITIONS"),
        ([FOM, "3", "2"], "PARTITION must be a whole number from 1 to 2, not '3'"),
        ([FOM, "1", "13"], "PARTITIONS must be a whole number from 1 to 12, not '13'"),
        (["--seed=", FOM, "1", "1"], "--seed must be a whole number from 0 to 1000000000, not ''"),
        (["--pedestrians=2.5", FOM, "1", "1"], "--pedestrians must be a whole number from 1 to 10000, not '2.5'"),
        (["--colour", FOM, "1", "1"], "--colour"),
    ],
)
def test_a_bad_argument_is_explained(arguments, cause):
    (result,) = run_together([(arguments, "")])
    assert (result.status, result.output) == (2, "")
    assert cause in result.errors
