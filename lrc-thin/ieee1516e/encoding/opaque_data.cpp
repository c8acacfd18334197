#include <RTI/encoding/HLAopaqueData.h>

#include <cstring>

#include "lrc-thin/ieee1516e/encoding/element.hpp"

using namespace halyard;

namespace rti1516e
{

// The bytes are in the caller's memory if there is some, and otherwise in `own`.
class HLAopaqueDataImplementation
{
  public:
    HLAopaqueDataImplementation() = default;
    HLAopaqueDataImplementation(const HLAopaqueDataImplementation &other)
        : own(other.bytes(), other.size), size(other.size)
    {
    }
    HLAopaqueDataImplementation &operator=(const HLAopaqueDataImplementation &) = delete;

    const Octet *bytes() const
    {
        return memory ? memory : own.data();
    }

    // The new bytes may be some of the old.
    void assign(const Octet *new_bytes, size_t new_size)
    {
        if (!new_bytes && new_size)
            refuse("an HLAopaqueData cannot take %zu bytes from a null pointer", new_size);
        check_room(new_size, memory ? capacity : size_t(LARGEST_COUNT));
        if (!memory)
            own.assign(new_size ? new_bytes : "", new_size);
        else if (new_size)
            std::memmove(memory, new_bytes, new_size);
        size = new_size;
    }

    void use(Octet **new_memory, size_t new_capacity, size_t new_size)
    {
        if (!new_memory || !*new_memory)
            refuse("an HLAopaqueData cannot keep its bytes at a null pointer");
        if (!new_capacity)
            refuse("an HLAopaqueData cannot keep its bytes in a buffer of size 0");
        check_room(new_size, new_capacity);
        memory = *new_memory;
        capacity = new_capacity;
        size = new_size;
    }

    std::string own;
    Octet *memory = nullptr;
    size_t capacity = 0, size = 0;

  private:
    static void check_room(size_t needed, size_t room)
    {
        if (needed > room)
            refuse("an HLAopaqueData with room for %zu bytes cannot hold %zu", room, needed);
    }
};

DEFINE_ELEMENT(HLAopaqueData)

HLAopaqueData::HLAopaqueData() : _impl(new HLAopaqueDataImplementation)
{
}

HLAopaqueData::HLAopaqueData(const Octet *bytes, size_t size) : HLAopaqueData()
{
    _impl->assign(bytes, size);
}

HLAopaqueData::HLAopaqueData(Octet **memory, size_t capacity, size_t size) : HLAopaqueData()
{
    _impl->use(memory, capacity, size);
}

void HLAopaqueData::encodeInto(Octets &buffer) const
{
    append_count(buffer, _impl->size);
    buffer.insert(buffer.end(), _impl->bytes(), _impl->bytes() + _impl->size);
}

size_t HLAopaqueData::decodeFrom(const Octets &buffer, size_t index)
{
    Reading reading("HLAopaqueData", buffer, index);
    hy_bytes bytes = hy_read_opaque(&reading.reader);
    index = reading.end();
    _impl->assign(static_cast<const Octet *>(bytes.data), bytes.size);
    return index;
}

size_t HLAopaqueData::getEncodedLength() const
{
    return COUNT_SIZE + _impl->size;
}

unsigned int HLAopaqueData::getOctetBoundary() const
{
    return COUNT_SIZE;
}

size_t HLAopaqueData::bufferLength() const
{
    return _impl->memory ? _impl->capacity : _impl->size;
}

size_t HLAopaqueData::dataLength() const
{
    return _impl->size;
}

void HLAopaqueData::setDataPointer(Octet **memory, size_t capacity, size_t size)
{
    _impl->use(memory, capacity, size);
}

void HLAopaqueData::set(const Octet *bytes, size_t size)
{
    _impl->assign(bytes, size);
}

const Octet *HLAopaqueData::get() const
{
    return _impl->bytes();
}

HLAopaqueData::operator const Octet *() const
{
    return _impl->bytes();
}

} // namespace rti1516e
