"""A C struct for each message and record, and the descriptors (wire/type.h) that both codecs follow."""

from .table import Choice, Enum, Field, Message, Record, Scalar, Table, Type, Wrapper, snake

BANNER = "/* Generated from the operation table in wsdl/. */\n"
SCALARS = {
    "bool": "bool",
    "number": "uint64_t",
    "integer": "int64_t",
    "real": "double",
    "text": "const char *",
    "bytes": "hy_bytes",
    "handle": "hy_handle",
    "token": "uint64_t",
}
LISTS = {"uint64_t": "handle", "hy_handle": "handle", "const char *": "text", "hy_value": "value"}


def c_type(declared: Type) -> str:
    if isinstance(declared, Scalar):
        return SCALARS[declared.kind]
    if isinstance(declared, Enum):
        return declared.c_type or f"enum {snake(declared.name)}"
    if isinstance(declared, Record):
        return declared.c_type or f"struct {snake(declared.name)}"
    return "struct message"


def list_name(item: Type) -> str:
    return LISTS.get(c_type(item), c_type(item).split()[-1]) + "_list"


def has_flag(table: Table, member: Field) -> bool:
    """Absent text is NULL; every other optional field has a flag beside it."""
    return member.optional and table.types[member.type] != Scalar("text")


def constant(name: str, public: bool) -> str:
    return ("HY_" if public else "") + snake(name).upper()


def records_in_order(table: Table) -> list[Record]:
    """Each record after those that it holds."""
    ordered: dict[str, Record] = {}

    def visit(record: Record) -> None:
        for member in record.fields:
            inner = table.element(member)
            if isinstance(inner, Record) and inner.name not in ordered:
                visit(inner)
        ordered[record.name] = record

    for declared in [*table.types.values(), *table.messages]:
        if isinstance(declared, Record):
            visit(declared)
    return list(ordered.values())


def struct(table: Table, record: Record, known_lists: set[str]) -> str:
    lists, members = "", ""
    for member in record.fields:
        item = table.element(member)
        spelled = f"struct {list_name(item)}" if table.is_list(member) else c_type(item)
        if table.is_list(member) and list_name(item) not in known_lists:
            known_lists.add(list_name(item))
            lists += f"{spelled} {{\n    {c_type(item)} const *items;\n    size_t count;\n}};\n"
        members += f"    {spelled} {member.name};\n"
        members += f"    bool has_{member.name};\n" if has_flag(table, member) else ""
    members = members or "    char nothing;\n"
    return f"{lists}{c_type(record)} {{\n{members}}};\n"


def enums(table: Table) -> list[Enum]:
    return [declared for declared in table.types.values() if isinstance(declared, Enum)]


def header(table: Table) -> str:
    parts = [BANNER + '#pragma once\n\n#include "base/handles.h"\n#include "wire/type.h"\n']
    for enum in enums(table):
        if not enum.c_type:
            parts.append(f"{c_type(enum)} {{ {', '.join(constant(value, False) for value in enum.values)} }};\n")
    ids = "".join(f"    ID_{snake(message.name).upper()} = {message.id},\n" for message in table.messages)
    parts.append(f"enum {{\n{ids}}};\n")
    known_lists = {"handle_list"}
    for record in records_in_order(table):
        definition = "" if record.c_type else struct(table, record, known_lists)
        parts.append(f"{definition}extern const struct type {snake(record.name)}_type;\n")
    return "\n".join(parts)


def families(names: list[str]) -> str:
    return " | ".join(f"FAMILY_{name.upper()}" for name in names)


def kind_of(item: Type) -> list[str]:
    if isinstance(item, Scalar):
        return [f".kind = KIND_{item.kind.upper()}"]
    if isinstance(item, Choice):
        return [".kind = KIND_MESSAGE", f".families = {families(item.families)}"]
    return [f".kind = KIND_{'ENUM' if isinstance(item, Enum) else 'RECORD'}", f".type = &{snake(item.name)}_type"]


