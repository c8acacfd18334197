// Makes HLAfloat64Time and HLAfloat64Interval.
#ifndef RTI_HLAfloat64TimeFactory_h
#define RTI_HLAfloat64TimeFactory_h

#include <RTI/LogicalTimeFactory.h>
#include <RTI/time/HLAfloat64Time.h>

namespace rti1516e
{

const std::wstring HLAfloat64TimeName(L"HLAfloat64Time");

class RTI_EXPORT HLAfloat64TimeFactory : public LogicalTimeFactory
{
  public:
    HLAfloat64TimeFactory();
    ~HLAfloat64TimeFactory() noexcept override;

    HALYARD_TIME_FACTORY_OVERRIDES;

    virtual RTI_UNIQUE_PTR<HLAfloat64Time> makeLogicalTime(double time);
    virtual RTI_UNIQUE_PTR<HLAfloat64Interval> makeLogicalTimeInterval(double interval);
};

} // namespace rti1516e

#endif
