// A region's range in one dimension.
#ifndef RTI_RangeBounds_h
#define RTI_RangeBounds_h

#include <RTI/SpecificConfig.h>

namespace rti1516e
{

// It includes the lower bound and not the upper. Both are 0 at first, and only setRangeBounds checks them.
class RTI_EXPORT RangeBounds
{
  public:
    RangeBounds();
    RangeBounds(unsigned long lower, unsigned long upper);
    RangeBounds(RangeBounds const &other);
    ~RangeBounds() RTI_NOEXCEPT; // NOLINT(performance-trivially-destructible): the ABI has it out of line
    RangeBounds &operator=(RangeBounds const &other);

    unsigned long getLowerBound() const;
    unsigned long getUpperBound() const;
    void setLowerBound(unsigned long lower);
    void setUpperBound(unsigned long upper);

  private:
    unsigned long _lowerBound, _upperBound;
};

} // namespace rti1516e

#endif
