// Time as an integer, encoded as an HLAinteger64BE. It starts at 0 and ends at the greatest Integer64.
#ifndef RTI_HLAinteger64Time_h
#define RTI_HLAinteger64Time_h

#include <RTI/LogicalTime.h>
#include <RTI/time/HLAinteger64Interval.h>

namespace rti1516e
{

class RTI_EXPORT HLAinteger64Time : public LogicalTime
{
  public:
    HLAinteger64Time();
    HLAinteger64Time(Integer64 time);
    HLAinteger64Time(const LogicalTime &other);
    HLAinteger64Time(const HLAinteger64Time &other);
    ~HLAinteger64Time() noexcept override;

    HALYARD_TIME_OVERRIDES;

    virtual Integer64 getTime() const;
    virtual void setTime(Integer64 time);
    virtual HLAinteger64Time &operator=(const HLAinteger64Time &other);
    operator Integer64() const;

  private:
    Integer64 _number;
};

} // namespace rti1516e

#endif
