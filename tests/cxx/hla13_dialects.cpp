// Ways in which HLA 1.3 federates are written. This is only compiled, in each edition of C++.
#include <NullFederateAmbassador.hh>
#include <RTI.hh>
#include <fedtime.hh>

#if __cplusplus < 201703L
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated"
struct WithSpecifications : NullFederateAmbassador {
    virtual ~WithSpecifications() throw(RTI::FederateInternalError)
    {
    }
    virtual void timeAdvanceGrant(const RTI::FedTime &) throw(RTI::InvalidFederationTime, RTI::FederateInternalError)
    {
    }
    virtual void federationSaved() throw()
    {
    }
};
#pragma GCC diagnostic pop
#endif

struct WithMacros : NullFederateAmbassador {
    virtual ~WithMacros() RTI_THROW((RTI::FederateInternalError))
    {
    }
    virtual void federationSaved() RTI_NOEXCEPT
    {
    }
};

struct Without : NullFederateAmbassador {
    virtual ~Without()
    {
    }
    virtual void timeAdvanceGrant(const RTI::FedTime &time)
    {
        RTIfedTime granted = time, step = 1.0;
        if (granted == now || granted != now + step || time == now || now == time || now != time || now == 0.0)
            now = time;
    }
    RTIfedTime now;
};

RTI_EXCEPT(OwnException)

void run()
{
    RTI::RTIambassador rti = RTI::RTIambassador();
    Without federate;
    if (!rti.joinFederationExecution("boat", "Harbour", &federate))
        throw OwnException("no handle");
}
