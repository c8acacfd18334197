#include <RTI/Exception.h>
#include <ostream>

namespace rti1516e
{

Exception::Exception() = default;
Exception::Exception(Exception const &) = default;
Exception &Exception::operator=(Exception const &) = default;
Exception::~Exception() = default;

std::wostream &operator<<(std::wostream &stream, Exception const &exception)
{
    return stream << exception.what();
}

// An exception cannot throw, so where memory has run out it does without its message.
[[gnu::noinline]] static std::wstring copy_of(const std::wstring &message) noexcept
{
    try {
        return message;
    } catch (const std::bad_alloc &) {
        return {};
    }
}

#define HALYARD_EXCEPTION(Name)                                               \
    Name::Name(std::wstring const &message) noexcept : _msg(copy_of(message)) \
    {                                                                         \
    }                                                                         \
    std::wstring Name::what() const noexcept                                  \
    {                                                                         \
        return copy_of(_msg);                                                 \
    }
#include <RTI/ExceptionNames.h>

} // namespace rti1516e
