// Data distribution management.
#include "lrc-thin/hla13/session.hpp"

namespace hla13
{

namespace
{

// Each extent costs a round trip, so a count that is plainly a mistake is refused.
const RTI::ULong MOST_EXTENTS = 65536;

// A federate that has not joined is told that, and not that its region is unknown.
Region &known(Session *session, const RTI::Region *region)
{
    hy_time_type type;
    check(hy_get_time_type(Rti(session), &type));
    return session->regions.find(region);
}

// Returns whether the region had any attributes of the object before.
bool associate(Session *session, const RTI::Region &region, RTI::ObjectHandle object, const hy_attribute *attributes,
               size_t count)
{
    bool had_any;
    check(hy_replace_associations(Rti(session), instance_of(object), known(session, &region).with(attributes, count),
                                  &had_any));
    return had_any;
}

RTI::EventRetractionHandle send(Session *session, hy_interaction_class interaction, const Values &values,
                                const RTI::FedTime *time, const char *tag, const RTI::Region &region)
{
    Rti rti(session);
    const std::vector<hy_region> &extents = known(session, &region).extents;
    hy_retraction retraction;
    check(hy_send_interaction_with_regions(rti, interaction, values.data(), values.size(), extents.data(),
                                           extents.size(), tag_of(tag), time ? time_of(rti, *time) : HY_NO_TIME,
                                           &retraction));
    return event_from(retraction);
}

} // namespace

} // namespace hla13

using namespace hla13;

RTI::Region *RTI::RTIambassador::createRegion(SpaceHandle space, ULong extents)
{
    Rti rti(session);
    if (!extents || extents > MOST_EXTENTS)
        throw InvalidExtents(Reason("a region has from 1 to %u extents, not %u", MOST_EXTENTS, extents));
    hy_region first;
    check(hy_create_extent(rti, static_cast<ULong>(space), 0, &first));
    std::unique_ptr<hla13::Region> region(new hla13::Region(session->regions, first));
    region->create(rti, static_cast<ULong>(space), extents);
    return region.release();
}

void RTI::RTIambassador::notifyAboutRegionModification(Region &region)
{
    known(session, &region).commit(Rti(session));
}

// The extents are in use together or not at all, so only the first deletion can be refused for that.
void RTI::RTIambassador::deleteRegion(Region *region)
{
    for (hy_region extent : known(session, region).extents)
        check(hy_delete_region(Rti(session), extent));
    delete region;
}

RTI::ObjectHandle RTI::RTIambassador::registerObjectInstanceWithRegion(ObjectClassHandle objectClass, const char *name,
                                                                       AttributeHandle attributes[], Region *regions[],
                                                                       ULong count)
{
    Rti rti(session);
    if (count && (!attributes || !regions))
        throw RTIinternalError("the array of attributes or of regions is NULL");
    std::vector<hy_attribute> handles(attributes, attributes + count);
    std::vector<hy_attribute_regions> pairs(count);
    for (ULong i = 0; i < count; i++)
        pairs[i] = known(session, regions[i]).with(&handles[i], 1);
    hy_instance instance;
    auto *function = name && *name ? hy_register_named_instance : hy_register_instance_with_regions;
    check(function(rti, objectClass, pairs.data(), count, name, &instance));
    return object_from(instance);
}

RTI::ObjectHandle RTI::RTIambassador::registerObjectInstanceWithRegion(ObjectClassHandle objectClass,
                                                                       AttributeHandle attributes[], Region *regions[],
                                                                       ULong count)
{
    return registerObjectInstanceWithRegion(objectClass, nullptr, attributes, regions, count);
}

void RTI::RTIambassador::associateRegionForUpdates(Region &region, ObjectHandle object,
                                                   const AttributeHandleSet &attributes)
{
    Handles list(attributes);
    associate(session, region, object, list.data(), list.size());
}

void RTI::RTIambassador::unassociateRegionForUpdates(Region &region, ObjectHandle object)
{
    if (!associate(session, region, object, nullptr, 0))
        throw InvalidRegionContext(Reason("the region is not associated with any attribute of object %u", object));
}

void RTI::RTIambassador::subscribeObjectClassAttributesWithRegion(ObjectClassHandle objectClass, Region &region,
                                                                  const AttributeHandleSet &attributes, Boolean active)
{
    Handles list(attributes);
    bool had_any;
    check(hy_replace_subscription_with_regions(
        Rti(session), objectClass, known(session, &region).with(list.data(), list.size()), !active, &had_any));
}

void RTI::RTIambassador::unsubscribeObjectClassWithRegion(ObjectClassHandle objectClass, Region &region)
{
    bool had_any;
    check(hy_replace_subscription_with_regions(Rti(session), objectClass, known(session, &region).with(nullptr, 0),
                                               false, &had_any));
    if (!had_any)
        throw ObjectClassNotSubscribed(
            Reason("the federate does not subscribe to object class %u with this region", objectClass));
}

void RTI::RTIambassador::subscribeInteractionClassWithRegion(InteractionClassHandle interaction, Region &region,
                                                             Boolean active)
{
    const std::vector<hy_region> &extents = known(session, &region).extents;
    check(hy_subscribe_interaction_with_regions(Rti(session), interaction, extents.data(), extents.size(), !active));
}

void RTI::RTIambassador::unsubscribeInteractionClassWithRegion(InteractionClassHandle interaction, Region &region)
{
    Rti rti(session);
    const std::vector<hy_region> &extents = known(session, &region).extents;
    bool is_subscribed;
    check(hy_get_interaction_declarations(rti, interaction, extents[0], nullptr, &is_subscribed));
    if (!is_subscribed)
        throw InteractionClassNotSubscribed(
            Reason("the federate does not subscribe to interaction class %u with this region", interaction));
    check(hy_unsubscribe_interaction_with_regions(rti, interaction, extents.data(), extents.size()));
}

RTI::EventRetractionHandle RTI::RTIambassador::sendInteractionWithRegion(InteractionClassHandle interaction,
                                                                         const ParameterHandleValuePairSet &values,
                                                                         const FedTime &time, const char *tag,
                                                                         const Region &region)
{
    return send(session, interaction, Values(values), &time, tag, region);
}

void RTI::RTIambassador::sendInteractionWithRegion(InteractionClassHandle interaction,
                                                   const ParameterHandleValuePairSet &values, const char *tag,
                                                   const Region &region)
{
    send(session, interaction, Values(values), nullptr, tag, region);
}

void RTI::RTIambassador::requestClassAttributeValueUpdateWithRegion(ObjectClassHandle objectClass,
                                                                    const AttributeHandleSet &attributes,
                                                                    const Region &region)
{
    Handles list(attributes);
    hy_attribute_regions pair = known(session, &region).with(list.data(), list.size());
    hy_status status = hy_request_update_with_regions(Rti(session), objectClass, &pair, 1, HY_NO_TAG);
    check(status == HY_INVALID_REGION_CONTEXT ? HY_INVALID_REGION : status);
}

RTI::RegionToken RTI::RTIambassador::getRegionToken(Region *region)
{
    return handle_from(known(session, region).token);
}

RTI::Region *RTI::RTIambassador::getRegion(RegionToken token)
{
    return session->regions.find_token(Rti(session), token);
}