def field_descriptor(table: Table, record: Record, member: Field) -> str:
    item, declared = table.element(member), table.types[member.type]
    parts = [f'.name = "{member.xml_name}"', f".offset = offsetof({c_type(record)}, {member.name})", *kind_of(item)]
    if isinstance(item, (Scalar, Enum)) and item.exception:
        parts.append(f".exception = {constant(item.exception, True)}")
    if isinstance(declared, Wrapper):
        parts.append(f'.item_name = "{declared.item_name}"')
    if has_flag(table, member):
        parts.append(f".flag_offset = offsetof({c_type(record)}, has_{member.name})")
    traits = {"optional": member.optional, "repeated": table.is_list(member), "key": member.key}
    parts += [f".{trait} = true" for trait, holds in traits.items() if holds]
    return f"    {{{', '.join(parts)}}},\n"


def record_descriptor(table: Table, record: Record) -> str:
    name = snake(record.name)
    parts = [f'.name = "{record.name}"', f".space = SPACE_{record.namespace.upper()}"]
    parts.append(f".size = sizeof({c_type(record)})")
    fields = "".join(field_descriptor(table, record, member) for member in record.fields)
    if fields:
        fields = f"static const struct field {name}_fields[] = {{\n{fields}}};\n"
        parts += [f".fields = {name}_fields", f".count = {len(record.fields)}"]
    if isinstance(record, Message):
        parts += [f".id = {record.id}", f".family = {families([record.family])}"]
        parts += [f".{flag} = true" for flag in record.flags]
        allowed = " | ".join(f"TOKEN_{kind.upper()}" for kind in record.allowed)
        parts += [f".allowed = {allowed}"] if allowed else []
        parts += [f".response = &{snake(record.response.name)}_type"] if record.response else []
    parts += [".frozen = true"] if record.c_type else []
    return f"{fields}const struct type {name}_type = {{{', '.join(parts)}}};\n"


def enum_descriptor(enum: Enum) -> str:
    name = snake(enum.name)
    values = ", ".join(f'[{constant(value, bool(enum.c_type))}] = "{value}"' for value in enum.values)
    return (
        f"static const char *const {name}_values[] = {{{values}}};\n"
        f'static const struct type {name}_type = {{.name = "{enum.name}", .size = sizeof({c_type(enum)}), '
        f".values = {name}_values, .count = {len(enum.values)}}};\n"
    )


def lookups(table: Table) -> str:
    def array(name: str, messages: list[Message]) -> str:
        items = "".join(f"    &{snake(message.name)}_type,\n" for message in messages)
        return f"const struct type *const {name}[] = {{\n{items}}};\n"

    cases = "".join(f"    case {message.id}: return &{snake(message.name)}_type;\n" for message in table.messages)
    names = "".join(f'    [{constant(name, True)}] = "{name}",\n' for name in table.exceptions)
    return (
        array("message_types", sorted(table.messages, key=lambda message: message.name))
        + f"const size_t message_type_count = {len(table.messages)};\n\n"
        + f"const struct type *type_with_id(uint64_t id)\n{{\n    switch (id) {{\n{cases}"
        + "    default: return NULL;\n    }\n}\n\n"
        + f'const char *const exception_names[] = {{\n    [HY_OK] = "OK",\n{names}}};\n'
        + "const size_t exception_name_count = sizeof exception_names / sizeof *exception_names;\n"
    )


def source(table: Table) -> str:
    parts = [BANNER + '#include "wsdl/messages.h"\n']
    parts += [enum_descriptor(enum) for enum in enums(table)]
    parts += [record_descriptor(table, record) for record in records_in_order(table)]
    return "\n".join([*parts, lookups(table)])


def files(table: Table) -> dict[str, str]:
    return {"messages.h": header(table), "messages.c": source(table)}
