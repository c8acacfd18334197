// A message reaches the federate in containers that earlier messages have used, so that a steady flow allocates
// nothing. Its values are copied into them rather than lent: libhalyard's are not aligned, and federates cast data() to
// their own structs. A copy also stays whole whatever the federate does with the container.
#include "lrc-thin/ieee1516e/recipient.hpp"

#include <algorithm>

#include "lrc-thin/ieee1516e/convert.hpp"

namespace halyard
{

// A few maps, each of which waits for another message with the same handles.
template <class Handle> class ValueMaps
{
  public:
    using Map = std::map<Handle, VariableLengthData>;

    const Map &fill(const hy_value *values, size_t count)
    {
        Shape &shape = shapes[hash(values, count) % SHAPES];
        if (!shape.fits(values, count))
            shape.reset(values, count);
        for (size_t i = 0; i < count; i++)
            shape.map[from_c<Handle>(values[i].handle)].setData(values[i].data, values[i].size);
        return shape.map;
    }

  private:
    struct Shape {
        std::vector<hy_handle> handles; // in the order of the message
        Map map;

        bool fits(const hy_value *values, size_t count) const
        {
            auto is_of = [](hy_handle handle, const hy_value &value) { return handle == value.handle; };
            return handles.size() == count && std::equal(handles.begin(), handles.end(), values, is_of);
        }

        void reset(const hy_value *values, size_t count)
        {
            map.clear();
            handles.resize(count);
            for (size_t i = 0; i < count; i++)
                handles[i] = values[i].handle;
        }
    };

    static size_t hash(const hy_value *values, size_t count)
    {
        size_t sum = 0;
        for (size_t i = 0; i < count; i++)
            sum = sum * 7 + values[i].handle;
        return sum;
    }

    enum { SHAPES = 31 };
    Shape shapes[SHAPES];
};

struct Containers {
    ValueMaps<AttributeHandle> attributes;
    ValueMaps<ParameterHandle> parameters;
    VariableLengthData tag;
};

namespace
{

// The containers, for one message. They are taken from the recipient because a callback of a connection that is over
// may still be running when the next connection delivers.
class Loan
{
  public:
    Loan(void *context, const hy_message &message)
        : spare(static_cast<Recipient *>(context)->spare), containers(spare.exchange(nullptr)), size(message.tag.size)
    {
        if (!containers)
            containers.reset(new Containers);
        assign(containers->tag, message.tag);
        for (size_t i = 0; i < message.value_count; i++)
            size += message.values[i].size;
    }

    ~Loan()
    {
        if (size <= LARGEST_KEPT)
            containers.reset(spare.exchange(containers.release()));
    }

    Containers *operator->() const
    {
        return containers.get();
    }

