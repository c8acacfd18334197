"""The pieces of C++ that the sources in lrc-thin/ieee1516e, and their tests, include."""

import re

from ..table import camel, snake
from .api import Api, Method, Parameter, Spelling


def status(exception: str) -> str:
    return "HY_" + snake(exception).upper()


def c_variables(spelling: Spelling, name: str) -> dict[str, str]:
    """The variables that hold a value in C, and their types."""
    return {name: f"{spelling.c} const *", f"{name}Count": "size_t"} if spelling.is_list else {name: spelling.c}


def from_c(spelling: Spelling, name: str) -> str:
    return f"from_c<{spelling.cxx}>({', '.join(c_variables(spelling, name))})"


def with_cxx_names(method: Method, argument: str) -> str:
    fields = {parameter.field for parameter in method.parameters}
    return re.sub(r"\w+", lambda word: camel(word[0]) if word[0] in fields else word[0], argument)


def member_call(method: Method) -> list[str]:
    call = f"{method.function}({', '.join(with_cxx_names(method, argument) for argument in method.arguments)});"
    return [call if method.result.cxx == "void" else f"return {call}"]


def c_call(method: Method) -> list[str]:
    """An argument that is a parameter is converted, and any other is C++ already."""
    parameters: dict[str, Parameter] = {parameter.field: parameter for parameter in method.parameters}
    lines, arguments = ["Connection::Use rti(connection);"], ["rti"]
    for argument in method.arguments:
        if argument not in parameters:
            arguments.append(with_cxx_names(method, argument))
        elif parameters[argument].spelling.is_list:
            name = parameters[argument].name
            lines.append(f"List<{parameters[argument].spelling.c}> {name}List({name});")
            arguments += [f"{name}List.data()", f"{name}List.size()"]
        else:
            arguments.append(f"to_c({parameters[argument].name})")
    results = {} if method.result.cxx == "void" else c_variables(method.result, "result")
    lines += [f"{c_type} {name}{{}};" for name, c_type in results.items()]
    lines.append(f"check({method.function}({', '.join(arguments + [f'&{name}' for name in results])}));")
    return lines + ([f"return {from_c(method.result, 'result')};"] if results else [])


def call(method: Method) -> str:
    body = c_call(method) if str(method.function).startswith("hy_") else member_call(method)
    listed = ", ".join(map(status, method.raises))
    return "\n".join(
        [
            f"{method.signature()} override",
            "try {",
            *(f"    {line}" for line in body),
            "} catch (const std::exception &cause) {",
            f'    throw_standard("{method.name}", cause, {{{listed}}});',
            "}",
        ]
    )


def callback(method: Method) -> str:
    variables = [c_variables(parameter.spelling, parameter.name) for parameter in method.parameters]
    declarations = ["void *context"] + [f"{c_type} {name}" for each in variables for name, c_type in each.items()]
    arguments = ", ".join(from_c(parameter.spelling, parameter.name) for parameter in method.parameters)
    return f"""callbacks.{method.function} = []({', '.join(declarations)}) {{
    deliver(context, "{method.name}", [&](FederateAmbassador &to) {{
        to.{method.name}({arguments});
    }});
}};"""


def listing(macro: str, methods: list[Method]) -> list[str]:
    """MACRO(number, result, name, (parameters) qualifier, (arguments))"""
    return [
        f"{macro}({number}, {each.result.cxx}, {each.name}, ({each.signature().partition('(')[2]}, "
        f"({', '.join(parameter.name for parameter in each.parameters)}))"
        for number, each in enumerate(methods)
    ]


def files(api: Api) -> dict[str, str]:
    pieces = {
        "calls.inc": [call(method) for method in api.calls],
        "callbacks.inc": [callback(method) for method in api.callbacks if method.function],
        "statuses.inc": [f"HALYARD_STATUS({status(name)}, {name})" for name in api.statuses],
        "call_list.inc": listing("CALL", api.calls),
        "callback_list.inc": listing("CALLBACK", api.callbacks),
    }
    return {f"ieee1516e/{name}": "\n".join(lines) + "\n" for name, lines in pieces.items()}
