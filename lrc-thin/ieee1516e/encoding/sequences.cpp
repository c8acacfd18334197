// The composites whose members follow one another: the fixed record and the two arrays.
#include <RTI/encoding/HLAfixedArray.h>
#include <RTI/encoding/HLAfixedRecord.h>
#include <RTI/encoding/HLAvariableArray.h>

#include <algorithm>

#include "lrc-thin/ieee1516e/encoding/member.hpp"

using namespace halyard;

namespace halyard
{

class Sequence
{
  public:
    Member &at(size_t index)
    {
        if (index >= members.size())
            refuse("there is no index %zu in a composite of size %zu", index, members.size());
        return members[index];
    }

    // `start` and `offset` allow for a count in front of the members.
    void encode(Octets &buffer, size_t start) const
    {
        for (const Member &member : members)
            member.encode(buffer, start, boundary_of(member));
    }

    size_t measure(size_t offset) const
    {
        for (const Member &member : members)
            offset = member.measure(offset, boundary_of(member));
        return offset;
    }

    size_t decode(const Octets &buffer, size_t start)
    {
        size_t index = start;
        for (Member &member : members)
            index = member.decode(buffer, start, index, boundary_of(member));
        return index;
    }

    std::vector<Member> members;
    // That of an array's elements, which saves asking each. 0 in a record.
    unsigned common_boundary = 0;

  private:
    unsigned boundary_of(const Member &member) const
    {
        return common_boundary ? common_boundary : member.boundary();
    }
};

class Array : public Sequence
{
  public:
    explicit Array(const DataElement &original) : prototype(original)
    {
        common_boundary = prototype.boundary();
    }

    void add(Member &&member)
    {
        prototype.check_type(*member);
        members.push_back(std::move(member));
    }

    void add_clone()
    {
        members.push_back(Member(prototype));
    }

    const Member prototype;
};

} // namespace halyard

