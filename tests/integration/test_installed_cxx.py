"""C++ federates that know only an installation: through its CMake package, and through its pkg-config files."""

import json
import os
import shlex
import subprocess

import pytest
from servers import PATIENCE_SECONDS, ROOT, server

PEERBENCH = ROOT.parent / "shared/bench/peerbench.cpp"
SANITIZE = f"-fsanitize={os.environ['SANITIZE']}" if os.environ.get("SANITIZE") else ""
LEGS = [("C", 10), ("C++ 1516e \U0001f3c3", 11), ("C++ 1.3", 12), ("Python über SOAP", 13)]


def run(*command, **environment):
    """The make that runs the tests has built everything, and has no jobs to share."""
    environment = {**os.environ, "MAKEFLAGS": "", "CFLAGS": SANITIZE, "CXXFLAGS": SANITIZE, **environment}
    done = subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8", timeout=3 * PATIENCE_SECONDS
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("installed") / "with space"
    run("make", f"BUILD={os.environ.get('BUILD', 'build')}", "install", f"PREFIX={prefix}")
    return prefix


def compile_with(package, prefix, source, *flags):
    given = run("pkg-config", "--cflags", "--libs", package, PKG_CONFIG_PATH=prefix / "lib/pkgconfig")
    program = prefix / source.stem
    run("g++", *flags, *SANITIZE.split(), source, *shlex.split(given), "-o", program)
    return program


def test_a_relay_of_four_apis_built_by_cmake(prefix):
    run("cmake", "-S", "examples/relay", "-B", prefix / "examples/relay", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", prefix / "examples/relay")
    now, expected = 0, []
    for leg, (runner, seconds) in enumerate(LEGS * 2, 1):
        now += seconds
        expected.append(f"{now:3} s  {runner} has run leg {leg}")
    assert run("examples/relay/run.sh", prefix).splitlines() == expected


def test_each_package_is_found_by_its_own_name_and_version(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.10)\nproject(look NONE)\n"
        "find_package(rti1516e REQUIRED)\nfind_package(hla13 0.1 REQUIRED)\nfind_package(halyard 999 QUIET)\n"
        "get_target_property(where halyard::hla13 IMPORTED_LOCATION)\n"
        'message(STATUS "${where} ${halyard_FOUND}")\n'
    )
    output = run("cmake", "-S", tmp_path, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert f"{prefix}/lib/libRTI-NG.so 0\n" in output


def test_an_old_federate_builds_with_pkg_config(prefix, tmp_path):
    source = tmp_path / "old.cpp"
    source.write_text(
        "#include <RTI.hh>\n#include <fedtime.hh>\n#include <cstdio>\n"
        'int main() { try { RTI::RTIambassador().destroyFederationExecution("Nowhere"); }\n'
        '  catch (RTI::Exception &e) { printf("%s %g", e._name, RTIfedTime(2.5).getTime()); } }\n'
    )
    program = compile_with("hla13", prefix, source, "-std=c++98")
    with server("up") as url:
        assert run(program, HALYARD_SETTINGS=url) == "FederationExecutionDoesNotExist 2.5"


@pytest.mark.skipif(not PEERBENCH.exists(), reason="../shared does not have peerbench.cpp")
def test_the_benchmark_for_any_rti_passes_every_case_on_both_wires(prefix):
    program = compile_with("rti1516e", prefix, PEERBENCH, "-std=c++14")
    with server("up") as url:
        designator, fom = "crcAddress=" + url.removeprefix("http://"), PEERBENCH.with_suffix(".xml").as_uri()
        for wire in "stream", "soap":
            lines = run(program, designator, fom, "all", "0.02", HALYARD_SETTINGS=f"wire={wire}").splitlines()
            assert [json.loads(line)["ok"] for line in lines] == [True] * 11
