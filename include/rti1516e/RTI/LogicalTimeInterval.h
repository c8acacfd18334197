// The distance between two logical times, such as a lookahead.
#ifndef RTI_LogicalTimeInterval_h
#define RTI_LogicalTimeInterval_h

#include <iosfwd>
#include <string>

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/VariableLengthData.h>

namespace rti1516e
{

class LogicalTime;

// Operands, arithmetic and encodings follow the rules of LogicalTime.
class RTI_EXPORT LogicalTimeInterval
{
  public:
    LogicalTimeInterval() = default;
    LogicalTimeInterval(const LogicalTimeInterval &) = default;
    virtual ~LogicalTimeInterval() noexcept = 0;

    virtual void setZero() = 0;
    virtual bool isZero() const = 0;
    // Epsilon is the least interval above zero. Adding or subtracting it gives the neighbouring value.
    virtual void setEpsilon() = 0;
    virtual bool isEpsilon() const = 0;

    virtual LogicalTimeInterval &operator=(const LogicalTimeInterval &other) = 0;
    virtual LogicalTimeInterval &operator+=(const LogicalTimeInterval &other) = 0;
    virtual LogicalTimeInterval &operator-=(const LogicalTimeInterval &other) = 0;

    virtual bool operator>(const LogicalTimeInterval &other) const = 0;
    virtual bool operator<(const LogicalTimeInterval &other) const = 0;
    virtual bool operator==(const LogicalTimeInterval &other) const = 0;
    virtual bool operator>=(const LogicalTimeInterval &other) const = 0;
    virtual bool operator<=(const LogicalTimeInterval &other) const = 0;

    // IllegalTimeArithmetic if `later` is before `earlier`.
    virtual void setToDifference(const LogicalTime &later, const LogicalTime &earlier) = 0;

    virtual VariableLengthData encode() const = 0;
    virtual size_t encode(void *bytes, size_t capacity) const = 0;
    virtual size_t encodedLength() const = 0;
    virtual void decode(const VariableLengthData &data) = 0;
    virtual void decode(void *bytes, size_t size) = 0;

    virtual std::wstring toString() const = 0;
    // The name of the time type that the interval belongs to.
    virtual std::wstring implementationName() const = 0;
};

RTI_EXPORT std::wostream &operator<<(std::wostream &stream, const LogicalTimeInterval &interval);

} // namespace rti1516e

#endif
