"""For each set of handlers, their prototypes and a dispatcher; for each service, its contract as C data."""

from . import contract
from .c_messages import BANNER, c_type
from .table import Handlers, Message, Table, snake


def parameters(operation: Message) -> dict[str, tuple[str, str]]:
    """Name: C type and argument. A handler is not handed a request or a response that has nothing for it."""
    assert operation.response
    results = [member for member in operation.response.fields if member.name != "last_notice"]
    is_ask = any(member.type == "Caller" for member in operation.fields)
    found = {}
    if operation.fields:
        found["request"] = (f"const {c_type(operation)} *", "request.body")
    if results or (operation.response.fields and not is_ask):
        found["response"] = (f"{c_type(operation.response)} *", "response")
    return found


def dispatcher(prefix: str, handlers: Handlers) -> str:
    return f"hy_status {prefix}_dispatch({handlers.context} *context, struct message request, void *response)"


def header(prefix: str, handlers: Handlers) -> str:
    lines = [BANNER + '#pragma once\n\n#include "wsdl/messages.h"\n', f"{handlers.context};\n"]
    lines.append(f"bool {prefix}_serves(const struct type *type);\n{dispatcher(prefix, handlers)};\n")
    for operation in handlers.operations:
        types = [f"{handlers.context} *", *(spelled for spelled, _ in parameters(operation).values())]
        lines.append(f"hy_status {prefix}_{snake(operation.name)}({', '.join(types)});")
    return "\n".join(lines) + "\n"


def source(prefix: str, handlers: Handlers) -> str:
    served = "".join(f"    case {operation.id}:\n" for operation in handlers.operations)
    cases = ""
    for operation in handlers.operations:
        arguments = ", ".join(["context", *(argument for _, argument in parameters(operation).values())])
        cases += f"    case {operation.id}: return {prefix}_{snake(operation.name)}({arguments});\n"
    return f"""{BANNER}#include "wsdl/{prefix}_handlers.h"

#include "base/status.h"

bool {prefix}_serves(const struct type *type)
{{
    switch (type->id) {{
{served}        return true;
    default:
        return false;
    }}
}}

{dispatcher(prefix, handlers)}
{{
    (void)response;
    switch (request.type->id) {{
{cases}    default: return fail(HY_RTI_INTERNAL_ERROR, "%s is not implemented", request.type->name);
    }}
}}
"""


def contract_data(table: Table, role: str) -> str:
    operations = "".join(f"    &{snake(operation.name)}_type,\n" for operation in table.operations(role))
    lines = contract.document(table, role).replace('"', '\\"').splitlines()
    text = "\n".join(f'    "{line}\\n"' for line in lines)
    return (
        f"static const struct type *const {role}_operations[] = {{\n{operations}}};\n"
        f'const struct contract {role}_contract = {{"{role}", {role}_operations, {len(table.operations(role))},\n'
        f'    "{contract.address(role)}",\n{text}}};\n'
    )


def files(table: Table) -> dict[str, str]:
    found = {}
    for prefix, handlers in table.handlers.items():
        found[f"{prefix}_handlers.h"] = header(prefix, handlers)
        found[f"{prefix}_dispatch.c"] = source(prefix, handlers)
    declarations = "".join(f"extern const struct contract {role}_contract;\n" for role in table.services)
    found["contracts.h"] = f'{BANNER}#pragma once\n\n#include "wsdl/messages.h"\n\n{declarations}'
    definitions = "\n".join(contract_data(table, role) for role in table.services)
    found["contracts.c"] = f'{BANNER}#include "wsdl/contracts.h"\n\n{definitions}'
    return found
