// Declaration, object and ownership management.
#include <cinttypes>

#include "lrc-thin/hla13/session.hpp"
#include "lrc-thin/hla13/sets.hpp"

namespace hla13
{

void ReleaseRequests::note(hy_instance instance, const hy_attribute *attributes, size_t count)
{
    std::lock_guard<std::mutex> lock(mutex);
    for (size_t i = 0; i < count; i++)
        asked.insert({instance, attributes[i]});
}

hy_attribute ReleaseRequests::answer(hy_instance instance, const Handles &attributes)
{
    std::lock_guard<std::mutex> lock(mutex);
    hy_attribute unasked = 0;
    for (hy_attribute attribute : attributes)
        if (!asked.erase({instance, attribute}))
            unasked = attribute;
    return unasked;
}

void ReleaseRequests::forget(hy_instance instance)
{
    std::lock_guard<std::mutex> lock(mutex);
    asked.erase(asked.lower_bound({instance, 0}), asked.lower_bound({instance + 1, 0}));
}

void ReleaseRequests::clear()
{
    std::lock_guard<std::mutex> lock(mutex);
    asked.clear();
}

namespace
{

// For the services that take an instance and attributes, and perhaps something more.
template <class Function, class... More>
void call_with(Function function, Session *session, RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes,
               More... more)
{
    Handles list(attributes);
    check(function(Rti(session), instance_of(object), list.data(), list.size(), more...));
}

// An update or an interaction.
RTI::EventRetractionHandle send(decltype(hy_send_interaction) *function, Session *session, hy_handle subject,
                                const Values &values, const RTI::FedTime *time, const char *tag)
{
    Rti rti(session);
    hy_retraction retraction;
    check(function(rti, subject, values.data(), values.size(), tag_of(tag), time ? time_of(rti, *time) : HY_NO_TIME,
                   &retraction));
    return event_from(retraction);
}

RTI::EventRetractionHandle delete_object(Session *session, RTI::ObjectHandle object, const RTI::FedTime *time,
                                         const char *tag)
{
    Rti rti(session);
    hy_retraction retraction;
    check(hy_delete_instance(rti, instance_of(object), tag_of(tag), time ? time_of(rti, *time) : HY_NO_TIME,
                             &retraction));
    session->release_requests.forget(instance_of(object));
    return event_from(retraction);
}

} // namespace

} // namespace hla13

using namespace hla13;

// ---- Declarations

void RTI::RTIambassador::publishObjectClass(ObjectClassHandle objectClass, const AttributeHandleSet &attributes)
{
    Handles list(attributes);
    bool had_any;
    check(hy_replace_publication(Rti(session), objectClass, list.data(), list.size(), &had_any));
}

void RTI::RTIambassador::unpublishObjectClass(ObjectClassHandle objectClass)
{
    bool had_any;
    check(hy_replace_publication(Rti(session), objectClass, nullptr, 0, &had_any));
    if (!had_any)
        throw ObjectClassNotPublished(Reason("the federate does not publish object class %u", objectClass));
}

void RTI::RTIambassador::publishInteractionClass(InteractionClassHandle interaction)
{
    check(hy_publish_interaction(Rti(session), interaction));
}

void RTI::RTIambassador::unpublishInteractionClass(InteractionClassHandle interaction)
{
    Rti rti(session);
    bool is_published;
    check(hy_get_interaction_declarations(rti, interaction, 0, &is_published, nullptr));
    if (!is_published)
        throw InteractionClassNotPublished(Reason("the federate does not publish interaction class %u", interaction));
    check(hy_unpublish_interaction(rti, interaction));
}

void RTI::RTIambassador::subscribeObjectClassAttributes(ObjectClassHandle objectClass,
                                                        const AttributeHandleSet &attributes, Boolean active)
{
    Handles list(attributes);
    bool had_any;
    check(hy_replace_subscription(Rti(session), objectClass, list.data(), list.size(), !active, &had_any));
}

void RTI::RTIambassador::unsubscribeObjectClass(ObjectClassHandle objectClass)
{
    bool had_any;
    check(hy_replace_subscription(Rti(session), objectClass, nullptr, 0, false, &had_any));
    if (!had_any)
        throw ObjectClassNotSubscribed(Reason("the federate does not subscribe to object class %u", objectClass));
}

void RTI::RTIambassador::subscribeInteractionClass(InteractionClassHandle interaction, Boolean active)
{
    check(hy_subscribe_interaction_with(Rti(session), interaction, !active));
}

void RTI::RTIambassador::unsubscribeInteractionClass(InteractionClassHandle interaction)
{
    Rti rti(session);
    bool is_subscribed;
    check(hy_get_interaction_declarations(rti, interaction, 0, nullptr, &is_subscribed));
    if (!is_subscribed)
        throw InteractionClassNotSubscribed(
            Reason("the federate does not subscribe to interaction class %u", interaction));
    check(hy_unsubscribe_interaction(rti, interaction));
}

// ---- Objects

RTI::ObjectHandle RTI::RTIambassador::registerObjectInstance(ObjectClassHandle objectClass, const char *name)
{
    if (!name || !*name)
        return registerObjectInstance(objectClass);
    hy_instance instance;
    check(hy_register_named_instance(Rti(session), objectClass, nullptr, 0, name, &instance));
    return object_from(instance);
}

RTI::ObjectHandle RTI::RTIambassador::registerObjectInstance(ObjectClassHandle objectClass)
{
    hy_instance instance;
    check(hy_register_instance(Rti(session), objectClass, nullptr, &instance));
    return object_from(instance);
}

