// Support services: names, handles and the advisory switches.
#include <strings.h>

#include <cstring>

#include "lrc-thin/hla13/session.hpp"

namespace hla13
{

namespace
{

const char *const ORDER_NAMES[] = {"receive", "timestamp"};

RTI::Handle match(Session *session, hy_name_kind kind, hy_handle scope, const char *name)
{
    hy_handle handle;
    check(hy_match_name(Rti(session), kind, scope, name, &handle));
    return handle_from(handle);
}

template <class Function, class... Handle> const char *name_by(Function function, Session *session, Handle... handles)
{
    const char *name;
    check(function(Rti(session), handles..., &name));
    return name;
}

char *copy_of(const char *name)
{
    size_t size = strlen(name) + 1;
    return static_cast<char *>(memcpy(new char[size], name, size));
}

// HLAobjectRoot becomes ObjectRoot, and HLAinteractionRoot InteractionRoot.
char *copy_of_class(const char *full_name, char initial)
{
    char *name = copy_of(full_name + strlen("HLA"));
    name[0] = initial;
    return name;
}

bool space_has(Session *session, hy_space space, hy_dimension dimension)
{
    const hy_dimension *dimensions;
    size_t count;
    check(hy_get_space_dimensions(Rti(session), space, &dimensions, &count));
    while (count && dimensions[count - 1] != dimension)
        count--;
    return count > 0;
}

// HLA 1.3 does not mind a switch that is already so.
void set_switch(hy_status (*function)(hy_rti *), hy_status if_already, hy_rti *rti)
{
    hy_status status = function(rti);
    check(status == if_already ? HY_OK : status);
}

#define ENABLE(function, STATUS, rti) \
    set_switch(hy_enable_##function##_advisories, HY_##STATUS##_ADVISORY_SWITCH_IS_ON, rti)
#define DISABLE(function, STATUS, rti) \
    set_switch(hy_disable_##function##_advisories, HY_##STATUS##_ADVISORY_SWITCH_IS_OFF, rti)

} // namespace

void switches_reset(hy_rti *rti)
{
    ENABLE(class, OBJECT_CLASS_RELEVANCE, rti);
    ENABLE(interaction, INTERACTION_RELEVANCE, rti);
    DISABLE(attribute, ATTRIBUTE_RELEVANCE, rti);
    DISABLE(scope, ATTRIBUTE_SCOPE, rti);
}

} // namespace hla13

using namespace hla13;

#define ADVISORY_SWITCH(Method, function, STATUS)              \
    void RTI::RTIambassador::enable##Method##AdvisorySwitch()  \
    {                                                          \
        ENABLE(function, STATUS, Rti(session));                \
    }                                                          \
    void RTI::RTIambassador::disable##Method##AdvisorySwitch() \
    {                                                          \
        DISABLE(function, STATUS, Rti(session));               \
    }

ADVISORY_SWITCH(ClassRelevance, class, OBJECT_CLASS_RELEVANCE)
ADVISORY_SWITCH(AttributeRelevance, attribute, ATTRIBUTE_RELEVANCE)
ADVISORY_SWITCH(AttributeScope, scope, ATTRIBUTE_SCOPE)
ADVISORY_SWITCH(InteractionRelevance, interaction, INTERACTION_RELEVANCE)

RTI::ObjectClassHandle RTI::RTIambassador::getObjectClassHandle(const char *name)
{
    return match(session, HY_NAME_OF_OBJECT_CLASS, 0, name);
}

char *RTI::RTIambassador::getObjectClassName(ObjectClassHandle objectClass)
{
    return copy_of_class(name_by(hy_get_object_class_name, session, objectClass), 'O');
}

RTI::AttributeHandle RTI::RTIambassador::getAttributeHandle(const char *name, ObjectClassHandle objectClass)
{
    return match(session, HY_NAME_OF_ATTRIBUTE, objectClass, name);
}

char *RTI::RTIambassador::getAttributeName(AttributeHandle attribute, ObjectClassHandle objectClass)
{
    const char *name = name_by(hy_get_attribute_name, session, objectClass, attribute);
    return copy_of(strcmp(name, "HLAprivilegeToDeleteObject") == 0 ? "privilegeToDelete" : name);
}

RTI::InteractionClassHandle RTI::RTIambassador::getInteractionClassHandle(const char *name)
{
    return match(session, HY_NAME_OF_INTERACTION_CLASS, 0, name);
}

char *RTI::RTIambassador::getInteractionClassName(InteractionClassHandle interaction)
{
    return copy_of_class(name_by(hy_get_interaction_class_name, session, interaction), 'I');
}

RTI::ParameterHandle RTI::RTIambassador::getParameterHandle(const char *name, InteractionClassHandle interaction)
{
    return match(session, HY_NAME_OF_PARAMETER, interaction, name);
}

char *RTI::RTIambassador::getParameterName(ParameterHandle parameter, InteractionClassHandle interaction)
{
    return copy_of(name_by(hy_get_parameter_name, session, interaction, parameter));
}

RTI::SpaceHandle RTI::RTIambassador::getRoutingSpaceHandle(const char *name)
{
    return static_cast<SpaceHandle>(match(session, HY_NAME_OF_SPACE, 0, name));
}

char *RTI::RTIambassador::getRoutingSpaceName(SpaceHandle space)
{
    return copy_of(name_by(hy_get_space_name, session, static_cast<ULong>(space)));
}

RTI::DimensionHandle RTI::RTIambassador::getDimensionHandle(const char *name, SpaceHandle space)
{
    return match(session, HY_NAME_OF_DIMENSION, static_cast<ULong>(space), name);
}

// The RTI calls a dimension SPACE.NAME if two spaces have that name.
char *RTI::RTIambassador::getDimensionName(DimensionHandle dimension, SpaceHandle space)
{
    const char *owner = name_by(hy_get_space_name, session, static_cast<ULong>(space));
    if (!space_has(session, static_cast<ULong>(space), dimension))
        throw DimensionNotDefined(Reason("%.100s has no dimension with the handle %u", owner, dimension));
    const char *name = name_by(hy_get_dimension_name, session, dimension);
    size_t length = strlen(owner);
    return copy_of(strncmp(name, owner, length) == 0 && name[length] == '.' ? name + length + 1 : name);
}

RTI::TransportationHandle RTI::RTIambassador::getTransportationHandle(const char *name)
{
    return match(session, HY_NAME_OF_TRANSPORTATION, 0, name);
}

char *RTI::RTIambassador::getTransportationName(TransportationHandle transportation)
{
    const char *name = name_by(hy_get_transportation_name, session, transportation);
    if (strcmp(name, "HLAreliable") == 0)
        return copy_of("reliable");
    return copy_of(strcmp(name, "HLAbestEffort") == 0 ? "best_effort" : name);
}

RTI::OrderingHandle RTI::RTIambassador::getOrderingHandle(const char *name)
{
    for (hy_order order : {HY_RECEIVE, HY_TIME_STAMP})
        if (strcasecmp(name_by(hy_get_order_name, session, order), name ? name : "") == 0)
            return ordering_from(order);
    throw NameNotFound(Reason("'%.100s' is not an ordering; there are receive and timestamp", name ? name : ""));
}

char *RTI::RTIambassador::getOrderingName(OrderingHandle order)
{
    name_by(hy_get_order_name, session, order_of(order)); // it fails unless the federate has joined
    return copy_of(ORDER_NAMES[order_of(order)]);
}

RTI::SpaceHandle RTI::RTIambassador::getAttributeRoutingSpaceHandle(AttributeHandle attribute,
                                                                    ObjectClassHandle objectClass)
{
    hy_space space;
    check(hy_get_attribute_space(Rti(session), objectClass, attribute, &space));
    return static_cast<SpaceHandle>(space);
}

RTI::SpaceHandle RTI::RTIambassador::getInteractionRoutingSpaceHandle(InteractionClassHandle interaction)
{
    hy_space space;
    check(hy_get_interaction_space(Rti(session), interaction, &space));
    return static_cast<SpaceHandle>(space);
}

RTI::ObjectHandle RTI::RTIambassador::getObjectInstanceHandle(const char *name)
{
    hy_instance instance;
    check(hy_get_instance(Rti(session), name, &instance));
    return object_from(instance);
}

char *RTI::RTIambassador::getObjectInstanceName(ObjectHandle object)
{
    return copy_of(name_by(hy_get_instance_name, session, instance_of(object)));
}

RTI::ObjectClassHandle RTI::RTIambassador::getObjectClass(ObjectHandle object)
{
    hy_object_class object_class;
    check(hy_get_instance_class(Rti(session), instance_of(object), &object_class));
    return handle_from(object_class);
}
