// The basic elements, as one table of how each is written and read.
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAopaqueData.h>

#include "lrc-thin/ieee1516e/encoding/element.hpp"
#include "lrc-thin/ieee1516e/text.hpp"

using namespace halyard;

// X(CLASS, VALUE, BOUNDARY, APPEND, READ)
#define EACH_BASIC_ELEMENT(X)                                                          \
    X(HLAoctet, Octet, 1, append_be, hy_read_octet)                                    \
    X(HLAbyte, Octet, 1, append_be, hy_read_octet)                                     \
    X(HLAboolean, bool, 4, append_be<int32_t>, hy_read_boolean)                        \
    X(HLAoctetPairBE, OctetPair, 2, append_pair_be, read_pair<hy_read_octet_pair_be>)  \
    X(HLAoctetPairLE, OctetPair, 2, append_pair_le, read_pair<hy_read_octet_pair_le>)  \
    X(HLAinteger16BE, Integer16, 2, append_be, hy_read_int16_be)                       \
    X(HLAinteger16LE, Integer16, 2, append_le, hy_read_int16_le)                       \
    X(HLAinteger32BE, Integer32, 4, append_be, hy_read_int32_be)                       \
    X(HLAinteger32LE, Integer32, 4, append_le, hy_read_int32_le)                       \
    X(HLAinteger64BE, Integer64, 8, append_be, hy_read_int64_be)                       \
    X(HLAinteger64LE, Integer64, 8, append_le, hy_read_int64_le)                       \
    X(HLAfloat32BE, float, 4, append_be, hy_read_float32_be)                           \
    X(HLAfloat32LE, float, 4, append_le, hy_read_float32_le)                           \
    X(HLAfloat64BE, double, 8, append_be, hy_read_float64_be)                          \
    X(HLAfloat64LE, double, 8, append_le, hy_read_float64_le)                          \
    X(HLAASCIIchar, char, 1, append_ascii_char, hy_read_ascii_char)                    \
    X(HLAASCIIstring, std::string, COUNT_SIZE, append_ascii_string, read_ascii_string) \
    X(HLAunicodeChar, wchar_t, 2, append_unicode_char, hy_read_unicode_char)           \
    X(HLAunicodeString, std::wstring, COUNT_SIZE, append_unicode_string, read_unicode_string)

