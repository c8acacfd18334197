"""A service's WSDL: document/literal SOAP 1.1, with a schema for each namespace that it uses."""

from .table import NAMESPACES, Choice, Enum, Field, Message, Record, Scalar, Table, Wrapper

PREFIXES = {"ieee": "hla", "halyard": "hy"}
SCALARS = {
    "bool": "boolean",
    "number": "unsignedLong",
    "integer": "long",
    "real": "double",
    "text": "string",
    "bytes": "base64Binary",
    "handle": "string",
    "token": "base64Binary",
}


def address(role: str) -> str:
    return f"http://127.0.0.1:8516/{role}"


def indented(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]


class Schemas:
    """Collects the definitions that a service's operations reach."""

    def __init__(self, table: Table, role: str) -> None:
        self.table = table
        self.sources = table.services[role]
        self.lines: dict[str, dict[str, list[str]]] = {namespace: {} for namespace in NAMESPACES}

    def reserve(self, namespace: str, name: str) -> list[str] | None:
        """The list to fill with the definition, or None if there is one already."""
        return None if name in self.lines[namespace] else self.lines[namespace].setdefault(name, [])

    def message(self, message: Message) -> str:
        if (lines := self.reserve(message.namespace, message.name)) is not None:
            lines.append(f'<xs:element name="{message.name}"><xs:complexType><xs:sequence>')
            lines += indented([self.element(member) for member in message.fields])
            lines.append("</xs:sequence></xs:complexType></xs:element>")
        return f"{PREFIXES[message.namespace]}:{message.name}"

    def element(self, member: Field) -> str:
        occurs = ' minOccurs="0" maxOccurs="unbounded"' if member.repeated else ""
        occurs += ' minOccurs="0" nillable="true"' if member.optional else ""
        return f'<xs:element name="{member.xml_name}" type="{self.type(member.type)}"{occurs}/>'

    def type(self, name: str) -> str:
        declared = self.table.types[name]
        if isinstance(declared, Scalar):
            return f"xs:{SCALARS[declared.kind]}"
        if (lines := self.reserve(declared.namespace, name)) is not None:
            lines += self.definition(declared)
        return f"{PREFIXES[declared.namespace]}:{name}"

    def definition(self, declared: Enum | Choice | Wrapper | Record) -> list[str]:
        if isinstance(declared, Enum):
            values = [f'  <xs:enumeration value="{value}"/>' for value in declared.values]
            start = f'<xs:simpleType name="{declared.name}"><xs:restriction base="xs:string">'
            return [start, *values, "</xs:restriction></xs:simpleType>"]
        if isinstance(declared, Choice):
            group, inner = "choice", [f'<xs:element ref="{self.message(m)}"/>' for m in self.alternatives(declared)]
        elif isinstance(declared, Wrapper):
            group, inner = "sequence", [self.element(Field("", declared.item_name, declared.item, repeated=True))]
        else:
            group, inner = "sequence", [self.element(member) for member in declared.fields]
        start = f'<xs:complexType name="{declared.name}"><xs:{group}>'
        return [start, *indented(inner), f"</xs:{group}></xs:complexType>"]

    def alternatives(self, choice: Choice) -> list[Message]:
        sources = [*self.sources, "ieee"]
        return [m for m in self.table.messages if m.family in choice.families and m.source in sources]

    def text(self) -> list[str]:
        found = []
        for namespace, definitions in self.lines.items():
            found.append(f'<xs:schema targetNamespace="{NAMESPACES[namespace]}" elementFormDefault="qualified">')
            if namespace != "ieee":
                found.append(f'  <xs:import namespace="{NAMESPACES["ieee"]}"/>')
            found += indented([line for lines in definitions.values() for line in lines])
            found.append("</xs:schema>")
        return found


def wsdl_message(name: str, part: str, element: str) -> str:
    return f'<message name="{name}"><part name="{part}" element="{element}"/></message>'


def port_operation(name: str) -> str:
    return (
        f'<operation name="{name}"><input message="hy:{name}"/><output message="hy:{name}Response"/>'
        '<fault name="fault" message="hy:fault"/></operation>'
    )


def bound_operation(name: str) -> str:
    body = '<soap:body use="literal"/>'
    return (
        f'<operation name="{name}"><soap:operation soapAction="{name}"/><input>{body}</input><output>{body}</output>'
        '<fault name="fault"><soap:fault name="fault" use="literal"/></fault></operation>'
    )


def document(table: Table, role: str) -> str:
    schemas, operations = Schemas(table, role), table.operations(role)
    messages = [wsdl_message("fault", "detail", "hla:RTIinternalErrorException")]
    for operation in operations:
        assert operation.response
        messages += [wsdl_message(m.name, "parameters", schemas.message(m)) for m in (operation, operation.response)]
    schemas.lines["ieee"]["faults"] = [f'<xs:element name="{e}Exception" type="xs:string"/>' for e in table.exceptions]
    body = [
        "<types>",
        *indented(schemas.text()),
        "</types>",
        *messages,
        f'<portType name="{role}Port">',
        *indented([port_operation(operation.name) for operation in operations]),
        "</portType>",
        f'<binding name="{role}Binding" type="hy:{role}Port">',
        '  <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>',
        *indented([bound_operation(operation.name) for operation in operations]),
        "</binding>",
        f'<service name="{role}"><port name="{role}" binding="hy:{role}Binding">',
        f'  <soap:address location="{address(role)}"/>',
        "</port></service>",
    ]
    head = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<!-- Generated by `make wsdl`. A fault's detail is any one of the Exception elements. -->",
        f'<definitions name="{role}" targetNamespace="{NAMESPACES["halyard"]}"',
        '    xmlns="http://schemas.xmlsoap.org/wsdl/"',
        '    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xs="http://www.w3.org/2001/XMLSchema"',
        "    " + " ".join(f'xmlns:{PREFIXES[name]}="{uri}"' for name, uri in NAMESPACES.items()) + ">",
    ]
    return "\n".join([*head, *indented(body), "</definitions>"]) + "\n"


def files(table: Table) -> dict[str, str]:
    return {f"{role}.wsdl": document(table, role) for role in table.services}
