// Time as a double, encoded as an HLAfloat64BE. It starts at 0 and ends at infinity. DBL_MAX counts as final too.
#ifndef RTI_HLAfloat64Time_h
#define RTI_HLAfloat64Time_h

#include <RTI/LogicalTime.h>
#include <RTI/time/HLAfloat64Interval.h>

namespace rti1516e
{

class RTI_EXPORT HLAfloat64Time : public LogicalTime
{
  public:
    HLAfloat64Time();
    HLAfloat64Time(const double &time);
    HLAfloat64Time(const LogicalTime &other);
    HLAfloat64Time(const HLAfloat64Time &other);
    ~HLAfloat64Time() noexcept override;

    HALYARD_TIME_OVERRIDES;

    virtual double getTime() const;
    virtual void setTime(double time);
    virtual HLAfloat64Time &operator=(const HLAfloat64Time &other);
    operator double() const;

  private:
    double _number;
};

} // namespace rti1516e

#endif
