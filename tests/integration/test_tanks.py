"""The tanks example on real processes, against a calculation without the RTI and against the published counts."""

import collections
import functools
import itertools
import os
import subprocess

import pytest
from servers import HALYARD, PATIENCE_SECONDS, ROOT, die_with_parent

TANKS = HALYARD.parents[1] / "examples/tanks/tanks"
EXAMPLE = ROOT / "examples/tanks"
FOM = EXAMPLE / "tanks.xml"
SIDE, STRIDE, UPDATE_REACH, SUBSCRIPTION_REACH = 40000, 1000, 100, 1000
EXACT = "incremental"

# Region and attribute updates in figure 6.2.1 of "A Service Oriented HLA RTI on the Grid".
PUBLISHED = {EXACT: (2483, 2504), "grid 1x1": (0, 10000)}

Row = collections.namedtuple("Row", "rum lu aum valid total seconds discovered reflected digest")


def march(seed, army):
    """Gives where an army's tanks stand at the start and after each minute. The dice are POSIX's nrand48."""
    state = seed << 16 | army

    def roll(sides):
        nonlocal state
        state = (state * 0x5DEECE66D + 11) % 2**48
        return (state >> 17) * sides >> 31

    def move(tank):
        if roll(4):
            return tank
        axis, stride = roll(2), (-STRIDE, STRIDE)[roll(2)]
        at = tank[axis] + (stride if 0 <= tank[axis] + stride < SIDE else -stride)
        return (tank[0], at) if axis else (at, tank[1])

    minutes = [[(roll(40) * STRIDE, roll(40) * STRIDE) for _ in range(50)]]
    for _ in range(100):
        minutes.append([move(tank) for tank in minutes[-1]])
    return minutes


@functools.cache
def cells_touched(tank, reach, cells):
    """`cells` must divide the side."""
    width = SIDE // cells
    spans = (range(max(at - reach, 0) // width, min(at + reach, SIDE - 1) // width + 1) for at in tank)
    return frozenset(itertools.product(*spans))


def seen_exactly(tanks, watchers):
    reach = UPDATE_REACH + SUBSCRIPTION_REACH
    return [
        i for i, (x, y) in enumerate(tanks) if any(abs(x - u) <= reach and abs(y - v) <= reach for u, v in watchers)
    ]


def seen_on_grid(tanks, watchers, cells):
    watched = frozenset().union(*(cells_touched(watcher, SUBSCRIPTION_REACH, cells) for watcher in watchers))
    return [i for i, tank in enumerate(tanks) if watched & cells_touched(tank, UPDATE_REACH, cells)]


def moves(armies):
    steps = (step for army in armies for step in zip(army, army[1:]))
    return [(old, new) for before, after in steps for old, new in zip(before, after) if old != new]


def updates(armies, seen):
    """How many updates pass a filter, in both directions."""
    return sum(len(seen(red, blue)) + len(seen(blue, red)) for red, blue in zip(armies[0][1:], armies[1][1:]))


def discoveries(red, blue):
    """In each minute red moves first, so there is a moment when only red has moved."""
    moments = [*zip(red, blue), *zip(red[1:], blue)]
    reds = {tank for ours, theirs in moments for tank in seen_exactly(ours, theirs)}
    blues = {tank for ours, theirs in moments for tank in seen_exactly(theirs, ours)}
    return len(reds) + len(blues)


def calculate(seed, grids):
    """Gives each row, without its time and its digest."""
    armies = march(seed, 0), march(seed, 1)
    reflected, discovered = updates(armies, seen_exactly), discoveries(*armies)

    def row(rum, lu, aum):
        figures = (rum, lu, aum, f"{100 * reflected / aum:.2f}%", rum + aum, None, discovered, reflected, None)
        return Row(*(figure if figure is None else str(figure) for figure in figures))

    rows = {EXACT: row(len(moves(armies)), "-", reflected)}
    for cells in grids:
        touched = functools.partial(cells_touched, reach=SUBSCRIPTION_REACH, cells=cells)
        changes = [len(touched(old) ^ touched(new)) for old, new in moves(armies)]
        sent = updates(armies, functools.partial(seen_on_grid, cells=cells))
        rows[f"grid {cells}x{cells}"] = row(sum(map(bool, changes)), sum(changes), sent)
    return rows


def run(command, settings=""):
    return subprocess.run(
        command,
        env={**os.environ, "HALYARD_SETTINGS": settings},
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
        preexec_fn=die_with_parent,
    )


def table(*arguments):
    """Runs the script, which brings its own RTI."""
    result = run([EXAMPLE / "run.sh", HALYARD.parents[1], *arguments])
    assert (result.returncode, result.stderr) == (0, "")
    _, *lines = result.stdout.partition("\n\n")[0].splitlines()
    return {name: Row(*figures) for name, *figures in (line.rsplit(maxsplit=len(Row._fields)) for line in lines)}


def counts(rows):
    return {name: row._replace(seconds=None, digest=None) for name, row in rows.items()}


@pytest.fixture(scope="module")
def rows():
    return table(EXACT, "1", "8", "20", "50")


def test_the_counts_are_those_of_the_calculation(rows):
    assert counts(rows) == calculate(1, [1, 8, 20, 50])


def test_every_row_has_the_same_reflections(rows):
    assert len({row.digest for row in rows.values()}) == 1


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_counts_are_within_a_fifth_of_the_published_ones(rows, name):
    rum, aum = PUBLISHED[name]
    assert [int(rows[name].rum), int(rows[name].aum), int(rows[name].total)] == pytest.approx(
        [rum, aum, rum + aum], 0.2
    )


def test_another_seed_gives_other_paths(rows):
    others = table("--seed=70000", EXACT)
    assert counts(others) == calculate(70000, [])
    assert others[EXACT].digest != rows[EXACT].digest


LOCALS = ["http://127.0.0.1:1"] * 2


@pytest.mark.parametrize(
    "arguments, status, cause",
    [
        ([FOM, LOCALS[0]], 2, "expected FOM LOCAL LOCAL"),
        ([FOM, *LOCALS, "0"], 2, "a grid's size must be a whole number from 1 to 1000, not '0'"),
        ([FOM, *LOCALS, "2x2"], 2, "not '2x2'"),
        ([FOM, *LOCALS, *["1"] * 65], 2, "at most 64 rows"),
        (["--seed=", FOM, *LOCALS], 2, "--seed must be a whole number from 0 to 1000000000, not ''"),
        (["--colour", FOM, *LOCALS], 2, "--colour"),
        ([FOM, *LOCALS, "quadtree"], 1, "unknown ddm matcher 'quadtree'"),
    ],
)
def test_a_bad_argument_is_explained(arguments, status, cause):
    result = run([TANKS, *arguments])
    assert (result.returncode, result.stdout) == (status, "")
    assert cause in result.stderr
