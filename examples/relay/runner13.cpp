// The third runner of the relay. It knows only the C++ API of HLA 1.3, which has no encoders.
#include <NullFederateAmbassador.hh>
#include <RTI.hh>
#include <fedtime.hh>

#include <iostream>
#include <memory>
#include <string>

namespace
{

const int LANE = 2, RUNNERS = 4, LEGS = 8;
const double LEG_SECONDS = 12, END_OF_DAY = 86400;

// An HLAinteger32BE below 256, and an HLAunicodeString of as few ASCII characters.
std::string encode_count(size_t count)
{
    return std::string(3, '\0') + static_cast<char>(count);
}

std::string encode_text(const std::string &text)
{
    std::string bytes = encode_count(text.size());
    for (char letter : text)
        bytes += {'\0', letter};
    return bytes;
}

class Runner : public NullFederateAmbassador
{
  public:
    explicit Runner(const char *fed_file)
    {
        try {
            rti.createFederationExecution("Relay", fed_file);
        } catch (const RTI::FederationExecutionAlreadyExists &) { // another runner was first
        }
        rti.joinFederationExecution("runner", "Relay", this);
        handover = rti.getInteractionClassHandle("InteractionRoot.Handover");
        legs_run = rti.getParameterHandle("Legs", handover);
    }

    void get_ready()
    {
        rti.publishInteractionClass(handover);
        rti.subscribeInteractionClass(handover);
        rti.enableTimeRegulation(RTIfedTime(0), RTIfedTime(1));
        await_answer();
        rti.enableTimeConstrained();
        await_answer();

        RTI::ObjectClassHandle runner = rti.getObjectClassHandle("ObjectRoot.Runner");
        std::unique_ptr<RTI::AttributeHandleSet> attributes(RTI::AttributeHandleSetFactory::create(1));
        attributes->add(rti.getAttributeHandle("Lane", runner));
        rti.publishObjectClass(runner, *attributes);
        rti.registerObjectInstance(runner, "Veteran");
        await_answer();
        rti.synchronizationPointAchieved("start");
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
            rti.nextEventRequest(RTIfedTime(END_OF_DAY));
            await_answer();
        }
        rti.resignFederationExecution(RTI::DELETE_OBJECTS);
        return legs == LEGS;
    }

  private:
    void run_leg()
    {
        const std::string count = encode_count(++legs), name = encode_text("C++ 1.3");
        std::unique_ptr<RTI::ParameterHandleValuePairSet> values(RTI::ParameterSetFactory::create(2));
        values->add(legs_run, count.data(), count.size());
        values->add(rti.getParameterHandle("Runner", handover), name.data(), name.size());
        rti.sendInteraction(handover, *values, RTIfedTime(now + LEG_SECONDS), "");
    }

    void await_answer()
    {
        for (has_answer = false; !has_answer;)
            rti.tick();
    }

    void announceSynchronizationPoint(const char *, const char *) noexcept override
    {
        has_answer = true;
    }

    void federationSynchronized(const char *) noexcept override
    {
        has_answer = true;
    }

    using NullFederateAmbassador::receiveInteraction;
    void receiveInteraction(RTI::InteractionClassHandle, const RTI::ParameterHandleValuePairSet &values,
                            const RTI::FedTime &, const char *, RTI::EventRetractionHandle) noexcept override
    {
        for (RTI::ULong i = 0, size = 0; i < values.size(); i++)
            if (values.getHandle(i) == legs_run && values.getValueLength(i) == 4)
                legs = static_cast<unsigned char>(values.getValuePointer(i, size)[3]);
    }

    void timeRegulationEnabled(const RTI::FedTime &time) noexcept override
    {
        timeAdvanceGrant(time);
    }

    void timeConstrainedEnabled(const RTI::FedTime &time) noexcept override
    {
        timeAdvanceGrant(time);
    }

    void timeAdvanceGrant(const RTI::FedTime &time) noexcept override
    {
        now = RTIfedTime(time).getTime();
        has_answer = true;
    }

    RTI::RTIambassador rti;
    RTI::InteractionClassHandle handover;
    RTI::ParameterHandle legs_run;
    int legs = 0;
    double now = 0;
    bool has_answer = false;
};

} // namespace

int main(int argc, char **argv)
{
    if (argc != 2) {
        std::cerr << "usage: runner13 FED-FILE\n";
        return 2;
    }
    try {
        Runner runner(argv[1]);
        runner.get_ready();
        return runner.race() ? 0 : 1;
    } catch (const RTI::Exception &exception) {
        std::cerr << "runner13: " << &exception << '\n';
    } catch (const std::exception &exception) {
        std::cerr << "runner13: " << exception.what() << '\n';
    }
    return 1;
}
