"""The ABI of the 1516e C++ API, on which federates built with other vendors' headers depend, and its headers."""

import os
import platform
import re
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("BUILD", "build"))
HEADERS = [Path("include/rti1516e"), BUILD / "generated/rti1516e"]
PINNED = Path(__file__).with_name("abi_1516e.txt")

SIZES = {
    "8": "Exception VariableLengthData RTIambassador FederateAmbassador NullFederateAmbassador RTIambassadorFactory "
    "AttributeHandle RegionHandle",
    "4": "CallbackModel OrderType TransportationType ResignAction",
    "16": "RangeBounds SupplementalRemoveInfo",
    "24": "FederateRestoreStatus",
    "8 + sizeof(std::wstring)": "RTIinternalError",
    "2 * sizeof(std::wstring)": "FederationExecutionInformation",
    "16 + sizeof(RegionHandleSet)": "SupplementalReflectInfo SupplementalReceiveInfo",
}
OFFSETS = {
    "FederateRestoreStatus": {"preRestoreHandle": 0, "postRestoreHandle": 8, "status": 16},
    "FederationExecutionInformation": {"federationExecutionName": 0},
    "SupplementalRemoveInfo": {"hasProducingFederate": 0, "producingFederate": 8},
    "SupplementalReflectInfo": {"hasProducingFederate": 0, "hasSentRegions": 1, "producingFederate": 8},
    "SupplementalReceiveInfo": {"hasProducingFederate": 0, "hasSentRegions": 1, "producingFederate": 8},
}

# The assembly of these two has each virtual function's symbol in its slot.
SUBCLASSES = """
#define CALL(number, Result, name, parameters, arguments) Result name parameters override;
#define CALLBACK CALL
struct Calls : RTIambassador {
    ~Calls() override;
#include "ieee1516e/call_list.inc"
};
struct Callbacks : FederateAmbassador {
    ~Callbacks() noexcept override;
#include "ieee1516e/callback_list.inc"
};
Calls::~Calls() {}
Callbacks::~Callbacks() noexcept {}
"""

FEDERATE = """
#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <type_traits>
using namespace rti1516e;
static_assert(HLA_API_MAJOR_VERSION == 2 && HLA_API_MINOR_VERSION == 0 && sizeof HLA_SPECIFICATION_NAME == 5, "");

RTI_UNIQUE_PTR<RTIambassador> create() { return RTIambassadorFactory().createRTIambassador(); }

#pragma GCC diagnostic ignored "-Winvalid-offsetof"
#pragma GCC diagnostic ignored "-Wdeprecated"
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
struct RTI_EXPORT Federate : NullFederateAmbassador {
    ~Federate() RTI_NOEXCEPT {}
    void federationSaved() override {}
    void federationRestored() noexcept override {}
    void federationRestoreBegun() RTI_THROW((FederateInternalError)) override {}
#if __cplusplus < 201703L
    void connectionLost(std::wstring const &) throw(FederateInternalError) override {}
    static_assert(std::is_same<decltype(create()), std::auto_ptr<RTIambassador>>::value, "");
#else
    static_assert(std::is_same<decltype(create()), std::unique_ptr<RTIambassador>>::value, "");
#endif
};
"""


def run(*command: str | Path, given: str = "") -> str:
    done = subprocess.run(command, input=given, text=True, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def assemble(standard: str, source: str) -> str:
    flags = ["-Wall", "-Wextra", "-pedantic", "-Werror", *(f"-I{directory}" for directory in HEADERS)]
    return run("g++", f"-std={standard}", *flags, "-xc++", "-S", "-o-", "-", given=source)


def demangle(symbols: list[str]) -> list[str]:
    text = run("c++filt", given="\n".join(symbols)).replace("rti1516e::", "").replace("[abi:cxx11]", "")
    text = re.sub(r"std::(?:__cxx11::)?basic_(\w+)<wchar_t, [^>]*>(, std::allocator<wchar_t>)? >", r"w\1", text)
    defaults = r", std::(less|allocator)<([^<>]|<([^<>]|<([^<>]|<[^<>]*>)*>)*>)*>"
    return re.sub(r" +>", ">", re.sub(defaults, "", text)).replace("std::", "").splitlines()


def pinned(section: str) -> list[str]:
    return PINNED.read_text().split(f"[{section}]\n")[1].split("\n\n")[0].splitlines()


def words(section: str) -> list[str]:
    return " ".join(pinned(section)).split()


def layout_assertions() -> str:
    claims = [f"sizeof({name}) == {size}" for size, names in SIZES.items() for name in names.split()]
    claims += [f"offsetof({name}, {field}) == {at}" for name, fields in OFFSETS.items() for field, at in fields.items()]
    claims += [value.replace("=", " == ") for value in words("enumerations")]
    # Or else they would be passed in registers.
    claims += [f"!std::is_trivially_copyable<{name}>::value" for name in ["RangeBounds", *words("handles")]]
    return "".join(f'static_assert({claim}, "");\n' for claim in claims)


@pytest.mark.parametrize("standard", ["c++11", "c++20"])
def test_slots_layouts_and_ways_to_override(standard: str) -> None:
    assembly = assemble(standard, FEDERATE + layout_assertions() + SUBCLASSES)
    for name in "Calls", "Callbacks":
        slots = demangle(re.findall(rf"\.(?:quad|xword)\s+(_ZNK?\d+{name}\w+)", assembly))
        assert [slot.removeprefix(f"{name}::") for slot in slots] == [f"~{name}()"] * 2 + pinned(name.lower())


@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs a compiler that has -m32")
@pytest.mark.parametrize("bits", [32, 64])
def test_only_a_64_bit_build_has_the_libraries(bits: int, tmp_path: Path) -> None:
    plan = run("env", "-u", "MAKEFLAGS", "make", "-n", "all", "install", f"BUILD={tmp_path}", f"CFLAGS=-m{bits}")
    assert "libhalyard.so" in plan
    assert ("librti1516e.so" in plan) == (bits == 64)


def test_the_exports_are_the_apis() -> None:
    """The classes of time and encoding have tests of their own."""
    libraries = [BUILD / f"lib/lib{name}1516e.so.1" for name in ("rti", "fedtime")]
    symbols = [symbol for library in libraries for symbol in run("nm", "-Dj", "--defined-only", library).split()]
    assert [symbol for symbol in symbols if "8rti1516e" not in symbol[:16]] == []

    expected = set(pinned("symbols"))
    expected |= {line.replace("@", name) for name in words("handles") for line in pinned("each handle")}
    expected |= {line.replace("@", name) for name in words("exceptions") for line in pinned("each exception")}
    elsewhere = r"\b(HLA\w+|LogicalTime\w*|DataElement|EncoderException)\b"
    assert {name for name in demangle(symbols) if name in expected or not re.search(elsewhere, name)} == expected
    for library in libraries:
        assert f"soname: [{library.name}]" in run("readelf", "--dynamic", library)