RTI::EventRetractionHandle RTI::RTIambassador::updateAttributeValues(ObjectHandle object,
                                                                     const AttributeHandleValuePairSet &values,
                                                                     const FedTime &time, const char *tag)
{
    return send(hy_update_attributes, session, instance_of(object), Values(values), &time, tag);
}

void RTI::RTIambassador::updateAttributeValues(ObjectHandle object, const AttributeHandleValuePairSet &values,
                                               const char *tag)
{
    send(hy_update_attributes, session, instance_of(object), Values(values), nullptr, tag);
}

RTI::EventRetractionHandle RTI::RTIambassador::sendInteraction(InteractionClassHandle interaction,
                                                               const ParameterHandleValuePairSet &values,
                                                               const FedTime &time, const char *tag)
{
    return send(hy_send_interaction, session, interaction, Values(values), &time, tag);
}

void RTI::RTIambassador::sendInteraction(InteractionClassHandle interaction, const ParameterHandleValuePairSet &values,
                                         const char *tag)
{
    send(hy_send_interaction, session, interaction, Values(values), nullptr, tag);
}

RTI::EventRetractionHandle RTI::RTIambassador::deleteObjectInstance(ObjectHandle object, const FedTime &time,
                                                                    const char *tag)
{
    return delete_object(session, object, &time, tag);
}

void RTI::RTIambassador::deleteObjectInstance(ObjectHandle object, const char *tag)
{
    delete_object(session, object, nullptr, tag);
}

void RTI::RTIambassador::localDeleteObjectInstance(ObjectHandle object)
{
    hy_status status = hy_delete_instance_locally(Rti(session), instance_of(object));
    check(status == HY_OWNERSHIP_ACQUISITION_PENDING ? HY_FEDERATE_OWNS_ATTRIBUTES : status);
}

void RTI::RTIambassador::changeAttributeTransportationType(ObjectHandle object, const AttributeHandleSet &attributes,
                                                           TransportationHandle transportation)
{
    call_with(hy_set_attribute_transportation, session, object, attributes, transportation);
}

void RTI::RTIambassador::changeInteractionTransportationType(InteractionClassHandle interaction,
                                                             TransportationHandle transportation)
{
    check(hy_set_interaction_transportation(Rti(session), interaction, transportation));
}

void RTI::RTIambassador::changeAttributeOrderType(ObjectHandle object, const AttributeHandleSet &attributes,
                                                  OrderingHandle order)
{
    call_with(hy_change_attribute_order, session, object, attributes, order_of(order));
}

void RTI::RTIambassador::changeInteractionOrderType(InteractionClassHandle interaction, OrderingHandle order)
{
    check(hy_change_interaction_order(Rti(session), interaction, order_of(order)));
}

void RTI::RTIambassador::requestObjectAttributeValueUpdate(ObjectHandle object, const AttributeHandleSet &attributes)
{
    call_with(hy_request_instance_update, session, object, attributes, HY_NO_TAG);
}

void RTI::RTIambassador::requestClassAttributeValueUpdate(ObjectClassHandle objectClass,
                                                          const AttributeHandleSet &attributes)
{
    Handles list(attributes);
    check(hy_request_class_update(Rti(session), objectClass, list.data(), list.size(), HY_NO_TAG));
}

// ---- Ownership

void RTI::RTIambassador::unconditionalAttributeOwnershipDivestiture(ObjectHandle object,
                                                                    const AttributeHandleSet &attributes)
{
    call_with(hy_divest, session, object, attributes);
}

void RTI::RTIambassador::negotiatedAttributeOwnershipDivestiture(ObjectHandle object,
                                                                 const AttributeHandleSet &attributes, const char *tag)
{
    call_with(hy_negotiate_divestiture, session, object, attributes, tag_of(tag));
}

void RTI::RTIambassador::attributeOwnershipAcquisition(ObjectHandle object, const AttributeHandleSet &attributes,
                                                       const char *tag)
{
    call_with(hy_acquire, session, object, attributes, tag_of(tag));
}

void RTI::RTIambassador::attributeOwnershipAcquisitionIfAvailable(ObjectHandle object,
                                                                  const AttributeHandleSet &attributes)
{
    call_with(hy_acquire_if_available, session, object, attributes);
}

// A federate that was asked gets an empty set if the acquirer has withdrawn since.
RTI::AttributeHandleSet *RTI::RTIambassador::attributeOwnershipReleaseResponse(ObjectHandle object,
                                                                               const AttributeHandleSet &attributes)
{
    const hy_attribute *released;
    size_t count;
    call_with(hy_divest_if_wanted, session, object, attributes, &released, &count);
    hy_attribute unasked = session->release_requests.answer(instance_of(object), Handles(attributes));
    if (unasked && !count)
        throw FederateWasNotAskedToReleaseAttribute(
            Reason("nobody has asked for attribute %" PRIu64 " of object %u", unasked, object));
    return attributes_from(released, count).release();
}

void RTI::RTIambassador::cancelNegotiatedAttributeOwnershipDivestiture(ObjectHandle object,
                                                                       const AttributeHandleSet &attributes)
{
    call_with(hy_cancel_divestiture, session, object, attributes);
}

void RTI::RTIambassador::cancelAttributeOwnershipAcquisition(ObjectHandle object, const AttributeHandleSet &attributes)
{
    call_with(hy_cancel_acquisition, session, object, attributes);
}

void RTI::RTIambassador::queryAttributeOwnership(ObjectHandle object, AttributeHandle attribute)
{
    check(hy_query_ownership(Rti(session), instance_of(object), attribute));
}

RTI::Boolean RTI::RTIambassador::isAttributeOwnedByFederate(ObjectHandle object, AttributeHandle attribute)
{
    bool owns;
    check(hy_owns_attribute(Rti(session), instance_of(object), attribute, &owns));
    return Boolean(owns);
}