  private:
    enum { LARGEST_KEPT = 1 << 20 };
    std::atomic<Containers *> &spare;
    std::unique_ptr<Containers> containers;
    size_t size;
};

// The callbacks that the thread is in. One may evoke another ambassador's.
struct Frame {
    const Recipient *recipient;
    const Frame *outer;
};
thread_local const Frame *innermost;

std::string describe_exception()
{
    try {
        throw;
    } catch (const Exception &exception) {
        return "an exception: " + to_utf8_loosely(exception.what());
    } catch (...) {
        return describe_foreign_exception();
    }
}

// The conversions are part of `callback`, since they too may throw.
template <class Callback> void deliver(void *context, const char *name, Callback callback)
{
    Recipient &recipient = *static_cast<Recipient *>(context);
    Frame frame = {&recipient, innermost};
    innermost = &frame;
    recipient.connection.deliver(name, describe_exception, [&] { callback(*recipient.federate); });
    innermost = frame.outer;
}

// The ambassador is not connected by the time that the federate hears of it, so another thread may connect at once.
void connection_lost(void *context, const char *reason)
{
    deliver(context, "connectionLost", [&](FederateAmbassador &to) {
        static_cast<Recipient *>(context)->connection.retire();
        to.connectionLost(to_wide(reason));
    });
}

// ---- Messages

void add_regions(SupplementalRemoveInfo &, const hy_message &)
{
}

template <class Info> void add_regions(Info &info, const hy_message &message)
{
    info.hasSentRegions = message.region_count;
    assign(info.sentRegions, message.regions, message.region_count);
}

template <class Info> Info supplement(const hy_message &message)
{
    Info info;
    info.hasProducingFederate = message.producer;
    assign(info.producingFederate, message.producer);
    add_regions(info, message);
    return info;
}

// Each kind of message has three overloads, which begin with the same arguments.
#define CALL_OVERLOAD(method, message, Info, ...)                                                     \
    do {                                                                                              \
        auto received_order = from_c<OrderType>((message).received_order);                            \
        if (!(message).time.is_set)                                                                   \
            method(__VA_ARGS__, supplement<Info>(message));                                           \
        else if (!(message).retraction)                                                               \
            method(__VA_ARGS__, Stamp((message).time), received_order, supplement<Info>(message));    \
        else                                                                                          \
            method(__VA_ARGS__, Stamp((message).time), received_order,                                \
                   from_c<MessageRetractionHandle>((message).retraction), supplement<Info>(message)); \
    } while (false)

void reflect_attributes(void *context, hy_instance instance, const hy_message *message)
{
    deliver(context, "reflectAttributeValues", [&](FederateAmbassador &to) {
        Loan loan(context, *message);
        CALL_OVERLOAD(to.reflectAttributeValues, *message, SupplementalReflectInfo,
                      from_c<ObjectInstanceHandle>(instance),
                      loan->attributes.fill(message->values, message->value_count), loan->tag,
                      from_c<OrderType>(message->sent_order), TransportationType(message->transportation));
    });
}

void receive_interaction(void *context, hy_interaction_class interaction_class, const hy_message *message)
{
    deliver(context, "receiveInteraction", [&](FederateAmbassador &to) {
        Loan loan(context, *message);
        CALL_OVERLOAD(to.receiveInteraction, *message, SupplementalReceiveInfo,
                      from_c<InteractionClassHandle>(interaction_class),
                      loan->parameters.fill(message->values, message->value_count), loan->tag,
                      from_c<OrderType>(message->sent_order), TransportationType(message->transportation));
    });
}

void remove_instance(void *context, hy_instance instance, const hy_message *message)
{
    deliver(context, "removeObjectInstance", [&](FederateAmbassador &to) {
        Loan loan(context, *message);
        CALL_OVERLOAD(to.removeObjectInstance, *message, SupplementalRemoveInfo, from_c<ObjectInstanceHandle>(instance),
                      loan->tag, from_c<OrderType>(message->sent_order));
    });
}

// ---- The other callbacks that have overloads, or whose arguments differ from libhalyard's

void discover_instance(void *context, hy_instance c_instance, hy_object_class c_class, const char *name,
                       hy_federate producer)
{
    deliver(context, "discoverObjectInstance", [&](FederateAmbassador &to) {
        auto instance = from_c<ObjectInstanceHandle>(c_instance);
        auto object_class = from_c<ObjectClassHandle>(c_class);
        if (producer)
            to.discoverObjectInstance(instance, object_class, to_wide(name), from_c<FederateHandle>(producer));
        else
            to.discoverObjectInstance(instance, object_class, to_wide(name));
    });
}

void turn_updates_on(void *context, hy_instance c_instance, const hy_attribute *c_attributes, size_t count,
                     const char *rate)
{
    deliver(context, "turnUpdatesOnForObjectInstance", [&](FederateAmbassador &to) {
        auto instance = from_c<ObjectInstanceHandle>(c_instance);
        auto attributes = from_c<AttributeHandleSet>(c_attributes, count);
        if (rate)
            to.turnUpdatesOnForObjectInstance(instance, attributes, to_wide(rate));
        else
            to.turnUpdatesOnForObjectInstance(instance, attributes);
    });
}

void attribute_transportation_changed(void *context, hy_instance instance, hy_attribute attribute,
                                      hy_transportation transportation)
{
    deliver(context, "confirmAttributeTransportationTypeChange", [&](FederateAmbassador &to) {
        to.confirmAttributeTransportationTypeChange(from_c<ObjectInstanceHandle>(instance),
                                                    {from_c<AttributeHandle>(attribute)},
                                                    TransportationType(transportation));
    });
}

void initiate_save(void *context, const char *label, hy_time time)
{
    deliver(context, "initiateFederateSave", [&](FederateAmbassador &to) {
        if (time.is_set)
            to.initiateFederateSave(to_wide(label), Stamp(time));
        else
            to.initiateFederateSave(to_wide(label));
    });
}

void initiate_restore(void *context, const char *label, hy_federate federate, const char *name)
{
    deliver(context, "initiateFederateRestore", [&](FederateAmbassador &to) {
        to.initiateFederateRestore(to_wide(label), to_wide(name), from_c<FederateHandle>(federate));
    });
}

void regulation_enabled(void *context, hy_time time)
{
    deliver(context, "timeRegulationEnabled", [&](FederateAmbassador &to) { to.timeRegulationEnabled(Stamp(time)); });
}

void constraint_enabled(void *context, hy_time time)
{
    deliver(context, "timeConstrainedEnabled", [&](FederateAmbassador &to) { to.timeConstrainedEnabled(Stamp(time)); });
}

void time_granted(void *context, hy_time time)
{
    deliver(context, "timeAdvanceGrant", [&](FederateAmbassador &to) { to.timeAdvanceGrant(Stamp(time)); });
}

} // namespace

Recipient::Recipient(Connection &fence) : connection(fence)
{
}

Recipient::~Recipient()
{
    delete spare.load();
}

bool Recipient::is_in_callback() const
{
    for (const Frame *frame = innermost; frame; frame = frame->outer)
        if (frame->recipient == this)
            return true;
    return false;
}

hy_callbacks Recipient::callbacks()
{
    hy_callbacks callbacks = {};
#include "ieee1516e/callbacks.inc"
    callbacks.connection_lost = connection_lost;
    callbacks.reflect_attributes = reflect_attributes;
    callbacks.receive_interaction = receive_interaction;
    callbacks.remove_instance = remove_instance;
    callbacks.discover_instance = discover_instance;
    callbacks.turn_updates_on = turn_updates_on;
    callbacks.attribute_transportation_changed = attribute_transportation_changed;
    callbacks.initiate_save = initiate_save;
    callbacks.initiate_restore = initiate_restore;
    callbacks.regulation_enabled = regulation_enabled;
    callbacks.constraint_enabled = constraint_enabled;
    callbacks.time_granted = time_granted;
    return callbacks;
}

} // namespace halyard
