// HLA 1.3's sets, regions and time.
//
// The federate deletes what a factory makes. A set grows as needed, whatever size it was made for, and holds a handle
// once. An index that is too great is an ArrayIndexOutOfBounds.
#ifndef HALYARD_HLA13_RTITYPES_HH
#define HALYARD_HLA13_RTITYPES_HH

#include "baseTypes.hh"

#define RTI_VERSION "RTI-1.3NG"
#define RTI_MAJOR_VERSION 1
#define RTI_MINOR_VERSION 3
#define RTI_RELEASE 0
#define RTI_INTERNAL_VERSION "Halyard"
#define RTI_INTERNAL_MAJOR_VERSION 1
#define RTI_INTERNAL_MINOR_VERSION 3
#define RTI_INTERNAL_RELEASE 0

#define DEFAULT_SPACE_NAME "defaultSpace"
#define DEFAULT_SPACE_DIMENSION_NAME "dimension"

#define MIN_EXTENT (RTI::ULong(0))
#define MAX_EXTENT (~RTI::ULong(0))

// Other RTIs' ULong is unsigned long, and some federates say that for a length.
#define HALYARD_LONG_LENGTHS                                              \
    void getValue(ULong index, char *buffer, unsigned long &length) const \
    {                                                                     \
        ULong narrow = 0;                                                 \
        getValue(index, buffer, narrow);                                  \
        length = narrow;                                                  \
    }                                                                     \
    char *getValuePointer(ULong index, unsigned long &length) const       \
    {                                                                     \
        ULong narrow = 0;                                                 \
        char *value = getValuePointer(index, narrow);                     \
        length = narrow;                                                  \
        return value;                                                     \
    }

class RTI_EXPORT RTI::AttributeHandleValuePairSet
{
  public:
    virtual ~AttributeHandleValuePairSet()
    {
    }
    virtual ULong size() const = 0;
    virtual Handle getHandle(ULong index) const = 0;
    virtual ULong getValueLength(ULong index) const = 0;
    // The buffer must have room for the value. `length` is only written.
    virtual void getValue(ULong index, char *buffer, ULong &length) const = 0;
    // The value is aligned for any type, is followed by a 0, and lasts while it is in the set.
    virtual char *getValuePointer(ULong index, ULong &length) const = 0;
    // These three are for a set that a callback is given. The region is NULL: messages do not carry theirs.
    virtual TransportType getTransportType(ULong index) const = 0;
    virtual OrderType getOrderType(ULong index) const = 0;
    virtual Region *getRegion(ULong index) const = 0;
    // Copies the value, in place of any that the handle has.
    virtual void add(Handle handle, const char *value, ULong length) = 0;
    virtual void remove(Handle handle) = 0;
    // Copies one pair. The other set is const, and keeps it.
    virtual void moveFrom(const AttributeHandleValuePairSet &other, ULong &index) = 0;
    virtual void empty() = 0;
    virtual ULong start() const = 0;
    virtual ULong valid(ULong index) const = 0;
    virtual ULong next(ULong index) const = 0;
    HALYARD_LONG_LENGTHS
};

// As AttributeHandleValuePairSet.
class RTI_EXPORT RTI::ParameterHandleValuePairSet
{
  public:
    virtual ~ParameterHandleValuePairSet()
    {
    }
    virtual ULong size() const = 0;
    virtual Handle getHandle(ULong index) const = 0;
    virtual ULong getValueLength(ULong index) const = 0;
    virtual void getValue(ULong index, char *buffer, ULong &length) const = 0;
    virtual char *getValuePointer(ULong index, ULong &length) const = 0;
    virtual TransportType getTransportType() const = 0;
    virtual OrderType getOrderType() const = 0;
    virtual Region *getRegion() const = 0;
    virtual void add(Handle handle, const char *value, ULong length) = 0;
    virtual void remove(Handle handle) = 0;
    virtual void moveFrom(const ParameterHandleValuePairSet &other, ULong &index) = 0;
    virtual void empty() = 0;
    virtual ULong start() const = 0;
    virtual ULong valid(ULong index) const = 0;
    virtual ULong next(ULong index) const = 0;
    HALYARD_LONG_LENGTHS
};

