// The base of all exceptions. Both libraries have this file, so that a program can link either without the other.
#include <cstdlib>
#include <cstring>
#include <ostream>

#include "hla13/baseTypes.hh"

namespace
{

char no_reason[] = "";

// An exception loses its reason if memory has run out, so that it can still be thrown.
char *copy_of(const char *reason)
{
    char *copy = reason && *reason ? strdup(reason) : nullptr;
    return copy ? copy : no_reason;
}

// The empty one may be the other library's.
void release(char *reason)
{
    if (reason && *reason)
        free(reason);
}

} // namespace

RTI::Exception::Exception(const char *reason) : Exception(0, reason)
{
}

RTI::Exception::Exception(ULong serial, const char *reason)
    : _serial(serial), _reason(copy_of(reason)), _name("Exception")
{
}

RTI::Exception::Exception(const Exception &other)
    : _serial(other._serial), _reason(copy_of(other._reason)), _name(other._name)
{
}

RTI::Exception::~Exception()
{
    release(_reason);
}

RTI::Exception &RTI::Exception::operator=(const Exception &other)
{
    if (this == &other)
        return *this;
    release(_reason);
    _serial = other._serial;
    _reason = copy_of(other._reason);
    _name = other._name;
    return *this;
}

std::ostream &operator<<(std::ostream &stream, const RTI::Exception &exception)
{
    stream << exception._name;
    return *exception._reason ? stream << ": " << exception._reason : stream;
}

std::ostream &operator<<(std::ostream &stream, const RTI::Exception *exception)
{
    return exception ? stream << *exception : stream << "no exception";
}
