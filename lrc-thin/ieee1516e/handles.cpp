#include "lrc-thin/ieee1516e/handles.hpp"

#include <cstring>
#include <ostream>

#include "lrc-thin/ieee1516e/text.hpp"

using namespace halyard;

// A federate may take the MOM's HLAhandle apart as the array of bytes that it is, and then decode those.
hy_status halyard::decode_handle(const rti1516e::VariableLengthData &encoded, hy_handle *number)
{
    hy_reader reader = hy_reader_of(encoded.data(), encoded.size());
    hy_handle found = encoded.size() == sizeof found ? hy_read_uint64_be(&reader) : hy_read_handle(&reader);
    hy_status status = hy_reader_finish(&reader);
    if (status == HY_OK)
        *number = found;
    return status;
}

namespace rti1516e
{

static const size_t ENCODED_SIZE = sizeof(uint32_t) + sizeof(hy_handle);

static void encode_into(hy_handle number, void *buffer, size_t capacity)
{
    if (!buffer || capacity < ENCODED_SIZE)
        throw CouldNotEncode(L"a handle takes " + std::to_wstring(ENCODED_SIZE) + L" bytes, but the buffer has " +
                             std::to_wstring(buffer ? capacity : 0));
    hy_writer writer = {};
    hy_bytes bytes;
    hy_write_handle(&writer, number);
    hy_status status = hy_writer_finish(&writer, &bytes);
    if (status == HY_OK)
        std::memcpy(buffer, bytes.data, ENCODED_SIZE);
    hy_writer_free(&writer);
    if (status != HY_OK)
        throw CouldNotEncode(to_wide(hy_error()));
}

static VariableLengthData encoding_of(hy_handle number)
{
    char bytes[ENCODED_SIZE];
    encode_into(number, bytes, sizeof bytes);
    return {bytes, sizeof bytes};
}

static hy_handle number_in(const VariableLengthData &encoded)
{
    hy_handle number;
    if (decode_handle(encoded, &number) != HY_OK)
        throw CouldNotDecode(to_wide(hy_error()));
    return number;
}

[[gnu::noinline]] static std::wstring string_of(hy_handle number)
{
    return number ? std::to_wstring(number) : L"invalid";
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define DEFINE_HANDLE(Kind)                                              \
    Kind::Kind() : _impl(nullptr)                                        \
    {                                                                    \
    }                                                                    \
    Kind::Kind(Kind##Implementation *number) : _impl(number)             \
    {                                                                    \
    }                                                                    \
    Kind::Kind(VariableLengthData const &encoded) : Kind()               \
    {                                                                    \
        assign(*this, number_in(encoded));                               \
    }                                                                    \
    Kind::Kind(Kind const &) = default;                                  \
    Kind::~Kind() noexcept = default;                                    \
    Kind &Kind::operator=(Kind const &) = default;                       \
    Kind##Implementation const *Kind::getImplementation() const          \
    {                                                                    \
        return _impl;                                                    \
    }                                                                    \
    Kind##Implementation *Kind::getImplementation()                      \
    {                                                                    \
        return _impl;                                                    \
    }                                                                    \
    bool Kind::isValid() const                                           \
    {                                                                    \
        return _impl;                                                    \
    }                                                                    \
    bool Kind::operator==(Kind const &other) const                       \
    {                                                                    \
        return _impl == other._impl;                                     \
    }                                                                    \
    bool Kind::operator!=(Kind const &other) const                       \
    {                                                                    \
        return _impl != other._impl;                                     \
    }                                                                    \
    bool Kind::operator<(Kind const &other) const                        \
    {                                                                    \
        return to_c(*this) < to_c(other);                                \
    }                                                                    \
    long Kind::hash() const                                              \
    {                                                                    \
        return long(to_c(*this));                                        \
    }                                                                    \
    std::wstring Kind::toString() const                                  \
    {                                                                    \
        return string_of(to_c(*this));                                   \
    }                                                                    \
    VariableLengthData Kind::encode() const                              \
    {                                                                    \
        return encoding_of(to_c(*this));                                 \
    }                                                                    \
    void Kind::encode(VariableLengthData &encoded) const                 \
    {                                                                    \
        encoded = encode();                                              \
    }                                                                    \
    size_t Kind::encode(void *buffer, size_t capacity) const             \
    {                                                                    \
        encode_into(to_c(*this), buffer, capacity);                      \
        return ENCODED_SIZE;                                             \
    }                                                                    \
    size_t Kind::encodedLength() const                                   \
    {                                                                    \
        return ENCODED_SIZE;                                             \
    }                                                                    \
    std::wostream &operator<<(std::wostream &stream, Kind const &handle) \
    {                                                                    \
        return stream << handle.toString();                              \
    }
HALYARD_EACH_HANDLE(DEFINE_HANDLE)
// NOLINTEND(bugprone-macro-parentheses)

} // namespace rti1516e
