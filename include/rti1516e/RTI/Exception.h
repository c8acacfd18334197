// The exceptions of the API.
#ifndef RTI_Exception_h
#define RTI_Exception_h

#include <RTI/SpecificConfig.h>
#include <iosfwd>
#include <string>

namespace rti1516e
{

// The base of them all. It is not a std::exception.
class RTI_EXPORT Exception
{
  public:
    Exception();
    Exception(Exception const &other);
    Exception &operator=(Exception const &other);
    virtual ~Exception();

    // A sentence that names the cause.
    virtual std::wstring what() const RTI_NOEXCEPT = 0;
};

RTI_EXPORT std::wostream &operator<<(std::wostream &stream, Exception const &exception);

#define HALYARD_EXCEPTION(Name)                          \
    class RTI_EXPORT Name : public Exception             \
    {                                                    \
      public:                                            \
        Name(std::wstring const &message) RTI_NOEXCEPT;  \
        std::wstring what() const RTI_NOEXCEPT override; \
                                                         \
      private:                                           \
        std::wstring _msg;                               \
    };
#include <RTI/ExceptionNames.h>
#undef HALYARD_EXCEPTION

} // namespace rti1516e

#endif
