// Bytes that the RTI carries and does not interpret: values, tags, and encoded handles and times.
#ifndef RTI_VariableLengthData_h
#define RTI_VariableLengthData_h

#include <RTI/SpecificConfig.h>
#include <stddef.h>

namespace rti1516e
{

class VariableLengthDataImplementation;

typedef void (*VariableLengthDataDeleteFunction)(void *data);

// The bytes are a copy, are borrowed, or are adopted. Copying the object always copies the bytes.
class RTI_EXPORT VariableLengthData
{
  public:
    VariableLengthData();
    VariableLengthData(void const *bytes, size_t size);
    VariableLengthData(VariableLengthData const &other);
    ~VariableLengthData();
    VariableLengthData &operator=(VariableLengthData const &other);

    // Valid until the object is changed or destroyed. A copy is aligned for any type.
    void const *data() const;
    size_t size() const;

    // Copies the bytes, and allocates only if they are more than the object has ever copied.
    void setData(void const *bytes, size_t size);
    // Borrows the bytes, which must last until the object is changed or destroyed.
    void setDataPointer(void *bytes, size_t size);
    // Adopts the bytes, and in the end gives them to `release` or, without one, to delete[] as an array of char.
    void takeDataPointer(void *bytes, size_t size, VariableLengthDataDeleteFunction release = nullptr);

  private:
    friend class VariableLengthDataFriend;

    VariableLengthDataImplementation *_impl;
};

} // namespace rti1516e

#endif
