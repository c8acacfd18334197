// A fixed number of elements of one type.
#ifndef RTI_HLAfixedArray_h
#define RTI_HLAfixedArray_h

#include <RTI/encoding/DataElement.h>

namespace rti1516e
{

class HLAfixedArrayImplementation;

class RTI_EXPORT HLAfixedArray : public DataElement
{
  public:
    // Each element starts as a clone of the prototype.
    explicit HLAfixedArray(const DataElement &prototype, size_t length);
    HLAfixedArray(const HLAfixedArray &other);
    ~HLAfixedArray() override;
    HLAfixedArray &operator=(const HLAfixedArray &) = delete;

    HALYARD_DATA_ELEMENT_OVERRIDES;
    bool isSameTypeAs(const DataElement &other) const override;

    virtual bool hasPrototypeSameTypeAs(const DataElement &element) const;
    virtual size_t size() const;
    virtual void set(size_t index, const DataElement &element);
    virtual void setElementPointer(size_t index, DataElement *element);
    virtual const DataElement &get(size_t index) const;
    const DataElement &operator[](size_t index) const;

  protected:
    HLAfixedArrayImplementation *_impl;
};

} // namespace rti1516e

#endif
