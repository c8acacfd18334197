// Checks of a data element of the 1516e API. Bytes are written in hexadecimal, and ".." is a byte of padding.
#pragma once

#include <RTI/VariableLengthData.h>
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAfixedArray.h>
#include <RTI/encoding/HLAfixedRecord.h>
#include <RTI/encoding/HLAopaqueData.h>
#include <RTI/encoding/HLAvariableArray.h>
#include <RTI/encoding/HLAvariantRecord.h>

#include "tests/cxx/refusal.hpp"

using namespace rti1516e;
using Octets = std::vector<Octet>;
using Element = RTI_UNIQUE_PTR<DataElement>;

#define assert_bad(part, ...) assert_refused(EncoderException, part, __VA_ARGS__)

inline VariableLengthData bytes(const char *hex)
{
    std::string result;
    for (; *hex; hex += *hex == ' ' ? 1 : 2)
        if (*hex != ' ')
            result += static_cast<char>(*hex == '.' ? 0 : std::stoi(std::string(hex, 2), nullptr, 16));
    return {result.data(), result.size()};
}

inline void assert_same(const VariableLengthData &actual, const VariableLengthData &expected)
{
    assert_int_equal(actual.size(), expected.size());
    assert_memory_equal(actual.data(), expected.data(), expected.size());
}

// Every way to encode `element` gives `expected`, which `blank` decodes only when it is whole.
inline void check(const DataElement &element, DataElement &blank, const VariableLengthData &expected)
{
    VariableLengthData reused("old", 3);
    element.encode(reused);
    assert_same(reused, expected);
    assert_same(element.encode(), expected);
    assert_same(element.clone()->encode(), expected);
    assert_int_equal(element.getEncodedLength(), expected.size());
    assert_true(element.isSameTypeAs(blank) && blank.isSameTypeAs(*element.clone()));

    for (size_t size = 0; size < expected.size(); size++)
        assert_bad(L"cut short", blank.decode({expected.data(), size}));
    blank.decode(expected);
    assert_same(blank.encode(), expected);
    assert_true(blank.hash() == element.hash());

    Octets buffer(3, '<');
    element.encodeInto(buffer);
    assert_same({buffer.data() + 3, buffer.size() - 3}, expected);
    buffer.push_back('>');
    assert_int_equal(blank.decodeFrom(buffer, 3), buffer.size() - 1);
    assert_same(blank.encode(), expected);
    assert_bad(L"cut short", blank.decodeFrom(buffer, SIZE_MAX));
}

inline void check(const DataElement &element, unsigned boundary, const char *hex)
{
    assert_int_equal(element.getOctetBoundary(), boundary);
    check(element, *element.clone(), bytes(hex));
}
