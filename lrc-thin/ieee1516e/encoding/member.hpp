// A member of a composite, and the padding in front of it.
//
// A member may be of the federate's own class, so it is reached only through DataElement's virtual methods. Padding is
// measured from `start`, the index at which the composite begins, so that a composite is the same bytes anywhere in a
// buffer. It comes only in front of a member, as in hla/encoding.h.
#pragma once

#include "lrc-thin/ieee1516e/encoding/element.hpp"

namespace halyard
{

// A clone, or the caller's own element. A copy is always a clone.
class Member
{
  public:
    explicit Member(const DataElement &original);
    explicit Member(DataElement *external);
    Member(const Member &other) : Member(*other)
    {
    }
    Member(Member &&other) noexcept : element(other.element), is_clone(other.is_clone)
    {
        other.is_clone = false;
    }
    Member &operator=(const Member &) = delete;
    ~Member();

    DataElement &operator*() const
    {
        return *element;
    }
    DataElement *operator->() const
    {
        return element;
    }

    // These two refuse an element of another type than the present one.
    void set(const DataElement &value);
    void point_at(DataElement *external);
    // Throws unless `other` is of this member's type.
    void check_type(const DataElement &other) const;

    // At least 1, whatever the element says.
    unsigned boundary() const;

    void encode(Octets &buffer, size_t start, unsigned boundary) const;
    // These two return where the member ends.
    size_t decode(const Octets &buffer, size_t start, size_t index, unsigned boundary);
    size_t measure(size_t offset, unsigned boundary) const;

  private:
    void replace(Member &&other);

    DataElement *element;
    bool is_clone;
};

} // namespace halyard
