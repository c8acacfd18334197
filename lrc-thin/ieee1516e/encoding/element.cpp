#include "lrc-thin/ieee1516e/encoding/element.hpp"

#include <cstdarg>
#include <cstdio>

#include "lrc-thin/ieee1516e/text.hpp"

using rti1516e::Octet;
using rti1516e::VariableLengthData;

namespace halyard
{

void refuse(const char *format, ...)
{
    char sentence[512];
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    throw rti1516e::EncoderException(to_wide(sentence));
}

void refuse_data(const char *type, size_t index, const char *problem)
{
    refuse("cannot decode an %s at byte %zu: %s", type, index, problem);
}

Octets element_octets(const DataElement &element)
{
    // Most values fit, and measuring one costs about as much as encoding it.
    constexpr size_t USUAL_SIZE = 128;
    Octets buffer;
    buffer.reserve(USUAL_SIZE);
    element.encodeInto(buffer);
    return buffer;
}

VariableLengthData element_encoding(const DataElement &element)
{
    Octets buffer = element_octets(element);
    return {buffer.data(), buffer.size()};
}

void element_encode(const DataElement &element, VariableLengthData &data)
{
    Octets buffer = element_octets(element);
    data.setData(buffer.data(), buffer.size());
}

void element_decode(DataElement &element, const VariableLengthData &data)
{
    const Octet *bytes = static_cast<const Octet *>(data.data());
    element.decodeFrom(Octets(bytes, bytes + data.size()), 0);
}

void append_number(Octets &buffer, const void *number, size_t size, byte_order order)
{
    constexpr byte_order HOST_ORDER =
        __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? MOST_SIGNIFICANT_FIRST : LEAST_SIGNIFICANT_FIRST;
    const Octet *bytes = static_cast<const Octet *>(number);
    for (size_t i = 0; i < size; i++)
        buffer.push_back(bytes[order == HOST_ORDER ? i : size - 1 - i]);
}

void append_count(Octets &buffer, size_t count)
{
    if (count > LARGEST_COUNT)
        refuse("cannot encode %zu elements: a count is at most %d", count, LARGEST_COUNT);
    int32_t number = static_cast<int32_t>(count);
    append_number(buffer, &number, sizeof number, MOST_SIGNIFICANT_FIRST);
}

Reading::Reading(const char *type, const Octets &buffer, size_t index) : type_name(type), start(index)
{
    if (index > buffer.size())
        refuse_data(type, index, "the data is cut short");
    reader = hy_reader_of(buffer.data() + index, buffer.size() - index);
}

size_t Reading::end() const
{
    if (reader.layout.problem)
        refuse_data(type_name, start, reader.layout.problem);
    return start + reader.layout.offset;
}

} // namespace halyard

namespace rti1516e
{

EncoderException::EncoderException(const std::wstring &message) noexcept : _msg(message)
{
}

std::wstring EncoderException::what() const noexcept
{
    return _msg;
}

DataElement::~DataElement() = default;

bool DataElement::isSameTypeAs(const DataElement &other) const
{
    return typeid(*this) == typeid(other) || halyard::element_basic_class(*this) == halyard::element_basic_class(other);
}

Integer64 DataElement::hash() const
{
    halyard::Octets buffer = halyard::element_octets(*this);
    return static_cast<Integer64>(std::hash<std::string>()(std::string(buffer.data(), buffer.size())));
}

} // namespace rti1516e
