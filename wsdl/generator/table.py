"""What the operation table declares."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

NAMESPACES = {"ieee": "http://standards.ieee.org/IEEE1516-2010/WSDL/v1", "halyard": "urn:halyard:1"}
FAMILIES = "op call reply callback control session mirror link peer fact notice state".split()


def snake(name: str) -> str:
    name = re.sub(r"(HLA|RTI)(?=[a-z])", lambda acronym: acronym[1].title() + "_", name)
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def camel(name: str) -> str:
    return re.sub(r"_(.)", lambda letter: letter[1].upper(), name)


@dataclass
class Scalar:
    kind: str
    exception: str | None = None  # for a value that cannot be read


@dataclass
class Enum:
    name: str
    namespace: str
    values: list[str]
    c_type: str | None  # if the public header defines it
    exception: str | None


@dataclass
class Choice:
    name: str
    namespace: str
    families: list[str]


@dataclass
class Wrapper:
    """A list that XML spells as one element around its items."""

    name: str
    namespace: str
    item_name: str
    item: str


@dataclass
class Field:
    name: str
    xml_name: str
    type: str
    optional: bool = False
    repeated: bool = False
    key: bool = False


@dataclass
class Record:
    name: str
    namespace: str
    fields: list[Field]
    c_type: str | None = None


@dataclass
class Message(Record):
    id: int = 0
    family: str = ""
    source: str = ""
    flags: list[str] = field(default_factory=list)
    response: Message | None = None
    allowed: list[str] = field(default_factory=list)  # the kinds of token that may call an operation


@dataclass
class Handlers:
    """The operations that one dispatcher serves."""

    context: str
    operations: list[Message] = field(default_factory=list)


Type = Scalar | Enum | Choice | Wrapper | Record


@dataclass
class Table:
    types: dict[str, Type] = field(default_factory=dict)
    messages: list[Message] = field(default_factory=list)
    exceptions: list[str] = field(default_factory=list)
    handlers: dict[str, Handlers] = field(default_factory=dict)
    services: dict[str, list[str]] = field(default_factory=dict)  # role: the files that make its contract

    def element(self, member: Field) -> Type:
        """The type of the field or, if it is a list, of its items."""
        declared = self.types[member.type]
        return self.types[declared.item] if isinstance(declared, Wrapper) else declared

    def is_list(self, member: Field) -> bool:
        return member.repeated or isinstance(self.types[member.type], Wrapper)

    def operations(self, role: str) -> list[Message]:
        return [message for message in self.messages if message.response and message.source in self.services[role]]
