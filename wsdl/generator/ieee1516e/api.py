"""Reads the table of C++ facts, whose syntax is at its top, and fills it in from the operation table."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..parser import TableError, match, read_table, statements
from ..table import Enum, Message, Record, Scalar, Wrapper, camel

METHOD = (
    r"(?P<name>\w+)(?:\((?P<parameters>.*?)\))?(?: -> (?P<result>\w+))?(?P<const> const)?(?: as (?P<operation>\w+))?"
    r"(?: = (?P<function>[\w<>]+)(?:\((?P<arguments>.*)\))?)?(?: raises (?P<raises>.*))?"
)
WEB_SERVICES_CLAUSE = "11."


@dataclass
class Spelling:
    cxx: str
    passing: str  # what follows the type of a parameter
    c: str  # of the items, if it is a list
    is_list: bool


@dataclass
class Parameter:
    field: str
    type: str
    spelling: Spelling
    default: str | None

    @property
    def name(self) -> str:
        return camel(self.field)

    @property
    def cxx_type(self) -> str:
        return self.spelling.cxx + self.spelling.passing


@dataclass
class Method:
    name: str
    clause: str
    parameters: list[Parameter]
    result: Spelling
    qualifier: str
    function: str | None
    arguments: list[str]
    raises: list[str]

    def signature(self, defaults: bool = False) -> str:
        def declare(parameter: Parameter) -> str:
            default = f" = {parameter.default}" if defaults and parameter.default else ""
            return f"{parameter.cxx_type} {parameter.name}{default}".replace("& ", "&")

        return f"{self.result.cxx} {self.name}({', '.join(map(declare, self.parameters))}){self.qualifier}"


@dataclass
class Api:
    exceptions: list[str] = field(default_factory=list)
    statuses: list[str] = field(default_factory=list)  # the exceptions that halyard.h has too
    calls: list[Method] = field(default_factory=list)
    callbacks: list[Method] = field(default_factory=list)


def items(text: str) -> list[str]:
    return text.split(", ") if text else []


def amend(names: set[str], changes: str) -> list[str]:
    added = {change for change in changes.split() if not change.startswith("-")}
    return sorted((names | added) - {change[1:] for change in changes.split() if change.startswith("-")})


def state_exceptions(operation: Message | None) -> set[str]:
    flags = operation.flags if operation else ["unpaused"]
    if "anytime" in flags:
        return {"NotConnected"}
    paused = set() if {"pure", "unpaused"} & set(flags) else {"SaveInProgress", "RestoreInProgress"}
    return {"NotConnected", "FederateNotExecutionMember"} | paused


class Reader:
    def __init__(self, directory: Path) -> None:
        self.table = read_table(directory)
        self.operations = {message.name: message for message in self.table.messages if message.source == "ieee"}
        numbered = (re.match(r"call\w* ([\d.]+)\w? (\w+)", text) for _, text in statements(directory / "ieee.ops"))
        self.clauses = {found[2]: found[1] for found in numbered if found}
        self.spellings: dict[str, Spelling] = {}
        self.api = Api()

    def statement(self, text: str) -> None:
        keyword, rest = match(r"(exceptions|type|call|callback) (.*)", text).groups()
        if keyword == "exceptions":
            self.api.exceptions = amend(set(self.table.exceptions), rest)
            self.api.statuses = [name for name in self.table.exceptions if name in self.api.exceptions]
        elif keyword == "type":
            names, cxx, reference, c, brackets = match(r"(.*?): (.*?)( &| &out)?(?: = (.*?)(\[\])?)?", rest).groups()
            passing = {None: "", " &": " const &", " &out": " &"}[reference]
            self.spellings |= dict.fromkeys(names.split(), Spelling(cxx, passing, c or "", bool(brackets)))
        else:
            (self.api.calls if keyword == "call" else self.api.callbacks).append(self.method(match(METHOD, rest)))

    def spelling(self, type_name: str) -> Spelling:
        if type_name not in self.spellings:
            raise TableError(f"the type {type_name} has no spelling")
        return self.spellings[type_name]

    def parameter(self, text: str, operation: Message | None) -> Parameter:
        name, type_name, default = match(r"(\w+)(?::(\w+))?(?:=(.+))?", text).groups()
        types = {member.name: member.type for member in operation.fields} if operation else {}
        if not type_name and name not in types:
            raise TableError(f"{name} is no field of the operation, and has no type")
        type_name = type_name or types[name]
        return Parameter(name, type_name, self.spelling(type_name), default)

    def type_exceptions(self, type_name: str) -> set[str]:
        declared = self.table.types.get(type_name)
        if isinstance(declared, Wrapper):
            return self.type_exceptions(declared.item)
        if isinstance(declared, Record):
            return {name for member in declared.fields for name in self.type_exceptions(member.type)}
        return {declared.exception} if isinstance(declared, (Scalar, Enum)) and declared.exception else set()

    def method(self, found: re.Match[str]) -> Method:
        operation = self.operations.get(found["operation"] or found["name"])
        if found["parameters"] is not None:
            texts = items(found["parameters"])
        elif operation:
            texts = [member.name for member in operation.fields if not member.optional]
        else:
            raise TableError(f"{found['name']} has neither an operation nor parameters")
        parameters = [self.parameter(text, operation) for text in texts]
        results = operation.response.fields if operation and operation.response else []
        implied = state_exceptions(operation).union(*(self.type_exceptions(each.type) for each in parameters))
        clause = self.clauses[operation.name] if operation else ""
        return Method(
            name=found["name"],
            clause="" if clause.startswith(WEB_SERVICES_CLAUSE) else clause,
            parameters=parameters,
            result=self.spelling(found["result"] or (results[0].type if results else "void")),
            qualifier=found["const"] or "",
            function=found["function"],
            arguments=items(found["arguments"]) or [each.field for each in parameters],
            raises=amend(implied, found["raises"] or ""),
        )


def read_api(path: Path, operations: Path) -> Api:
    reader = Reader(operations)
    for number, text in statements(path):
        try:
            reader.statement(text)
        except TableError as error:
            raise TableError(f"{path}:{number}: {error}") from None
    return reader.api
