// An interval of HLAfloat64Time. Epsilon is the least positive double.
#ifndef RTI_HLAfloat64Interval_h
#define RTI_HLAfloat64Interval_h

#include <RTI/LogicalTimeInterval.h>
#include <RTI/time/Overrides.h>

namespace rti1516e
{

class RTI_EXPORT HLAfloat64Interval : public LogicalTimeInterval
{
  public:
    HLAfloat64Interval();
    HLAfloat64Interval(double interval);
    HLAfloat64Interval(const LogicalTimeInterval &other);
    HLAfloat64Interval(const HLAfloat64Interval &other);
    ~HLAfloat64Interval() noexcept override;

    HALYARD_INTERVAL_OVERRIDES;

    virtual double getInterval() const;
    virtual void setInterval(double interval);
    virtual HLAfloat64Interval &operator=(const HLAfloat64Interval &other);
    operator double() const;

  private:
    double _number;
};

} // namespace rti1516e

#endif
