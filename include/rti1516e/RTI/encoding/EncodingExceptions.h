// What the data elements throw: for data that is bad or cut short, an element of the wrong type, an index out of range
// or a null pointer.
#ifndef RTI_EncodingExceptions_h
#define RTI_EncodingExceptions_h

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/encoding/EncodingConfig.h>

namespace rti1516e
{

class RTI_EXPORT EncoderException : public Exception
{
  public:
    EncoderException(const std::wstring &message) noexcept;
    std::wstring what() const noexcept override;

  private:
    std::wstring _msg;
};

} // namespace rti1516e

#endif
