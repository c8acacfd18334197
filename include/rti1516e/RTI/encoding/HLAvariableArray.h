// A counted list of elements of one type. Decoding fills the elements that are there, adds clones of the prototype if
// they are too few, and drops those that are left over.
#ifndef RTI_HLAvariableArray_h
#define RTI_HLAvariableArray_h

#include <RTI/encoding/DataElement.h>

namespace rti1516e
{

class HLAvariableArrayImplementation;

class RTI_EXPORT HLAvariableArray : public DataElement
{
  public:
    // For an array of variable arrays, cast the prototype to DataElement. Otherwise the copy constructor is chosen.
    explicit HLAvariableArray(const DataElement &prototype);
    HLAvariableArray(const HLAvariableArray &other);
    ~HLAvariableArray() override;
    HLAvariableArray &operator=(const HLAvariableArray &) = delete;

    HALYARD_DATA_ELEMENT_OVERRIDES;
    bool isSameTypeAs(const DataElement &other) const override;

    virtual size_t size() const;
    virtual bool hasPrototypeSameTypeAs(const DataElement &element) const;
    virtual void addElement(const DataElement &element);
    virtual void addElementPointer(DataElement *element);
    virtual void set(size_t index, const DataElement &element);
    virtual void setElementPointer(size_t index, DataElement *element);
    virtual const DataElement &get(size_t index) const;
    const DataElement &operator[](size_t index) const;

  protected:
    HLAvariableArrayImplementation *_impl;
};

} // namespace rti1516e

#endif
