// An empty VariableLengthData has no implementation. Any other has one block: a header, then the room for a copy. The
// block is kept when the object is given other bytes, so an object that is used again and again does not allocate.
#include <RTI/VariableLengthData.h>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>

namespace rti1516e
{

class alignas(std::max_align_t) VariableLengthDataImplementation
{
  public:
    void *bytes;
    size_t size;
    VariableLengthDataDeleteFunction release; // if the bytes are adopted
    size_t capacity;                          // of the room

    void *room()
    {
        return this + 1;
    }

    // Adopted bytes that are handed in again stay alive.
    void point_at(void *new_bytes, size_t new_size, VariableLengthDataDeleteFunction new_release)
    {
        if (release && bytes != new_bytes)
            release(bytes);
        if (new_release || bytes != new_bytes)
            release = new_release;
        bytes = new_bytes;
        size = new_size;
    }
};

using Block = VariableLengthDataImplementation;

static Block *block_create(size_t capacity)
{
    if (capacity > PTRDIFF_MAX - sizeof(Block))
        throw std::bad_alloc();
    return new (::operator new(sizeof(Block) + capacity)) Block{nullptr, 0, nullptr, capacity};
}

static void block_destroy(Block *block)
{
    if (block && block->release)
        block->release(block->bytes);
    ::operator delete(block);
}

static void delete_array(void *bytes)
{
    delete[] static_cast<char *>(bytes);
}

VariableLengthData::VariableLengthData() : _impl(nullptr)
{
}

VariableLengthData::VariableLengthData(void const *bytes, size_t size) : _impl(nullptr)
{
    setData(bytes, size);
}

VariableLengthData::VariableLengthData(VariableLengthData const &other) : VariableLengthData(other.data(), other.size())
{
}

VariableLengthData::~VariableLengthData()
{
    block_destroy(_impl);
}

VariableLengthData &VariableLengthData::operator=(VariableLengthData const &other)
{
    if (this != &other)
        setData(other.data(), other.size());
    return *this;
}

// Federates print a tag as a C string without looking at its size, so no bytes read as an empty string.
void const *VariableLengthData::data() const
{
    static const std::max_align_t zeros = {};
    return _impl && _impl->bytes ? _impl->bytes : &zeros;
}

size_t VariableLengthData::size() const
{
    return _impl ? _impl->size : 0;
}

// The bytes may be the object's own, so the old ones go last.
void VariableLengthData::setData(void const *bytes, size_t size)
{
    if (!bytes || !size) {
        if (_impl)
            _impl->point_at(nullptr, 0, nullptr);
        return;
    }
    Block *block = _impl && _impl->capacity >= size ? _impl : block_create(size);
    std::memmove(block->room(), bytes, size);
    block->point_at(block->room(), size, nullptr);
    if (block != _impl)
        block_destroy(_impl);
    _impl = block;
}

void VariableLengthData::setDataPointer(void *bytes, size_t size)
{
    if (!_impl)
        _impl = block_create(0);
    _impl->point_at(bytes, bytes ? size : 0, nullptr);
}

void VariableLengthData::takeDataPointer(void *bytes, size_t size, VariableLengthDataDeleteFunction release)
{
    std::unique_ptr<void, VariableLengthDataDeleteFunction> adopted(bytes, release ? release : delete_array);
    if (!_impl)
        _impl = block_create(0);
    _impl->point_at(adopted.release(), bytes ? size : 0, bytes ? adopted.get_deleter() : nullptr);
}

} // namespace rti1516e
