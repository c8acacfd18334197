// The second runner of the relay. It knows only the C++ API of IEEE 1516.1-2010.
#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/time/HLAfloat64Interval.h>
#include <RTI/time/HLAfloat64Time.h>

#include <clocale>
#include <cstdlib>
#include <iostream>
#include <memory>

using namespace rti1516e;

namespace
{

const int LANE = 1, RUNNERS = 4, LEGS = 8;
const double LEG_SECONDS = 11, END_OF_DAY = 86400;

class Runner : public NullFederateAmbassador
{
  public:
    explicit Runner(const std::wstring &fom) : rti(RTIambassadorFactory().createRTIambassador().release())
    {
        rti->connect(*this, HLA_EVOKED);
        try {
            rti->createFederationExecution(L"Relay", fom);
        } catch (const FederationExecutionAlreadyExists &) { // another runner was first
        }
        rti->joinFederationExecution(L"runner", L"Relay");
        handover = rti->getInteractionClassHandle(L"Handover");
        legs_run = rti->getParameterHandle(handover, L"Legs");
    }

    void get_ready()
    {
        rti->publishInteractionClass(handover);
        rti->subscribeInteractionClass(handover);
        rti->enableTimeRegulation(HLAfloat64Interval(1));
        await_answer();
        rti->enableTimeConstrained();
        await_answer();

        ObjectClassHandle runner = rti->getObjectClassHandle(L"Runner");
        rti->publishObjectClassAttributes(runner, {rti->getAttributeHandle(runner, L"Lane")});
        rti->registerObjectInstance(runner);
        await_answer();
    }

    // Returns whether the race came to its end.
    bool race()
    {
        while (legs < LEGS && now < END_OF_DAY) {
            if (legs % RUNNERS == LANE) {
                run_leg();
                continue;
            }
            rti->nextMessageRequest(HLAfloat64Time(END_OF_DAY));
            await_answer();
        }
        rti->resignFederationExecution(DELETE_OBJECTS);
        rti->disconnect();
        return legs == LEGS;
    }

  private:
    void run_leg()
    {
        ParameterHandleValueMap values;
        values[legs_run] = HLAinteger32BE(++legs).encode();
        values[rti->getParameterHandle(handover, L"Runner")] = HLAunicodeString(L"C++ 1516e \U0001F3C3").encode();
        rti->sendInteraction(handover, values, VariableLengthData(), HLAfloat64Time(now + LEG_SECONDS));
    }

    void await_answer()
    {
        for (has_answer = false; !has_answer;)
            rti->evokeCallback(1);
    }

    void announceSynchronizationPoint(const std::wstring &label, const VariableLengthData &) noexcept override
    {
        rti->synchronizationPointAchieved(label);
    }

    void federationSynchronized(const std::wstring &, const FederateHandleSet &) noexcept override
    {
        has_answer = true;
    }

    using NullFederateAmbassador::receiveInteraction;
    void receiveInteraction(InteractionClassHandle, const ParameterHandleValueMap &values, const VariableLengthData &,
                            OrderType, TransportationType, const LogicalTime &, OrderType, MessageRetractionHandle,
                            SupplementalReceiveInfo) noexcept override
    {
        HLAinteger32BE count;
        count.decode(values.at(legs_run));
        legs = count.get();
    }

    void timeRegulationEnabled(const LogicalTime &time) noexcept override
    {
        timeAdvanceGrant(time);
    }

    void timeConstrainedEnabled(const LogicalTime &time) noexcept override
    {
        timeAdvanceGrant(time);
    }

    void timeAdvanceGrant(const LogicalTime &time) noexcept override
    {
        now = HLAfloat64Time(time).getTime();
        has_answer = true;
    }

    std::unique_ptr<RTIambassador> rti;
    InteractionClassHandle handover;
    ParameterHandle legs_run;
    int legs = 0;
    double now = 0;
    bool has_answer = false;
};

std::wstring widen(const std::string &text)
{
    std::wstring wide(text.size(), 0);
    size_t size = mbstowcs(&wide[0], text.c_str(), wide.size());
    return size <= wide.size() ? wide.substr(0, size) : std::wstring(text.begin(), text.end());
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 2) {
        std::wcerr << L"usage: runner1516e FOM\n";
        return 2;
    }
    try {
        setlocale(LC_ALL, "");
        Runner runner(widen(argv[1]));
        runner.get_ready();
        return runner.race() ? 0 : 1;
    } catch (const Exception &exception) {
        std::wcerr << L"runner1516e: " << exception.what() << L'\n';
    } catch (const std::exception &exception) {
        std::wcerr << L"runner1516e: " << exception.what() << L'\n';
    }
    return 1;
}
