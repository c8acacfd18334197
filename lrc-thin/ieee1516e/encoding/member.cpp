#include "lrc-thin/ieee1516e/encoding/member.hpp"

#include <cxxabi.h>

#include <cstdlib>

namespace halyard
{

static std::string class_name(const DataElement &element)
{
    const char *symbol = typeid(element).name();
    std::unique_ptr<char, void (*)(void *)> name(abi::__cxa_demangle(symbol, nullptr, nullptr, nullptr), std::free);
    return name ? name.get() : symbol;
}

static size_t padding(size_t offset, unsigned boundary)
{
    return (boundary - offset % boundary) % boundary;
}

Member::Member(const DataElement &original) : element(original.clone().release()), is_clone(true)
{
    if (!element)
        refuse("the clone of a %s is a null pointer", class_name(original).c_str());
}

Member::Member(DataElement *external) : element(external), is_clone(false)
{
    if (!element)
        refuse("a member of a composite cannot be a null pointer");
}

Member::~Member()
{
    if (is_clone)
        delete element;
}

void Member::replace(Member &&other)
{
    std::swap(element, other.element);
    std::swap(is_clone, other.is_clone);
}

// Its encoding is the only way into an element of an unknown class.
void Member::set(const DataElement &value)
{
    check_type(value);
    if (is_clone)
        replace(Member(value));
    else
        element->decodeFrom(element_octets(value), 0);
}

void Member::point_at(DataElement *external)
{
    Member other(external);
    check_type(*other);
    if (external != element)
        replace(std::move(other));
}

void Member::check_type(const DataElement &other) const
{
    if (element->isSameTypeAs(other))
        return;
    std::string needed = class_name(*element), given = class_name(other);
    if (needed == given)
        refuse("wrong type: the given %s has other members than the one whose place it takes", given.c_str());
    refuse("wrong type: %s is given in the place of %s", given.c_str(), needed.c_str());
}

unsigned Member::boundary() const
{
    unsigned claimed = element->getOctetBoundary();
    return claimed ? claimed : 1;
}

void Member::encode(Octets &buffer, size_t start, unsigned boundary) const
{
    buffer.resize(buffer.size() + padding(buffer.size() - start, boundary));
    element->encodeInto(buffer);
}

size_t Member::decode(const Octets &buffer, size_t start, size_t index, unsigned boundary)
{
    size_t first = index + padding(index - start, boundary);
    if (first > buffer.size())
        refuse("cannot decode the padding at byte %zu: the data is cut short", index);
    size_t end = element->decodeFrom(buffer, first);
    if (end < first || end > buffer.size())
        refuse("cannot decode a %s at byte %zu of %zu: its decodeFrom returns %zu", class_name(*element).c_str(), first,
               buffer.size(), end);
    return end;
}

size_t Member::measure(size_t offset, unsigned boundary) const
{
    return offset + padding(offset, boundary) + element->getEncodedLength();
}

} // namespace halyard
