"""The supply-chain example: the book's facts in its run without an RTI, and the same traces on real processes."""

import functools
import itertools
import os
import pathlib
import subprocess

import pytest
from servers import HALYARD, PATIENCE_SECONDS, ROOT, die_with_parent

CHAIN = HALYARD.parents[1] / "examples/supply-chain/supply-chain"
EXAMPLE = ROOT / "examples/supply-chain"
POLICIES = ["normal", "overtime", "subcontract", "expand"]


def run(*command: str | pathlib.Path, settings: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        env={**os.environ, "HALYARD_SETTINGS": settings},
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
        preexec_fn=die_with_parent,
    )


@functools.cache
def trace(name: str, *flags: str) -> list[str]:
    result = run(CHAIN, *flags, "--reference", name)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout.splitlines()


def events(lines: list[str], words: str) -> list[tuple[int, float, int]]:
    """The index, the stamp and the value of each event in the lines with these words."""
    rows = (line.split() for line in lines if words in line)
    return [(int(row[3]), float(row[4].removeprefix("@")), int(row[6])) for row in rows]


def test_the_orders_are_the_books() -> None:
    sent = events(trace("agent1"), "sends order")
    assert (len(sent), sent[0][1], sent[-1][1]) == (240, 2.5, 362.5)
    assert events(trace("factory"), "receives order") == sent[:239]
    assert [stamp for _, stamp, size in sent if not 50 <= size <= 100] == [83, 203.5, 320.5]


@pytest.mark.parametrize("one, other", itertools.combinations(POLICIES, 2))
def test_policies_part_at_83_and_shipments_at_101(one: str, other: str) -> None:
    def first_difference(name: str) -> list[str] | None:
        pairs = zip(trace(name, f"--policy={one}"), trace(name, f"--policy={other}"))
        return next(([a, b] for a, b in pairs if a != b), None)

    assert first_difference("factory") == [f"83 chooses {one}", f"83 chooses {other}"]
    assert [stamp for _, stamp, _ in events(first_difference("transporter1") or [], "receives")] == [101, 101]
    assert first_difference("agent1") is None


@pytest.mark.parametrize("policy", POLICIES)
def test_the_readme_has_each_policys_figures(policy: str) -> None:
    lines = trace("factory", f"--policy={policy}")
    (amount,) = (amount for _, stamp, amount in events(lines, "sends products") if stamp == 101)
    (row,) = (row for row in (EXAMPLE / "README.md").read_text().splitlines() if row.startswith(f"| `{policy}`"))
    assert row.endswith(f"| {amount:,} | {int(lines[-1].split()[-1]):,} |")


def test_each_early_order_of_a_wide_chain_is_shipped_whole_and_reported() -> None:
    flags = "--agents=16", "--transporters=3"
    lines = trace("factory", *flags)
    orders = {index: size for index, stamp, size in events(lines, "receives order") if stamp < 300}
    shipments = [(index, amount) for index, _, amount in events(lines, "sends products") if index in orders]
    assert len(orders) == 16 * 198
    shipped = dict.fromkeys(orders, 0)
    for index, amount in shipments:
        shipped[index] += amount
    assert shipped == orders
    reports = [event for number in "123" for event in events(trace(f"transporter{number}", *flags), "sends report")]
    assert sorted(index for index, _, _ in reports if index in orders) == sorted(index for index, _ in shipments)


@pytest.mark.parametrize(
    "flags, names",
    [
        ([], "factory agent1 transporter1"),
        (
            ["--policy=expand", "--agents=2", "--transporters=2", "--work=1"],
            "factory agent1 agent2 transporter1 transporter2",
        ),
    ],
)
def test_the_federates_give_the_traces_of_the_reference(flags: list[str], names: str) -> None:
    """The script compares them."""
    result = run(EXAMPLE / "run.sh", HALYARD.parents[1], *flags)
    assert (result.returncode, result.stderr) == (0, "")
    expected = [f"{name}: {len(trace(name, *flags))} lines of trace, as without an RTI" for name in names.split()]
    assert result.stdout.splitlines()[:-2] == expected


@pytest.mark.parametrize(
    "arguments, status, cause",
    [
        (["factory"], 2, "expected FOM NAME"),
        (["--reference", "agent2"], 2, "no federate is called 'agent2'"),
        (["--policy=strike", "--list"], 2, "normal, overtime, subcontract or expand, not 'strike'"),
        (["--agents=17", "--list"], 2, "--agents must be a whole number from 1 to 16, not '17'"),
        (["--colour"], 2, "--colour"),
        (["supply-chain.xml", "factory"], 1, "factory: InvalidLocalSettingsDesignator: "),
    ],
)
def test_a_mistake_is_explained(arguments: list[str], status: int, cause: str) -> None:
    result = run(CHAIN, *arguments, settings="wire=udp")
    assert (result.returncode, result.stdout) == (status, "")
    assert cause in result.stderr
