// What all data elements share: failing, the methods that follow from encodeInto and decodeFrom, and the bytes of
// numbers and counts.
//
// Decoding is the C library's hy_reader, with its checks. Its hy_writer has a buffer of its own and cannot append to
// the caller's, so encoding is done here. The tests hold the two to the same bytes.
#pragma once

#include <typeinfo>

#include <RTI/encoding/DataElement.h>

extern "C" {
#include "hla/encoding.h"
}

namespace halyard
{

using rti1516e::DataElement;
using Octets = std::vector<rti1516e::Octet>;

// Throws an EncoderException.
[[noreturn, gnu::format(printf, 1, 2)]] void refuse(const char *format, ...);
[[noreturn]] void refuse_data(const char *type, size_t index, const char *problem);

Octets element_octets(const DataElement &element);
rti1516e::VariableLengthData element_encoding(const DataElement &element);
void element_encode(const DataElement &element, rti1516e::VariableLengthData &data);
void element_decode(DataElement &element, const rti1516e::VariableLengthData &data);

// The basic element or HLAopaqueData that the element is or derives from; otherwise its own class.
const std::type_info &element_basic_class(const DataElement &element);

// Appends the number of `size` bytes that `number` points to.
void append_number(Octets &buffer, const void *number, size_t size, byte_order order);
void append_count(Octets &buffer, size_t count);

// Reads one value of `type`, which is named in a failure, from `index` on.
class Reading
{
  public:
    Reading(const char *type, const Octets &buffer, size_t index);

    // Throws if a read has failed. Otherwise returns the index that the reader has come to.
    size_t end() const;

    hy_reader reader;

  private:
    const char *type_name;
    size_t start;
};

} // namespace halyard

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define DEFINE_ELEMENT(Class)                                                                             \
    Class::Class(const Class &other) : DataElement(other), _impl(new Class##Implementation(*other._impl)) \
    {                                                                                                     \
    }                                                                                                     \
    Class::~Class()                                                                                       \
    {                                                                                                     \
        delete _impl;                                                                                     \
    }                                                                                                     \
    RTI_UNIQUE_PTR<DataElement> Class::clone() const                                                      \
    {                                                                                                     \
        return RTI_UNIQUE_PTR<DataElement>(new Class(*this));                                             \
    }                                                                                                     \
    VariableLengthData Class::encode() const                                                              \
    {                                                                                                     \
        return halyard::element_encoding(*this);                                                          \
    }                                                                                                     \
    void Class::encode(VariableLengthData &data) const                                                    \
    {                                                                                                     \
        halyard::element_encode(*this, data);                                                             \
    }                                                                                                     \
    void Class::decode(const VariableLengthData &data)                                                    \
    {                                                                                                     \
        halyard::element_decode(*this, data);                                                             \
    }
// NOLINTEND(bugprone-macro-parentheses)