namespace rti1516e
{
namespace
{

template <class Number> void append_be(Octets &buffer, Number number)
{
    append_number(buffer, &number, sizeof number, MOST_SIGNIFICANT_FIRST);
}

template <class Number> void append_le(Octets &buffer, Number number)
{
    append_number(buffer, &number, sizeof number, LEAST_SIGNIFICANT_FIRST);
}

// The first octet of a pair is the more significant.
uint16_t pair_number(OctetPair pair)
{
    return static_cast<uint16_t>(uint8_t(pair.first) << 8 | uint8_t(pair.second));
}

void append_pair_be(Octets &buffer, OctetPair pair)
{
    append_be(buffer, pair_number(pair));
}

void append_pair_le(Octets &buffer, OctetPair pair)
{
    append_le(buffer, pair_number(pair));
}

template <uint16_t read(hy_reader *)> OctetPair read_pair(hy_reader *reader)
{
    uint16_t number = read(reader);
    return {static_cast<Octet>(number >> 8), static_cast<Octet>(number)};
}

void append_ascii_char(Octets &buffer, char character)
{
    if (uint8_t(character) > LAST_ASCII)
        refuse("cannot encode the byte 0x%02X: it is not ASCII", uint8_t(character));
    buffer.push_back(character);
}

void append_ascii_string(Octets &buffer, const std::string &text)
{
    append_count(buffer, text.size());
    for (char character : text)
        append_ascii_char(buffer, character);
}

void append_unicode_char(Octets &buffer, uint32_t code)
{
    if (code >= SECOND_PLANE || code_is_surrogate(code))
        refuse("cannot encode U+%04X: an HLAunicodeChar is at most U+FFFF, and no surrogate", code);
    append_be<uint16_t>(buffer, code);
}

uint32_t code_of(wchar_t character)
{
    return std::char_traits<wchar_t>::to_int_type(character);
}

size_t utf16_length(const std::wstring &text)
{
    size_t length = text.size();
    for (wchar_t character : text)
        length += character >= SECOND_PLANE;
    return length;
}

// Text that comes from a platform with a 16-bit wchar_t has its pairs already.
bool starts_with_surrogate_pair(const wchar_t *text)
{
    return text[0] >> SURROGATE_BITS == HIGH_SURROGATE >> SURROGATE_BITS &&
           text[1] >> SURROGATE_BITS == LOW_SURROGATE >> SURROGATE_BITS;
}

void append_unicode_string(Octets &buffer, const std::wstring &text)
{
    append_count(buffer, utf16_length(text));
    for (size_t i = 0; i < text.size(); i++) {
        uint32_t code = code_of(text[i]);
        if (starts_with_surrogate_pair(text.c_str() + i)) {
            append_be<uint16_t>(buffer, code);
            code = code_of(text[++i]);
        } else if (code_is_surrogate(code) || code > LAST_CODE_POINT) {
            refuse("cannot encode U+%04X, at index %zu of a string: it is not a Unicode character", code, i);
        } else if (code >= SECOND_PLANE) {
            append_be<uint16_t>(buffer, HIGH_SURROGATE + ((code - SECOND_PLANE) >> SURROGATE_BITS));
            code = LOW_SURROGATE + code % (1 << SURROGATE_BITS);
        }
        append_be<uint16_t>(buffer, code);
    }
}

// A first reading finds the length, and the second has room for it.
std::string read_string(hy_reader *reader, size_t read(hy_reader *, char *, size_t))
{
    hy_reader ahead = *reader;
    std::string text(read(&ahead, nullptr, 0) + 1, '\0');
    if (ahead.layout.problem)
        *reader = ahead;
    text.resize(read(reader, &text[0], text.size()));
    return text;
}

std::string read_ascii_string(hy_reader *reader)
{
    return read_string(reader, hy_read_ascii_string);
}

std::wstring read_unicode_string(hy_reader *reader)
{
    return to_wide(read_string(reader, hy_read_unicode_string));
}

template <class Value> size_t encoded_length(const Value &, size_t boundary)
{
    return boundary;
}

size_t encoded_length(const std::string &text, size_t)
{
    return COUNT_SIZE + text.size();
}

size_t encoded_length(const std::wstring &text, size_t)
{
    return COUNT_SIZE + sizeof(uint16_t) * utf16_length(text);
}

} // namespace

// Where an element's value is: here, or in the caller's variable.
template <class Value> struct Variable {
    explicit Variable(const Value &initial) : own(initial), value(&own)
    {
    }
    explicit Variable(Value *external) : own(), value(external ? external : &own)
    {
    }
    Variable(const Variable &other) : Variable(*other.value)
    {
    }
    Variable &operator=(const Variable &) = delete;

    Value own;
    Value *value;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and functions
#define DEFINE_BASIC_ELEMENT(Class, Value, boundary, append, read)             \
    class Class##Implementation : public Variable<Value>                       \
    {                                                                          \
        using Variable::Variable;                                              \
    };                                                                         \
    DEFINE_ELEMENT(Class)                                                      \
    Class::Class() : Class(static_cast<Value *>(nullptr))                      \
    {                                                                          \
    }                                                                          \
    Class::Class(const Value &value) : _impl(new Class##Implementation(value)) \
    {                                                                          \
    }                                                                          \
    Class::Class(Value *variable) : _impl(new Class##Implementation(variable)) \
    {                                                                          \
    }                                                                          \
    Class &Class::operator=(const Class &other)                                \
    {                                                                          \
        if (this != &other)                                                    \
            *_impl->value = *other._impl->value;                               \
        return *this;                                                          \
    }                                                                          \
    Class &Class::operator=(Value value)                                       \
    {                                                                          \
        *_impl->value = std::move(value);                                      \
        return *this;                                                          \
    }                                                                          \
    Class::operator Value() const                                              \
    {                                                                          \
        return *_impl->value;                                                  \
    }                                                                          \
    void Class::set(Value value)                                               \
    {                                                                          \
        *_impl->value = std::move(value);                                      \
    }                                                                          \
    Value Class::get() const                                                   \
    {                                                                          \
        return *_impl->value;                                                  \
    }                                                                          \
    void Class::setDataPointer(Value *variable)                                \
    {                                                                          \
        if (!variable)                                                         \
            refuse("an %s cannot keep its value at a null pointer", #Class);   \
        _impl->value = variable;                                               \
    }                                                                          \
    void Class::encodeInto(Octets &buffer) const                               \
    {                                                                          \
        append(buffer, *_impl->value);                                         \
    }                                                                          \
    size_t Class::decodeFrom(const Octets &buffer, size_t index)               \
    {                                                                          \
        Reading reading(#Class, buffer, index);                                \
        Value value = static_cast<Value>(read(&reading.reader));               \
        index = reading.end();                                                 \
        *_impl->value = std::move(value);                                      \
        return index;                                                          \
    }                                                                          \
    size_t Class::getEncodedLength() const                                     \
    {                                                                          \
        return encoded_length(*_impl->value, boundary);                        \
    }                                                                          \
    unsigned int Class::getOctetBoundary() const                               \
    {                                                                          \
        return boundary;                                                       \
    }                                                                          \
    Integer64 Class::hash() const                                              \
    {                                                                          \
        return DataElement::hash();                                            \
    }

EACH_BASIC_ELEMENT(DEFINE_BASIC_ELEMENT)

} // namespace rti1516e

#define RETURN_IF_DERIVED(Class, ...)                    \
    if (dynamic_cast<const rti1516e::Class *>(&element)) \
        return typeid(rti1516e::Class);
// NOLINTEND(bugprone-macro-parentheses)

const std::type_info &halyard::element_basic_class(const DataElement &element)
{
    EACH_BASIC_ELEMENT(RETURN_IF_DERIVED)
    RETURN_IF_DERIVED(HLAopaqueData, )
    return typeid(element);
}
