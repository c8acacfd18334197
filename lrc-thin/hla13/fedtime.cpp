// libFedTime.
#include "hla13/fedtime.hh"

#include <endian.h>

#include <cfloat>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ostream>

namespace
{

// Federates add it to times, so it must be large enough to change them.
const double EPSILON = 1e-9;

double value_of(const RTI::FedTime &time)
{
    const RTIfedTime *ours = dynamic_cast<const RTIfedTime *>(&time);
    if (!ours)
        throw RTI::InvalidFederationTime("the time is not an RTIfedTime");
    return ours->getTime();
}

double checked(double result)
{
    if (std::isnan(result))
        throw RTI::InvalidFederationTime("the result is not a number");
    return result;
}

// The fewest digits, from 15 on, that read back as the same time.
struct Printed {
    explicit Printed(double time)
    {
        for (int digits = DBL_DIG; digits <= DBL_DIG + 2; digits++) {
            snprintf(text, sizeof text, "%.*g", digits, time);
            if (strtod(text, nullptr) == time)
                break;
        }
    }
    char text[32];
};

RTI::FedTime *make(double value)
{
    RTI::FedTime *time = new (std::nothrow) RTIfedTime(value);
    if (!time)
        throw RTI::MemoryExhausted("there is no memory for a time");
    return time;
}

} // namespace

RTIfedTime::RTIfedTime() : _fedTime(0)
{
}

RTIfedTime::RTIfedTime(const double &time) : _fedTime(time)
{
}

RTIfedTime::RTIfedTime(const RTI::FedTime &other) : _fedTime(value_of(other))
{
}

RTIfedTime::RTIfedTime(const RTIfedTime &other) : RTIfedTime(other._fedTime)
{
}

RTIfedTime::~RTIfedTime() = default;

double RTIfedTime::getTime() const
{
    return _fedTime;
}

void RTIfedTime::setZero()
{
    _fedTime = 0;
}

RTI::Boolean RTIfedTime::isZero()
{
    return *this == 0.0;
}

void RTIfedTime::setEpsilon()
{
    _fedTime = EPSILON;
}

bool RTIfedTime::isEpsilon() const
{
    return _fedTime == EPSILON;
}

void RTIfedTime::setPositiveInfinity()
{
    _fedTime = HUGE_VAL;
}

// Federates also write infinity as the greatest double.
RTI::Boolean RTIfedTime::isPositiveInfinity()
{
    return *this >= DBL_MAX;
}

RTI::FedTime &RTIfedTime::operator=(const double &other)
{
    _fedTime = other;
    return *this;
}

RTI::FedTime &RTIfedTime::operator=(const RTIfedTime &other) // NOLINT(bugprone-unhandled-self-assignment)
{
    return *this = other._fedTime;
}

RTI::FedTime &RTIfedTime::operator=(const RTI::FedTime &other)
{
    return *this = value_of(other);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define COMPARISON(sign)                                                    \
    RTI::Boolean RTIfedTime::operator sign(const double &other) const       \
    {                                                                       \
        return RTI::Boolean(_fedTime sign other);                           \
    }                                                                       \
    RTI::Boolean RTIfedTime::operator sign(const RTI::FedTime &other) const \
    {                                                                       \
        return *this sign value_of(other);                                  \
    }

#define ARITHMETIC(sign, assigning)                                         \
    RTIfedTime RTIfedTime::operator sign(const double &other) const         \
    {                                                                       \
        return checked(_fedTime sign other);                                \
    }                                                                       \
    RTIfedTime RTIfedTime::operator sign(const RTI::FedTime &other) const   \
    {                                                                       \
        return *this sign value_of(other);                                  \
    }                                                                       \
    RTI::FedTime &RTIfedTime::operator assigning(const double &other)       \
    {                                                                       \
        return *this = *this sign other;                                    \
    }                                                                       \
    RTI::FedTime &RTIfedTime::operator assigning(const RTI::FedTime &other) \
    {                                                                       \
        return *this = *this sign other;                                    \
    }                                                                       \
    RTIfedTime operator sign(const double &left, const RTI::FedTime &right) \
    {                                                                       \
        return RTIfedTime(left) sign right;                                 \
    }
// NOLINTEND(bugprone-macro-parentheses)

COMPARISON(==)
COMPARISON(!=)
COMPARISON(<=)
COMPARISON(<)
COMPARISON(>=)
COMPARISON(>)
ARITHMETIC(+, +=)
ARITHMETIC(-, -=)
ARITHMETIC(*, *=)
ARITHMETIC(/, /=)

int RTIfedTime::encodedLength() const
{
    return sizeof _fedTime;
}

void RTIfedTime::encode(char *buffer) const
{
    uint64_t bits;
    memcpy(&bits, &_fedTime, sizeof bits);
    bits = htobe64(bits);
    memcpy(buffer, &bits, sizeof bits);
}

int RTIfedTime::getPrintableLength() const
{
    return static_cast<int>(strlen(Printed(_fedTime).text)) + 1;
}

void RTIfedTime::getPrintableString(char *buffer)
{
    Printed printed(_fedTime);
    memcpy(buffer, printed.text, strlen(printed.text) + 1);
}

std::ostream &operator<<(std::ostream &stream, const RTI::FedTime &time)
{
    return stream << value_of(time);
}

RTI::FedTime *RTI::FedTimeFactory::makeZero()
{
    return make(0);
}

RTI::FedTime *RTI::FedTimeFactory::decode(const char *buffer)
{
    if (!buffer)
        throw InvalidFederationTime("the encoded time is NULL");
    uint64_t bits;
    double value;
    memcpy(&bits, buffer, sizeof bits);
    bits = be64toh(bits);
    memcpy(&value, &bits, sizeof value);
    return make(value);
}
