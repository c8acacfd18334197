"""The CSPE example's command, on real servers."""

import os
import re
import subprocess

import pytest
from servers import HALYARD, PATIENCE_SECONDS

CSPE = HALYARD.parents[1] / "examples/cspe/cspe"


def cspe(*flags, settings="", stdout=subprocess.PIPE):
    environment = {**os.environ, "HALYARD_SETTINGS": settings}
    return subprocess.run(
        [CSPE, *flags], env=environment, stdout=stdout, stderr=subprocess.PIPE, text=True, timeout=PATIENCE_SECONDS
    )


def summary_of_faithful_run(*flags, settings):
    """Sees that the federation's trace is that of the single run."""
    federated, single = cspe("--trace", *flags, settings=settings), cspe("--trace", "--single", *flags)
    assert federated.returncode == single.returncode == 0, federated.stderr
    assert single.stdout.startswith("0 A creates A1\n")
    assert federated.stdout.splitlines() == single.stdout.splitlines()
    return federated.stderr


def base(endpoint):
    return endpoint.rpartition("/")[0]


def test_the_default_pipeline_ends_at_10290(one_process):
    summary = summary_of_faithful_run(settings=f"index={base(one_process)}")
    assert summary.startswith("pipeline, machines 5, entities 1000, mode advance, lookahead 10, tm=adaptive\n")
    assert "\nend time       10290\nevents         36000\n" in summary


@pytest.mark.parametrize(
    "topology, mode, lookahead, algorithm, wire",
    [
        ("feedback", "hybrid", 2, "adaptive", "stream"),
        ("client-server", "hybrid", 4, "async", "stream"),
        ("interconnected", "next-message", 6, "sync", "stream"),
        ("feedback", "advance", 8, "hybrid", "stream"),
        ("client-server", "next-message", 10, "pull", "stream"),
        ("pipeline", "hybrid", 1, "central", "stream"),
        ("interconnected", "advance", 10, "adaptive", "soap"),
    ],
)
def test_two_local_services_give_the_single_trace(endpoints, topology, mode, lookahead, algorithm, wire):
    flags = [f"--topology={topology}", f"--mode={mode}", f"--lookahead={lookahead}", "--machines=2", "--entities=25"]
    flags += [f"--settings=local={base(endpoints[name])};tm={algorithm}" for name in ("local", "local2")]
    summary = summary_of_faithful_run(*flags, settings=f"index={base(endpoints['index'])};wire={wire}")
    assert summary.startswith(
        f"{topology}, machines 2, entities 25, mode {mode}, lookahead {lookahead}, tm={algorithm}"
    )
    assert re.search(r"^time messages +[1-9]", summary, re.MULTILINE)


def test_without_a_trace_the_summary_is_the_output():
    result = cspe("--single", "--machines", "20", "--entities", "10")
    assert (result.returncode, result.stderr) == (0, "")
    assert "\nend time       1290\n" in result.stdout
    assert "creates" not in result.stdout


@pytest.mark.parametrize(
    "flags, cause",
    [
        (["--lookahead=11"], "from 1 to 10 (a machine's setup plus processing time), not '11'"),
        (["--lookahead=0"], "--lookahead takes a whole number from 1 to 10"),
        (["--lookahead=2.5"], "not '2.5'"),
        (["--machines="], "--machines takes a whole number from 1 to 100, not ''"),
        (["--entities=99999999999999999999"], "--entities takes a whole number from 1 to 1000000"),
        (["--topology=ring"], "'ring'; the valid ones are: pipeline, feedback, client-server, interconnected"),
        (["--mode=fast"], "'fast'; the valid ones are: advance, next-message, hybrid"),
        (["--settings=tm=async"] * 7, "more often than there are federates"),
        (["--entities"], "--entities"),
        (["--colour"], "--colour"),
        (["pipeline"], "unexpected argument 'pipeline'"),
    ],
)
def test_a_bad_flag_is_explained(flags, cause):
    result = cspe("--single", *flags)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_bad_settings_are_explained(one_process):
    result = cspe("--settings=tm=async", "--settings=wire=udp", settings=f"index={base(one_process)}")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("cspe: federate B: InvalidLocalSettingsDesignator: ")
    assert "unknown wire 'udp'" in result.stderr


def test_a_trace_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "w") as full:
        result = cspe("--single", "--trace", stdout=full)
    assert result.returncode == 1
    assert "cannot write the output" in result.stderr
