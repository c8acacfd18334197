// An interval of HLAinteger64Time. Epsilon is 1.
#ifndef RTI_HLAinteger64Interval_h
#define RTI_HLAinteger64Interval_h

#include <RTI/LogicalTimeInterval.h>
#include <RTI/encoding/EncodingConfig.h>
#include <RTI/time/Overrides.h>

namespace rti1516e
{

class RTI_EXPORT HLAinteger64Interval : public LogicalTimeInterval
{
  public:
    HLAinteger64Interval();
    HLAinteger64Interval(Integer64 interval);
    HLAinteger64Interval(const LogicalTimeInterval &other);
    HLAinteger64Interval(const HLAinteger64Interval &other);
    ~HLAinteger64Interval() noexcept override;

    HALYARD_INTERVAL_OVERRIDES;

    virtual Integer64 getInterval() const;
    virtual void setInterval(Integer64 interval);
    virtual HLAinteger64Interval &operator=(const HLAinteger64Interval &other);
    operator Integer64() const;

  private:
    Integer64 _number;
};

} // namespace rti1516e

#endif
