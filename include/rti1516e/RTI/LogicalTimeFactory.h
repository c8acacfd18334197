// How a federate makes times and intervals without naming their type.
#ifndef RTI_LogicalTimeFactory_h
#define RTI_LogicalTimeFactory_h

#include <memory>
#include <string>

#include <RTI/Exception.h>
#include <RTI/LogicalTime.h>
#include <RTI/LogicalTimeInterval.h>
#include <RTI/SpecificConfig.h>

namespace rti1516e
{

class RTI_EXPORT LogicalTimeFactory
{
  public:
    virtual ~LogicalTimeFactory() noexcept = 0;

    virtual RTI_UNIQUE_PTR<LogicalTime> makeInitial() = 0;
    virtual RTI_UNIQUE_PTR<LogicalTime> makeFinal() = 0;
    virtual RTI_UNIQUE_PTR<LogicalTimeInterval> makeZero() = 0;
    virtual RTI_UNIQUE_PTR<LogicalTimeInterval> makeEpsilon() = 0;

    // These refuse what LogicalTime::decode refuses.
    virtual RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(const VariableLengthData &data) = 0;
    virtual RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(void *bytes, size_t size) = 0;
    virtual RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(const VariableLengthData &data) = 0;
    virtual RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(void *bytes, size_t size) = 0;

    virtual std::wstring getName() const = 0;
};

class RTI_EXPORT HLAlogicalTimeFactoryFactory
{
  public:
    // The name is HLAfloat64Time, HLAinteger64Time, or empty for the first. Any other gives a null pointer.
    static RTI_UNIQUE_PTR<LogicalTimeFactory> makeLogicalTimeFactory(const std::wstring &name);
};

// The same, from libfedtime1516e.
class RTI_EXPORT_FEDTIME LogicalTimeFactoryFactory
{
  public:
    static RTI_UNIQUE_PTR<LogicalTimeFactory> makeLogicalTimeFactory(const std::wstring &name);
};

} // namespace rti1516e

#endif
