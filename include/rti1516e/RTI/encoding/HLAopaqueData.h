// A counted run of bytes.
#ifndef RTI_HLAopaqueData_h
#define RTI_HLAopaqueData_h

#include <RTI/encoding/DataElement.h>

namespace rti1516e
{

class HLAopaqueDataImplementation;

class RTI_EXPORT HLAopaqueData : public DataElement
{
  public:
    HLAopaqueData();
    // Copies the bytes.
    HLAopaqueData(const Octet *bytes, size_t size);
    // As setDataPointer.
    HLAopaqueData(Octet **memory, size_t capacity, size_t size);
    HLAopaqueData(const HLAopaqueData &other);
    ~HLAopaqueData() override;
    HLAopaqueData &operator=(const HLAopaqueData &) = delete;

    HALYARD_DATA_ELEMENT_OVERRIDES;

    // The capacity of the caller's memory, or else the same as dataLength.
    virtual size_t bufferLength() const;
    virtual size_t dataLength() const;
    // From now on the bytes are kept where `*memory` points at this moment, and the first `size` are there already.
    // Setting or decoding more than `capacity` is refused.
    virtual void setDataPointer(Octet **memory, size_t capacity, size_t size);
    virtual void set(const Octet *bytes, size_t size);
    virtual const Octet *get() const;
    operator const Octet *() const;

  protected:
    HLAopaqueDataImplementation *_impl;
};

} // namespace rti1516e

#endif
