// Makes HLAinteger64Time and HLAinteger64Interval.
#ifndef RTI_HLAinteger64TimeFactory_h
#define RTI_HLAinteger64TimeFactory_h

#include <RTI/LogicalTimeFactory.h>
#include <RTI/time/HLAinteger64Time.h>

namespace rti1516e
{

const std::wstring HLAinteger64TimeName(L"HLAinteger64Time");

class RTI_EXPORT HLAinteger64TimeFactory : public LogicalTimeFactory
{
  public:
    HLAinteger64TimeFactory();
    ~HLAinteger64TimeFactory() noexcept override;

    HALYARD_TIME_FACTORY_OVERRIDES;

    virtual RTI_UNIQUE_PTR<HLAinteger64Time> makeLogicalTime(Integer64 time);
    virtual RTI_UNIQUE_PTR<HLAinteger64Interval> makeLogicalTimeInterval(Integer64 interval);
};

} // namespace rti1516e

#endif
