"""Reads the .ops files; wsdl/README.md has their syntax."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from .table import FAMILIES, Choice, Enum, Field, Handlers, Message, Record, Scalar, Table, Type, Wrapper, camel

PLAIN_KINDS = ("bool", "number", "integer", "real", "text", "bytes")
FLAGS = ("anytime", "pure", "unpaused")
TOKEN_KINDS = "service|operator|federate"


class TableError(Exception):
    pass


def match(pattern: str, text: str) -> re.Match[str]:
    found = re.fullmatch(pattern, text)
    if not found:
        raise TableError(f"cannot read '{text}'")
    return found


def message_number(text: str) -> int:
    """A plain number, or a clause such as 4.12b, which gets a number of its own from 4000 up."""
    if text.isdigit():
        return int(text)
    chapter, clause, variant = match(r"(\d+)\.(\d+)([bc]?)", text).groups()
    return 4000 + (int(chapter) - 4) * 150 + int(clause) * 3 + "abc".index(variant or "a")


class FileParser:
    def __init__(self, table: Table, source: str) -> None:
        self.table = table
        self.source = source
        self.namespace = "halyard"
        self.handlers: Handlers | None = None
        self.allowed: list[str] = []
        self.common_fields: dict[str, Field] = {}

    def statement(self, text: str) -> None:
        keyword, rest = match(r"(\w+) (.*)", text).groups()
        if keyword in FAMILIES or keyword == "ask":
            self.message(keyword, rest)
        elif reader := getattr(self, f"read_{keyword}", None):
            reader(rest)
        else:
            raise TableError(f"unknown statement '{keyword}'")

    def define(self, name: str, declared: Type) -> None:
        if self.table.types.setdefault(name, declared) is not declared:
            raise TableError(f"{name} is declared twice")

    def read_namespace(self, text: str) -> None:
        self.namespace = match("ieee|halyard", text)[0]

    def read_service(self, text: str) -> None:
        role, sources = match(r"(\w+): (.*)", text).groups()
        self.table.services[role] = sources.split()

    def read_handlers(self, text: str) -> None:
        prefix, context = match(r'(\w+)(?: "(.*)")?', text).groups()
        self.handlers = self.table.handlers.setdefault(prefix, Handlers(context)) if context else None

    def read_allow(self, text: str) -> None:
        self.allowed = [match(TOKEN_KINDS, kind)[0] for kind in text.split()]

    def read_exceptions(self, text: str) -> None:
        self.table.exceptions += text.split()

    def read_type(self, text: str) -> None:
        name, kind, exception = match(r"(\w+) (handle|token) (\w+)", text).groups()
        self.define(name, Scalar(kind, exception))

    def read_enum(self, text: str) -> None:
        name, c_type, exception, values = match(r"(\w+)(?: as (\w+))?(?: (\w+))?: (.*)", text).groups()
        self.define(name, Enum(name, self.namespace, values.split(), c_type, exception))

    def read_choice(self, text: str) -> None:
        name, families = match(r"(\w+): (.*)", text).groups()
        self.define(name, Choice(name, self.namespace, families.split()))

    def read_list(self, text: str) -> None:
        name, item_name, item = match(r"(\w+) (\w+):(\w+)", text).groups()
        self.define(name, Wrapper(name, self.namespace, item_name, item))

    def read_field(self, text: str) -> None:
        name, xml_name, type_name = match(r"(\w+) (\w+):(\w+)", text).groups()
        self.common_fields[name] = Field(name, xml_name, type_name)

    def read_record(self, text: str) -> None:
        name, c_type, fields = match(r"(\w+)(?: as (\w+) )?\((.*)\)", text).groups()
        self.define(name, Record(name, self.namespace, self.fields(fields, name), c_type))

    def fields(self, text: str, owner: str) -> list[Field]:
        return [self.field(item.strip(), owner) for item in text.split(",") if item.strip()]

    def field(self, text: str, owner: str) -> Field:
        key, name, xml_name, type_name, repeated, optional = match(
            r"(\*)?(\w+)(?:=(\w+))?(?::(\w+))?(\[\])?(\?)?", text
        ).groups()
        if type_name:
            plain = Field(name, xml_name or camel(name), type_name)
        else:
            plain = self.common_fields.get(name) or Field("result", f"{owner}Return", name)
        return replace(plain, key=bool(key), repeated=bool(repeated), optional=bool(optional))

    def message(self, family: str, text: str) -> None:
        number, name, inputs, outputs, flags = match(r"(\S+) (\w+)\(([^)]*)\)(?: -> \(([^)]*)\))?(.*)", text).groups()
        if unknown := set(flags.split()) - set(FLAGS):
            raise TableError(f"unknown flag '{unknown.pop()}'")
        if family == "ask":
            family, inputs, outputs = "op", f"caller:Caller, {inputs}", f"last_notice:number, {outputs or ''}"
        message = Message(name, self.namespace, self.fields(inputs, name), None, 2 * message_number(number), family)
        message.source, message.flags = self.source, flags.split()
        self.table.messages.append(message)
        if family in ("op", "call"):
            self.add_response(message, self.fields(outputs or "", name))

    def add_response(self, request: Message, fields: list[Field]) -> None:
        family = "reply" if request.family == "call" else "op"
        name = f"{request.name}Response"
        request.response = replace(request, name=name, fields=fields, id=request.id + 1, family=family, flags=[])
        self.table.messages.append(request.response)
        request.allowed = self.allowed
        if not request.allowed:
            raise TableError(f"no 'allow' says who may call {request.name}")
        if self.handlers:
            self.handlers.operations.append(request)


def statements(path: Path) -> list[tuple[int, str]]:
    """Each statement with its line number. An indented line continues the one before."""
    found: list[tuple[int, str]] = []
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if line.startswith(" ") and found:
            found[-1] = (found[-1][0], found[-1][1] + line)
        elif line and not line.startswith("#"):
            found.append((number, line))
    return [(number, " ".join(text.split())) for number, text in found]


def check(table: Table) -> None:
    identities = Counter(identity for message in table.messages for identity in (message.name, message.id & ~1))
    for message in table.messages:
        if identities[message.name] > 1 or identities[message.id] > (2 if message.response else 1):
            raise TableError(f"{message.name} shares its name or number with another message")
    for record in [*table.messages, *table.types.values()]:
        for member in record.fields if isinstance(record, Record) else []:
            if member.type not in table.types:
                raise TableError(f"{member.name} has the unknown type {member.type}")


def read_table(directory: Path) -> Table:
    table = Table(types={kind: Scalar(kind) for kind in PLAIN_KINDS})
    for path in sorted(directory.glob("*.ops")):
        parser = FileParser(table, path.stem)
        for number, text in statements(path):
            try:
                parser.statement(text)
            except TableError as error:
                raise TableError(f"{path}:{number}: {error}") from None
    check(table)
    return table
