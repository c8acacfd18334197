// A discriminant, and the alternative that it chooses. Every method that adds or sets also makes its discriminant the
// present one. A discriminant that has no alternative is encoded and decoded alone.
//
// The padding depends on all the alternatives, so add each one that the FOM has, even if it is never used.
#ifndef RTI_HLAvariantRecord_h
#define RTI_HLAvariantRecord_h

#include <RTI/encoding/DataElement.h>

namespace rti1516e
{

class HLAvariantRecordImplementation;

class RTI_EXPORT HLAvariantRecord : public DataElement
{
  public:
    // The discriminant starts as a clone of the prototype.
    explicit HLAvariantRecord(const DataElement &prototype);
    HLAvariantRecord(const HLAvariantRecord &other);
    ~HLAvariantRecord() override;
    HLAvariantRecord &operator=(const HLAvariantRecord &) = delete;

    HALYARD_DATA_ELEMENT_OVERRIDES;
    bool isSameTypeAs(const DataElement &other) const override;

    // Compares with the discriminant's alternative. EncoderException if it has none.
    virtual bool isSameTypeAs(const DataElement &discriminant, const DataElement &element) const;
    virtual bool hasMatchingDiscriminantTypeAs(const DataElement &element) const;
    // EncoderException if the discriminant has an alternative already.
    virtual void addVariant(const DataElement &discriminant, const DataElement &element);
    virtual void addVariantPointer(const DataElement &discriminant, DataElement *element);
    virtual void setDiscriminant(const DataElement &discriminant);
    virtual void setVariant(const DataElement &discriminant, const DataElement &element);
    virtual void setVariantPointer(const DataElement &discriminant, DataElement *element);
    virtual const DataElement &getDiscriminant() const;
    // EncoderException if the present discriminant has no alternative.
    virtual const DataElement &getVariant() const;

  protected:
    HLAvariantRecordImplementation *_impl;
};

} // namespace rti1516e

#endif
