"""Holds docs/conformance.md to the standard, and to what the tests that it names really do.

A test in C is run in the simulator, where tests/support/witness.py reports each call's outcome and each callback.
A test in Python is judged by its text."""

import ast
import csv
import functools
import os
import re
import subprocess
from dataclasses import dataclass

import pytest
from lxml import etree
from servers import HALYARD, ROOT

DOCUMENT = (ROOT / "docs/conformance.md").read_text()
STANDARD = ROOT.parent / "shared/standard"
LAST_CLAUSES = {4: 32, 5: 13, 6: 30, 7: 19, 8: 24, 9: 13, 10: 44}
CLAUSES = [f"{group}.{number}" for group, last in LAST_CLAUSES.items() for number in range(2, last + 1)]
STATES = {"C": "NotConnected", "M": "FederateNotExecutionMember", "S": "SaveInProgress", "R": "RestoreInProgress"}

needs_the_standard = pytest.mark.skipif(not STANDARD.exists(), reason="../shared is not there")


def table_rows(width):
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in DOCUMENT.splitlines()]
    return [row for row in rows if len(row) == width and re.match(r"\d+\.\d+", row[0])]


def words(cell):
    return re.findall(r"[\w./:]+", cell.replace("<br>", " "))


@dataclass
class Row:
    clause: str
    services: list[str]
    functions: list[str]
    exceptions: list[str]
    tests: list[str]

    @classmethod
    def of(cls, clause, services, functions, exceptions, tests):
        raised = [STATES.get(word, word) for word in words(exceptions)]
        return cls(clause, words(services), words(functions), raised, words(tests))


ROWS = [Row.of(*cells) for cells in table_rows(5)]
NEVER_RAISED = {
    (clause, name) for clauses, names, _ in table_rows(3) for clause in words(clauses) for name in words(names)
}
each_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: row.clause)


@functools.cache
def operations(clause):
    """The (kind, name) of the clause's messages in the operation table."""
    table = (ROOT / "wsdl/ieee.ops").read_text()
    return re.findall(rf"^(call|callback) +{re.escape(clause)}[a-z]? +(\w+)", table, re.MULTILINE)


@functools.cache
def clauses_in_header():
    """For each function and callback of halyard.h, the clauses that the last numbered comment before it gives."""
    found, clauses = {}, []
    for line in (ROOT / "include/halyard.h").read_text().splitlines():
        if numbers := re.match(r" */\* (\d+\.\d+(?:(?:, | to )\d+\.\d+)*)", line):
            spans = [span.split(" to ") for span in numbers[1].split(", ")]
            clauses = [each for span in spans for each in CLAUSES[CLAUSES.index(span[0]) : CLAUSES.index(span[-1]) + 1]]
        elif name := re.search(r"hy_status (hy_\w+)\(|void \(\*(\w+)\)", line):
            found[name[1] or name[2]] = clauses
    return found


@functools.cache
def witnessed(file):
    """For each test of a C file, the set of (function or callback, status) that it sees."""
    program = HALYARD.parents[1] / "tests" / file.removesuffix(".c").replace("behaviour/", "behaviour/simulated/")
    environment = os.environ | {"SIM_WITNESS": "1", "SIM_SEED": "1"}
    output = subprocess.run([program], cwd=ROOT, env=environment, capture_output=True, check=True).stdout
    found = {}
    for test in output.decode(errors="replace").split("[ RUN      ] ")[1:]:
        name = re.sub(r"_(float|integer)64$", "", test.split()[0])
        found.setdefault(name, set()).update(re.findall(r"^witness (\w+) (\w+)$", test, re.MULTILINE))
    return found


@functools.cache
def mentioned(file):
    """For each test of a Python file, the set of (operation, exception) that stand together in a statement."""
    found = {}
    for test in ast.parse((ROOT / "tests" / file).read_text()).body:
        if isinstance(test, ast.FunctionDef):
            texts = [ast.unparse(statement) for statement in test.body]
            pairs = [(re.findall(r"\w+", text), re.findall(r"fault\('(\w+)'", text)) for text in texts]
            found[test.name] = {(name, fault) for names, faults in pairs for name in names for fault in faults}
    return found


def outcomes(test):
    file, name = test.split("::")
    tests = mentioned(file) if file.endswith(".py") else witnessed(file)
    assert name in tests, f"tests/{file} has no test called {name}"
    return tests[name]


def statuses(names, seen):
    return {status for name, status in seen if name in names}


def exercised_names(row):
    """A callback is witnessed under the standard's name, and a call under its name in C."""
    return [name for kind, name in operations(row.clause) if kind == "callback"] or row.functions


def test_every_clause_is_listed_once_and_in_order():
    assert len(CLAUSES) == 168
    assert [row.clause for row in ROWS] == CLAUSES


@each_row
def test_the_functions_are_those_of_the_clause(row):
    assert row.functions
    for function in row.functions:
        assert row.clause in clauses_in_header()[function], function


@each_row
def test_the_service_is_exercised_by_each_of_its_tests(row):
    assert row.tests
    names = exercised_names(row)
    for test in row.tests:
        assert statuses(names + row.services, outcomes(test)), f"{test} does not use the service"
    seen = set().union(*map(outcomes, row.tests))
    for name in names:
        assert "OK" in statuses([name], seen), name


@each_row
def test_each_exception_is_provoked_or_never_raised(row):
    names = exercised_names(row) + row.services
    in_states = statuses(names, set().union(*witnessed("behaviour/test_states.c").values())) & set(STATES.values())
    provoked = statuses(names, set().union(*map(outcomes, row.tests))) | in_states
    assert set(row.exceptions) - provoked == {name for clause, name in NEVER_RAISED if clause == row.clause}


@needs_the_standard
def test_the_clauses_and_their_services_are_the_standards():
    with (STANDARD / "hla-services.tsv").open() as file:
        standard = [(line["clause"], line["service"].split(",")) for line in csv.DictReader(file, delimiter="\t")]
    assert [(row.clause, row.services) for row in ROWS] == standard


@needs_the_standard
def test_the_exceptions_are_those_of_the_standards_wsdl():
    faults = {
        operation.get("name"): {fault.get("name").removesuffix("Exception") for fault in operation.iterfind("{*}fault")}
        for operation in etree.parse(str(STANDARD / "hla1516e.wsdl")).iterfind("{*}portType/{*}operation")
    }
    for row in ROWS:
        clause = "10.42" if row.clause == "10.41" else row.clause  # the Web Services API has only one way to evoke
        standard = set().union(*(faults[name] for kind, name in operations(clause) if kind == "call"))
        assert set(row.exceptions) == standard - {"RTIinternalError"}, row.clause
