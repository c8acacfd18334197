// HLA 1.3's logical time as a double, from libFedTime. It is encoded as HLAfloat64BE, and its epsilon is 1e-9. Another
// kind of FedTime as an operand, or a result that is not a number, is an InvalidFederationTime.
#ifndef HALYARD_HLA13_FEDTIME_HH
#define HALYARD_HLA13_FEDTIME_HH

#include "RTI.hh"

class RTI_EXPORT RTIfedTime : public RTI::FedTime
{
  public:
    RTIfedTime();
    RTIfedTime(const double &time);
    RTIfedTime(const RTI::FedTime &other);
    RTIfedTime(const RTIfedTime &other);
    virtual ~RTIfedTime();

    virtual void setZero();
    virtual RTI::Boolean isZero();
    virtual void setEpsilon();
    virtual void setPositiveInfinity();
    virtual RTI::Boolean isPositiveInfinity();
    virtual RTI::FedTime &operator+=(const RTI::FedTime &other);
    virtual RTI::FedTime &operator-=(const RTI::FedTime &other);
    virtual RTI::Boolean operator<=(const RTI::FedTime &other) const;
    virtual RTI::Boolean operator<(const RTI::FedTime &other) const;
    virtual RTI::Boolean operator>=(const RTI::FedTime &other) const;
    virtual RTI::Boolean operator>(const RTI::FedTime &other) const;
    virtual RTI::Boolean operator==(const RTI::FedTime &other) const;
    virtual RTI::FedTime &operator=(const RTI::FedTime &other);
    virtual int encodedLength() const;
    virtual void encode(char *buffer) const;
    virtual int getPrintableLength() const;
    virtual void getPrintableString(char *buffer);

    bool isEpsilon() const;
    double getTime() const;

    RTI::Boolean operator!=(const RTI::FedTime &other) const;
    RTI::Boolean operator==(const double &other) const;
    RTI::Boolean operator!=(const double &other) const;
    RTI::Boolean operator<=(const double &other) const;
    RTI::Boolean operator<(const double &other) const;
    RTI::Boolean operator>=(const double &other) const;
    RTI::Boolean operator>(const double &other) const;

    RTI::FedTime &operator=(const RTIfedTime &other);
    RTI::FedTime &operator*=(const RTI::FedTime &other);
    RTI::FedTime &operator/=(const RTI::FedTime &other);
    RTI::FedTime &operator=(const double &other);
    RTI::FedTime &operator+=(const double &other);
    RTI::FedTime &operator-=(const double &other);
    RTI::FedTime &operator*=(const double &other);
    RTI::FedTime &operator/=(const double &other);

    RTIfedTime operator+(const RTI::FedTime &other) const;
    RTIfedTime operator+(const double &other) const;
    RTIfedTime operator-(const RTI::FedTime &other) const;
    RTIfedTime operator-(const double &other) const;
    RTIfedTime operator*(const RTI::FedTime &other) const;
    RTIfedTime operator*(const double &other) const;
    RTIfedTime operator/(const RTI::FedTime &other) const;
    RTIfedTime operator/(const double &other) const;

#if __cplusplus > 201703L
    // C++20 also tries a comparison the other way round, and would then pick one that cannot be turned round.
    RTI::Boolean operator==(const RTIfedTime &other) const
    {
        return *this == other._fedTime;
    }
    RTI::Boolean operator!=(const RTIfedTime &other) const
    {
        return *this != other._fedTime;
    }
    friend RTI::Boolean operator==(const RTI::FedTime &left, const RTIfedTime &right)
    {
        return left.operator==(right);
    }
#endif

  private:
    double _fedTime;
};

RTI_EXPORT RTIfedTime operator+(const double &left, const RTI::FedTime &right);
RTI_EXPORT RTIfedTime operator-(const double &left, const RTI::FedTime &right);
RTI_EXPORT RTIfedTime operator*(const double &left, const RTI::FedTime &right);
RTI_EXPORT RTIfedTime operator/(const double &left, const RTI::FedTime &right);

RTI_EXPORT std::ostream &operator<<(std::ostream &stream, const RTI::FedTime &time);

#endif
