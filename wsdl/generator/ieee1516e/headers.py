"""The public headers that list methods or exceptions."""

import textwrap

from .api import Api, Method

NOTICE = "// Generated from Halyard's operation table."


def header(name: str, summary: str, includes: list[str], body: str) -> str:
    lines = [f"// {summary}", NOTICE, f"#ifndef RTI_{name}_h", f"#define RTI_{name}_h", ""]
    lines += [f"#include <{include}>" for include in includes]
    return "\n".join([*lines, "", "namespace rti1516e", "{", "", body, "", "} // namespace rti1516e", "", "#endif", ""])


def wrap(text: str, first: str, following: str) -> str:
    return textwrap.fill(text, 120, initial_indent=first, subsequent_indent=following, break_long_words=False)


def pure_virtual(method: Method, remark: str) -> str:
    comment = wrap(": ".join(filter(None, [method.clause, remark])), "    // ", "    // ")
    declaration = f"virtual {method.signature(defaults=True)} = 0;"
    unbroken = declaration.replace(" ", "\0").replace(",\0", ", ")
    return "\n".join(filter(None, [comment, wrap(unbroken, "    ", "        ").replace("\0", " ")]))


def rti_ambassador(api: Api) -> str:
    methods = "\n\n".join(
        pure_virtual(call, f"throws {', '.join(call.raises)}." if call.raises else "") for call in api.calls
    )
    body = f"""class FederateAmbassador;
class LogicalTime;
class LogicalTimeFactory;
class LogicalTimeInterval;
class RangeBounds;

// Any thread may call any method. Each may throw RTIinternalError besides what it lists. The numbers are clauses.
class RTI_EXPORT RTIambassador
{{
  protected:
    RTIambassador() RTI_NOEXCEPT;

  public:
    // Waits for a callback that is running. If the federate is still joined, the RTI resigns it.
    virtual ~RTIambassador();

{methods}
}};"""
    includes = ["RTI/Exception.h", "RTI/SpecificConfig.h", "RTI/Typedefs.h", "string"]
    return header("RTIambassador", "The calls of IEEE 1516.1-2010.", includes, body)


def federate_ambassador(api: Api) -> str:
    methods = "\n\n".join(pure_virtual(callback, "") for callback in api.callbacks)
    body = f"""class LogicalTime;

// Callbacks run one at a time, and their arguments last until they return. If one throws, the running or the next evoke
// call throws RTIinternalError. The numbers are clauses.
class RTI_EXPORT FederateAmbassador
{{
  protected:
    FederateAmbassador();

  public:
    virtual ~FederateAmbassador() RTI_NOEXCEPT = 0;

{methods}
}};"""
    includes = ["RTI/Enums.h", "RTI/Exception.h", "RTI/SpecificConfig.h", "RTI/Typedefs.h"]
    return header("FederateAmbassador", "The callbacks of IEEE 1516.1-2010.", includes, body)


def null_federate_ambassador(api: Api) -> str:
    methods = "\n".join(
        wrap(f"void {each.name}({', '.join(p.cxx_type for p in each.parameters)}) override {{}}", "    ", "        ")
        for each in api.callbacks
    )
    body = f"""class RTI_EXPORT NullFederateAmbassador : public FederateAmbassador
{{
  public:
    NullFederateAmbassador() {{}}
    ~NullFederateAmbassador() RTI_NOEXCEPT override {{}}

{methods}
}};"""
    includes = ["RTI/Exception.h", "RTI/FederateAmbassador.h"]
    return header("NullFederateAmbassador", "A federate ambassador that ignores every callback.", includes, body)


def exception_names(api: Api) -> str:
    lines = ["// A part of Exception.h: the names of the exceptions.", NOTICE, "#ifdef HALYARD_EXCEPTION"]
    return "\n".join([*lines, *(f"HALYARD_EXCEPTION({name})" for name in api.exceptions), "#endif", ""])


def files(api: Api) -> dict[str, str]:
    return {
        "RTI/RTIambassador.h": rti_ambassador(api),
        "RTI/FederateAmbassador.h": federate_ambassador(api),
        "RTI/NullFederateAmbassador.h": null_federate_ambassador(api),
        "RTI/ExceptionNames.h": exception_names(api),
    }