namespace rti1516e
{

class HLAfixedRecordImplementation : public Sequence
{
};

class HLAfixedArrayImplementation : public Array
{
  public:
    HLAfixedArrayImplementation(const DataElement &original, size_t length) : Array(original)
    {
        if (length > LARGEST_COUNT)
            refuse("an HLAfixedArray cannot have %zu elements; the most is %d", length, LARGEST_COUNT);
        while (members.size() < length)
            add_clone();
    }
};

class HLAvariableArrayImplementation : public Array
{
    using Array::Array;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define DEFINE_SEQUENCE(Class)                                        \
    DEFINE_ELEMENT(Class)                                             \
    size_t Class::size() const                                        \
    {                                                                 \
        return _impl->members.size();                                 \
    }                                                                 \
    void Class::set(size_t index, const DataElement &element)         \
    {                                                                 \
        _impl->at(index).set(element);                                \
    }                                                                 \
    void Class::setElementPointer(size_t index, DataElement *element) \
    {                                                                 \
        _impl->at(index).point_at(element);                           \
    }                                                                 \
    const DataElement &Class::get(size_t index) const                 \
    {                                                                 \
        return *_impl->at(index);                                     \
    }                                                                 \
    const DataElement &Class::operator[](size_t index) const          \
    {                                                                 \
        return get(index);                                            \
    }

#define DEFINE_FIXED_SEQUENCE(Class)                             \
    DEFINE_SEQUENCE(Class)                                       \
    void Class::encodeInto(Octets &buffer) const                 \
    {                                                            \
        _impl->encode(buffer, buffer.size());                    \
    }                                                            \
    size_t Class::decodeFrom(const Octets &buffer, size_t index) \
    {                                                            \
        return _impl->decode(buffer, index);                     \
    }                                                            \
    size_t Class::getEncodedLength() const                       \
    {                                                            \
        return _impl->measure(0);                                \
    }
// NOLINTEND(bugprone-macro-parentheses)

DEFINE_FIXED_SEQUENCE(HLAfixedRecord)

HLAfixedRecord::HLAfixedRecord() : _impl(new HLAfixedRecordImplementation)
{
}

unsigned int HLAfixedRecord::getOctetBoundary() const
{
    unsigned boundary = 1;
    for (const Member &field : _impl->members)
        boundary = std::max(boundary, field.boundary());
    return boundary;
}

bool HLAfixedRecord::isSameTypeAs(const DataElement &other) const
{
    const HLAfixedRecord *record = dynamic_cast<const HLAfixedRecord *>(&other);
    if (!record || record->_impl->members.size() != _impl->members.size())
        return false;
    for (size_t i = 0; i < _impl->members.size(); i++)
        if (!hasElementSameTypeAs(i, *record->_impl->members[i]))
            return false;
    return true;
}

bool HLAfixedRecord::hasElementSameTypeAs(size_t index, const DataElement &element) const
{
    return index < _impl->members.size() && _impl->members[index]->isSameTypeAs(element);
}

void HLAfixedRecord::appendElement(const DataElement &element)
{
    _impl->members.push_back(Member(element));
}

void HLAfixedRecord::appendElementPointer(DataElement *element)
{
    _impl->members.push_back(Member(element));
}

DEFINE_FIXED_SEQUENCE(HLAfixedArray)

HLAfixedArray::HLAfixedArray(const DataElement &prototype, size_t length)
    : _impl(new HLAfixedArrayImplementation(prototype, length))
{
}

unsigned int HLAfixedArray::getOctetBoundary() const
{
    return _impl->common_boundary;
}

bool HLAfixedArray::isSameTypeAs(const DataElement &other) const
{
    const HLAfixedArray *array = dynamic_cast<const HLAfixedArray *>(&other);
    return array && array->_impl->members.size() == _impl->members.size() &&
           hasPrototypeSameTypeAs(*array->_impl->prototype);
}

bool HLAfixedArray::hasPrototypeSameTypeAs(const DataElement &element) const
{
    return _impl->prototype->isSameTypeAs(element);
}

DEFINE_SEQUENCE(HLAvariableArray)

HLAvariableArray::HLAvariableArray(const DataElement &prototype) : _impl(new HLAvariableArrayImplementation(prototype))
{
}

void HLAvariableArray::encodeInto(Octets &buffer) const
{
    size_t start = buffer.size();
    append_count(buffer, _impl->members.size());
    _impl->encode(buffer, start);
}

// An element is made only when its turn comes, and must use up some data. So memory grows with the bytes that are
// there, whatever the counts claim.
size_t HLAvariableArray::decodeFrom(const Octets &buffer, size_t index)
{
    Reading reading("HLAvariableArray", buffer, index);
    size_t count = hy_read_variable_array(&reading.reader, 1);
    size_t end = reading.end();
    std::vector<Member> &members = _impl->members;
    for (size_t i = 0; i < count; i++) {
        if (i == members.size())
            _impl->add_clone();
        size_t previous_end = end;
        end = members[i].decode(buffer, index, end, _impl->common_boundary);
        if (end == previous_end)
            refuse_data("HLAvariableArray", index, "its elements have no bytes");
    }
    while (members.size() > count)
        members.pop_back();
    return end;
}

size_t HLAvariableArray::getEncodedLength() const
{
    return _impl->measure(COUNT_SIZE);
}

unsigned int HLAvariableArray::getOctetBoundary() const
{
    return std::max<unsigned>(_impl->common_boundary, COUNT_SIZE);
}

bool HLAvariableArray::isSameTypeAs(const DataElement &other) const
{
    const HLAvariableArray *array = dynamic_cast<const HLAvariableArray *>(&other);
    return array && hasPrototypeSameTypeAs(*array->_impl->prototype);
}

bool HLAvariableArray::hasPrototypeSameTypeAs(const DataElement &element) const
{
    return _impl->prototype->isSameTypeAs(element);
}

void HLAvariableArray::addElement(const DataElement &element)
{
    _impl->add(Member(element));
}

void HLAvariableArray::addElementPointer(DataElement *element)
{
    _impl->add(Member(element));
}

} // namespace rti1516e
