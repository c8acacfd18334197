// An alternative is found by the encoding of its discriminant. Hashes could collide.
#include <RTI/encoding/HLAvariantRecord.h>

#include <algorithm>

#include "lrc-thin/ieee1516e/encoding/member.hpp"

using namespace halyard;

namespace rti1516e
{

class HLAvariantRecordImplementation
{
  public:
    struct Alternative {
        Octets key;
        Member value;
    };

    explicit HLAvariantRecordImplementation(const DataElement &prototype) : discriminant(prototype)
    {
    }

    Octets key_of(const DataElement &given) const
    {
        discriminant.check_type(given);
        return element_octets(given);
    }

    // The discriminant stays the same object, since the caller may hold a reference to it.
    void choose(const Octets &key)
    {
        discriminant->decodeFrom(key, 0);
    }

    Member *find(const Octets &key)
    {
        for (Alternative &alternative : alternatives)
            if (alternative.key == key)
                return &alternative.value;
        return nullptr;
    }

    Member *chosen()
    {
        return find(element_octets(*discriminant));
    }

    Member &at(const Octets &key)
    {
        Member *value = find(key);
        if (!value)
            refuse_key(key, "has no alternative");
        return *value;
    }

    void add(const Octets &key, Member &&value)
    {
        if (find(key))
            refuse_key(key, "has an alternative already");
        alternatives.push_back({key, std::move(value)});
        choose(key);
    }

    // Each alternative lies on the greatest boundary of them all.
    unsigned alternatives_boundary() const
    {
        unsigned boundary = 1;
        for (const Alternative &alternative : alternatives)
            boundary = std::max(boundary, alternative.value.boundary());
        return boundary;
    }

    Member discriminant;
    std::vector<Alternative> alternatives;

  private:
    [[noreturn]] static void refuse_key(const Octets &key, const char *problem)
    {
        static const char digits[] = "0123456789abcdef";
        std::string hex;
        for (uint8_t byte : key)
            hex.append({digits[byte >> 4], digits[byte & 0xf]});
        refuse("the discriminant 0x%.64s of an HLAvariantRecord %s", hex.c_str(), problem);
    }
};

DEFINE_ELEMENT(HLAvariantRecord)

HLAvariantRecord::HLAvariantRecord(const DataElement &prototype) : _impl(new HLAvariantRecordImplementation(prototype))
{
}

void HLAvariantRecord::encodeInto(Octets &buffer) const
{
    size_t start = buffer.size();
    _impl->discriminant->encodeInto(buffer);
    if (const Member *value = _impl->chosen())
        value->encode(buffer, start, _impl->alternatives_boundary());
}

size_t HLAvariantRecord::decodeFrom(const Octets &buffer, size_t index)
{
    size_t end = _impl->discriminant.decode(buffer, index, index, 1);
    Member *value = _impl->chosen();
    return value ? value->decode(buffer, index, end, _impl->alternatives_boundary()) : end;
}

size_t HLAvariantRecord::getEncodedLength() const
{
    size_t length = _impl->discriminant->getEncodedLength();
    const Member *value = _impl->chosen();
    return value ? value->measure(length, _impl->alternatives_boundary()) : length;
}

unsigned int HLAvariantRecord::getOctetBoundary() const
{
    return std::max(_impl->discriminant.boundary(), _impl->alternatives_boundary());
}

bool HLAvariantRecord::isSameTypeAs(const DataElement &other) const
{
    const HLAvariantRecord *record = dynamic_cast<const HLAvariantRecord *>(&other);
    if (!record || !hasMatchingDiscriminantTypeAs(*record->_impl->discriminant) ||
        record->_impl->alternatives.size() != _impl->alternatives.size())
        return false;
    for (const auto &alternative : _impl->alternatives) {
        const Member *counterpart = record->_impl->find(alternative.key);
        if (!counterpart || !alternative.value->isSameTypeAs(**counterpart))
            return false;
    }
    return true;
}

bool HLAvariantRecord::isSameTypeAs(const DataElement &discriminant, const DataElement &element) const
{
    return _impl->at(_impl->key_of(discriminant))->isSameTypeAs(element);
}

bool HLAvariantRecord::hasMatchingDiscriminantTypeAs(const DataElement &element) const
{
    return _impl->discriminant->isSameTypeAs(element);
}

void HLAvariantRecord::addVariant(const DataElement &discriminant, const DataElement &element)
{
    _impl->add(_impl->key_of(discriminant), Member(element));
}

void HLAvariantRecord::addVariantPointer(const DataElement &discriminant, DataElement *element)
{
    _impl->add(_impl->key_of(discriminant), Member(element));
}

void HLAvariantRecord::setDiscriminant(const DataElement &discriminant)
{
    _impl->choose(_impl->key_of(discriminant));
}

void HLAvariantRecord::setVariant(const DataElement &discriminant, const DataElement &element)
{
    Octets key = _impl->key_of(discriminant);
    _impl->at(key).set(element);
    _impl->choose(key);
}

void HLAvariantRecord::setVariantPointer(const DataElement &discriminant, DataElement *element)
{
    Octets key = _impl->key_of(discriminant);
    _impl->at(key).point_at(element);
    _impl->choose(key);
}

const DataElement &HLAvariantRecord::getDiscriminant() const
{
    return *_impl->discriminant;
}

const DataElement &HLAvariantRecord::getVariant() const
{
    return *_impl->at(element_octets(*_impl->discriminant));
}

} // namespace rti1516e
