// Both C++ APIs in one source file, one process and one federation.
#include <cstring>

#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>

#include "tests/cxx/hla13_cast.hpp"

namespace
{

// It answers each hail with the same words.
struct Echo : rti1516e::NullFederateAmbassador {
    using NullFederateAmbassador::receiveInteraction;
    void receiveInteraction(rti1516e::InteractionClassHandle interaction,
                            const rti1516e::ParameterHandleValueMap &words, const rti1516e::VariableLengthData &,
                            rti1516e::OrderType, rti1516e::TransportationType,
                            rti1516e::SupplementalReceiveInfo) override
    {
        rti->sendInteraction(interaction, words, rti1516e::VariableLengthData("echo", 4));
        has_answered = true;
    }

    std::unique_ptr<rti1516e::RTIambassador> rti{rti1516e::RTIambassadorFactory().createRTIambassador().release()};
    bool has_answered = false;
};

} // namespace

STORY(a_1516e_federate_shares_the_process)
{
    Echo echo;
    echo.rti->connect(echo, rti1516e::HLA_EVOKED);
    echo.rti->joinFederationExecution(L"echo", std::wstring(federation, federation + strlen(federation)));
    echo.rti->publishInteractionClass(echo.rti->getInteractionClassHandle(L"Hail"));
    echo.rti->subscribeInteractionClass(echo.rti->getInteractionClassHandle(L"Hail"));
    ann->publishInteractionClass(hail);
    ann->subscribeInteractionClass(hail);
    ann->sendInteraction(hail, parameters(hail_text, "ahoy"), "");
    AWAIT((echo.rti->evokeCallback(0), echo.has_answered));
    expect(ann, "receiveInteraction Hail Text=ahoy #echo");
    echo.rti->resignFederationExecution(rti1516e::NO_ACTION);
    echo.rti->disconnect();
}