#undef HALYARD_LONG_LENGTHS

class RTI_EXPORT RTI::AttributeHandleSet
{
  public:
    virtual ~AttributeHandleSet()
    {
    }
    virtual ULong size() const = 0;
    virtual AttributeHandle getHandle(ULong index) const = 0;
    virtual void add(AttributeHandle handle) = 0;
    virtual void remove(AttributeHandle handle) = 0;
    virtual void empty() = 0;
    virtual Boolean isEmpty() const = 0;
    virtual Boolean isMember(AttributeHandle handle) const = 0;
};

class RTI_EXPORT RTI::FederateHandleSet
{
  public:
    virtual ~FederateHandleSet()
    {
    }
    virtual ULong size() const = 0;
    virtual FederateHandle getHandle(ULong index) const = 0;
    virtual void add(FederateHandle handle) = 0;
    virtual void remove(FederateHandle handle) = 0;
    virtual void empty() = 0;
    virtual Boolean isMember(FederateHandle handle) const = 0;
};

class RTI_EXPORT RTI::AttributeSetFactory
{
  public:
    static AttributeHandleValuePairSet *create(ULong size);
};

class RTI_EXPORT RTI::ParameterSetFactory
{
  public:
    static ParameterHandleValuePairSet *create(ULong size);
};

class RTI_EXPORT RTI::AttributeHandleSetFactory
{
  public:
    static AttributeHandleSet *create(ULong size);
};

class RTI_EXPORT RTI::FederateHandleSetFactory
{
  public:
    static FederateHandleSet *create(ULong size);
};

// Some extents in a routing space, each of which starts as the whole space. A range includes its lower bound and not
// its upper one, except that equal bounds are a point, and MAX_EXTENT is the dimension's end. Changes take effect at
// notifyAboutRegionModification.
class RTI_EXPORT RTI::Region
{
  public:
    virtual ~Region()
    {
    }
    virtual ULong getRangeLowerBound(ExtentIndex extent, DimensionHandle dimension) const = 0;
    virtual ULong getRangeUpperBound(ExtentIndex extent, DimensionHandle dimension) const = 0;
    virtual void setRangeLowerBound(ExtentIndex extent, DimensionHandle dimension, ULong bound) = 0;
    virtual void setRangeUpperBound(ExtentIndex extent, DimensionHandle dimension, ULong bound) = 0;
    virtual SpaceHandle getSpaceHandle() const RTI_NOEXCEPT = 0;
    virtual ULong getNumberOfExtents() const RTI_NOEXCEPT = 0;
    // The bounds that the RTI has. It matches exactly, so it must be told of any move.
    virtual ULong getRangeLowerBoundNotificationLimit(ExtentIndex extent, DimensionHandle dimension) const = 0;
    virtual ULong getRangeUpperBoundNotificationLimit(ExtentIndex extent, DimensionHandle dimension) const = 0;
};

// The RTI takes only the RTIfedTime of fedtime.hh.
class RTI_EXPORT RTI::FedTime
{
  public:
    virtual ~FedTime()
    {
    }
    virtual void setZero() = 0;
    virtual Boolean isZero() = 0;
    virtual void setEpsilon() = 0;
    virtual void setPositiveInfinity() = 0;
    virtual Boolean isPositiveInfinity() = 0;
    virtual FedTime &operator+=(const FedTime &other) = 0;
    virtual FedTime &operator-=(const FedTime &other) = 0;
    virtual Boolean operator<=(const FedTime &other) const = 0;
    virtual Boolean operator<(const FedTime &other) const = 0;
    virtual Boolean operator>=(const FedTime &other) const = 0;
    virtual Boolean operator>(const FedTime &other) const = 0;
    virtual Boolean operator==(const FedTime &other) const = 0;
    virtual FedTime &operator=(const FedTime &other) = 0;
    virtual int encodedLength() const = 0;
    virtual void encode(char *buffer) const = 0;
    // With the final 0.
    virtual int getPrintableLength() const = 0;
    virtual void getPrintableString(char *buffer) = 0;
};

class RTI_EXPORT RTI::FedTimeFactory
{
  public:
    static FedTime *makeZero();
    static FedTime *decode(const char *buffer);
};

#endif
