// Fields of any types, in the order in which they are appended. A field keeps its type.
#ifndef RTI_HLAfixedRecord_h
#define RTI_HLAfixedRecord_h

#include <RTI/encoding/DataElement.h>

namespace rti1516e
{

class HLAfixedRecordImplementation;

class RTI_EXPORT HLAfixedRecord : public DataElement
{
  public:
    HLAfixedRecord();
    HLAfixedRecord(const HLAfixedRecord &other);
    ~HLAfixedRecord() override;
    HLAfixedRecord &operator=(const HLAfixedRecord &) = delete;

    HALYARD_DATA_ELEMENT_OVERRIDES;
    bool isSameTypeAs(const DataElement &other) const override;

    // False if there is no such field.
    virtual bool hasElementSameTypeAs(size_t index, const DataElement &element) const;
    virtual size_t size() const;
    virtual void appendElement(const DataElement &element);
    virtual void appendElementPointer(DataElement *element);
    virtual void set(size_t index, const DataElement &element);
    virtual void setElementPointer(size_t index, DataElement *element);
    virtual const DataElement &get(size_t index) const;
    const DataElement &operator[](size_t index) const;

  protected:
    HLAfixedRecordImplementation *_impl;
};

} // namespace rti1516e

#endif
