// A point on a federation's time axis. RTI/time has the two types that a federation can use.
#ifndef RTI_LogicalTime_h
#define RTI_LogicalTime_h

#include <iosfwd>
#include <string>

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/VariableLengthData.h>

namespace rti1516e
{

class LogicalTimeInterval;

// An operand of another time type is refused with InvalidLogicalTime or InvalidLogicalTimeInterval. A call that throws
// leaves the time as it was.
class RTI_EXPORT LogicalTime
{
  public:
    LogicalTime() = default;
    LogicalTime(const LogicalTime &) = default;
    virtual ~LogicalTime() noexcept = 0;

    virtual void setInitial() = 0;
    virtual bool isInitial() const = 0;
    virtual void setFinal() = 0;
    virtual bool isFinal() const = 0;

    virtual LogicalTime &operator=(const LogicalTime &other) = 0;
    // IllegalTimeArithmetic if the result is negative or too great for the type.
    virtual LogicalTime &operator+=(const LogicalTimeInterval &interval) = 0;
    virtual LogicalTime &operator-=(const LogicalTimeInterval &interval) = 0;

    virtual bool operator>(const LogicalTime &other) const = 0;
    virtual bool operator<(const LogicalTime &other) const = 0;
    virtual bool operator==(const LogicalTime &other) const = 0;
    virtual bool operator>=(const LogicalTime &other) const = 0;
    virtual bool operator<=(const LogicalTime &other) const = 0;

    virtual VariableLengthData encode() const = 0;
    // Returns the number of bytes written. CouldNotEncode if they do not fit.
    virtual size_t encode(void *bytes, size_t capacity) const = 0;
    virtual size_t encodedLength() const = 0;
    // CouldNotDecode unless the data is one encoded time.
    virtual void decode(const VariableLengthData &data) = 0;
    // CouldNotDecode unless the bytes begin with an encoded time.
    virtual void decode(void *bytes, size_t size) = 0;

    virtual std::wstring toString() const = 0;
    // The name that createFederationExecution takes for this type.
    virtual std::wstring implementationName() const = 0;
};

RTI_EXPORT std::wostream &operator<<(std::wostream &stream, const LogicalTime &time);

} // namespace rti1516e

#endif
