// The half of test_1516e_services.cpp that is about instances, messages, ownership and regions.
#include "tests/cxx/federate_1516e.hpp"

using Attributes = AttributeHandleSet;
using Names = std::set<std::wstring>;
using Time = HLAfloat64Time;

static RegionHandle make_region(Federate &owner, unsigned long lower, unsigned long upper)
{
    RegionHandle region = owner->createRegion({owner.x});
    owner->setRangeBounds(region, owner.x, RangeBounds(lower, upper));
    owner->commitRegionModifications({region});
    return region;
}

TEST(attributes_have_relevance_rates_and_scope)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    ann->enableAttributeRelevanceAdvisorySwitch();
    ObjectInstanceHandle ship = pair.share_ship({ann.position});
    ann.expect("turnUpdatesOnForObjectInstance", ship, Attributes{ann.position});
    bob->enableAttributeScopeAdvisorySwitch();
    bob.expect("attributesInScope", ship, Attributes{bob.position});
    bob->unsubscribeObjectClassAttributes(bob.ship, {bob.position});
    ann.expect("turnUpdatesOffForObjectInstance", ship, Attributes{ann.position});
    bob.expect("attributesOutOfScope", ship, Attributes{bob.position});
    bob->subscribeObjectClassAttributes(bob.ship, {bob.position}, true, L"Often");
    ann.expect("turnUpdatesOnForObjectInstance", ship, Attributes{ann.position}, L"Often");
    bob.expect("attributesInScope", ship, Attributes{bob.position});
    assert_true(bob->getUpdateRateValue(L"Often") == 20);
    assert_true(bob->getUpdateRateValueForAttribute(ship, bob.position) == 20);

    ann->disableAttributeRelevanceAdvisorySwitch();
    bob->disableAttributeScopeAdvisorySwitch();
    bob->unsubscribeObjectClass(bob.ship);
    pair.synchronize();
}

TEST(names_are_reserved_and_released)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    ann->reserveObjectInstanceName(L"a");
    ann.expect("objectInstanceNameReservationSucceeded", L"a");
    bob->reserveObjectInstanceName(L"a");
    bob.expect("objectInstanceNameReservationFailed", L"a");
    bob->reserveMultipleObjectInstanceName({L"a", L"b"});
    bob.expect("multipleObjectInstanceNameReservationFailed", Names{L"a", L"b"});
    ann->releaseObjectInstanceName(L"a");
    bob->reserveMultipleObjectInstanceName({L"a", L"b", L"c"});
    bob.expect("multipleObjectInstanceNameReservationSucceeded", Names{L"a", L"b", L"c"});
    bob->releaseMultipleObjectInstanceName({L"a", L"b"});

    bob->publishObjectClassAttributes(bob.ship, {bob.flag});
    assert_refused(ObjectInstanceNameNotReserved, L"'b'", bob->registerObjectInstance(bob.ship, L"b"));
    ObjectInstanceHandle ship = bob->registerObjectInstance(bob.ship, L"c");
    assert_true(bob->getObjectInstanceHandle(L"c") == ship);
    assert_true(bob->getKnownObjectClassHandle(ship) == bob.ship);
}

TEST(messages_without_a_stamp_take_the_first_overloads)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    pair.share_flares();
    ObjectInstanceHandle ship = pair.share_ship({ann.position, ann.flag, ann.wake});
    AttributeHandleValueMap values = {{ann.position, bytes("north")}, {ann.flag, bytes("")}},
                            wake = {{ann.wake, tag()}};
    ann->updateAttributeValues(ship, values, tag());
    bob.expect("reflectAttributeValues", ship, values, tag(), RECEIVE, RELIABLE, SupplementalReflectInfo());
    ann->updateAttributeValues(ship, wake, {});
    bob.expect("reflectAttributeValues", ship, wake, bytes(""), RECEIVE, BEST_EFFORT, SupplementalReflectInfo());
    ParameterHandleValueMap help = {{ann.text, bytes("help")}};
    ann->sendInteraction(ann.flare, help, tag());
    bob.expect("receiveInteraction", bob.flare, help, tag(), RECEIVE, RELIABLE, SupplementalReceiveInfo());

    bob->requestAttributeValueUpdate(ship, {bob.flag}, tag());
    ann.expect("provideAttributeValueUpdate", ship, Attributes{ann.flag}, tag());
    bob->requestAttributeValueUpdate(bob.ship, {bob.position}, tag());
    ann.expect("provideAttributeValueUpdate", ship, Attributes{ann.position}, tag());
    ann->deleteObjectInstance(ship, tag());
    bob.expect("removeObjectInstance", ship, tag(), RECEIVE, SupplementalRemoveInfo());

    ship = pair.share_ship({ann.position});
    bob->unsubscribeObjectClass(bob.ship);
    bob->localDeleteObjectInstance(ship);
    assert_refused(ObjectInstanceNotKnown, L"getObjectInstanceName", bob->getObjectInstanceName(ship));
}

TEST(a_stamp_in_receive_order_takes_the_second_overloads)
{
    Pair pair({CHART}, L"HLAinteger64Time");
    Federate &ann = pair.ann, &bob = pair.bob;
    HLAinteger64Time time((1LL << 62) + 1);
    pair.share_flares();
    ObjectInstanceHandle ship = pair.share_ship({ann.position});
    AttributeHandleValueMap values = {{ann.position, bytes("north")}};
    ParameterHandleValueMap none;
    assert_false(ann->updateAttributeValues(ship, values, tag(), time).isValid());
    bob.expect("reflectAttributeValues", ship, values, tag(), RECEIVE, RELIABLE, time, RECEIVE,
               SupplementalReflectInfo());
    assert_false(ann->sendInteraction(ann.flare, none, tag(), time).isValid());
    bob.expect("receiveInteraction", bob.flare, none, tag(), RECEIVE, RELIABLE, time, RECEIVE,
               SupplementalReceiveInfo());
    assert_false(ann->deleteObjectInstance(ship, tag(), time).isValid());
    bob.expect("removeObjectInstance", ship, tag(), RECEIVE, time, RECEIVE, SupplementalRemoveInfo());
}

TEST(time_stamp_order_takes_the_third_overloads)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    pair.manage_time();
    pair.share_flares();
    ObjectInstanceHandle ship = pair.share_ship({ann.position});
    AttributeHandleValueMap values = {{ann.position, bytes("north")}};
    ParameterHandleValueMap none;
    MessageRetractionHandle update = ann->updateAttributeValues(ship, values, tag(), Time(2));
    MessageRetractionHandle interaction = ann->sendInteraction(ann.flare, none, tag(), Time(3));
    MessageRetractionHandle removal = ann->deleteObjectInstance(ship, tag(), Time(4));
    assert_true(bob->decodeMessageRetractionHandle(update.encode()) == update);
    ann->timeAdvanceRequest(Time(10));
    ann.expect("timeAdvanceGrant", Time(10));

    bob->nextMessageRequest(Time(9));
    bob.expect("reflectAttributeValues", ship, values, tag(), TIMESTAMP, RELIABLE, Time(2), TIMESTAMP, update,
               SupplementalReflectInfo());
    bob.expect("timeAdvanceGrant", Time(2));
    Time time;
    assert_true(bob->queryLITS(time) && time.getTime() == 3);
    assert_true(bob->queryGALT(time) && time.getTime() == 11);
    bob->nextMessageRequestAvailable(Time(9));
    bob.expect("receiveInteraction", bob.flare, none, tag(), TIMESTAMP, RELIABLE, Time(3), TIMESTAMP, interaction,
               SupplementalReceiveInfo());
    bob.expect("timeAdvanceGrant", Time(3));
    bob->timeAdvanceRequestAvailable(Time(11));
    bob.expect("removeObjectInstance", ship, tag(), TIMESTAMP, Time(4), TIMESTAMP, removal, SupplementalRemoveInfo());
    bob.expect("timeAdvanceGrant", Time(11));
    bob->queryLogicalTime(time);
    assert_true(time.getTime() == 11);
}

TEST(orders_change_and_messages_are_retracted)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    pair.manage_time();
    pair.share_flares();
    ObjectInstanceHandle ship = pair.share_ship({ann.position});
    ParameterHandleValueMap none;
    MessageRetractionHandle sent = ann->sendInteraction(ann.flare, none, tag(), Time(5));
    pair.synchronize();
    bob->flushQueueRequest(Time(0.5));
    bob.expect("receiveInteraction", bob.flare, none, tag(), TIMESTAMP, RELIABLE, Time(5), TIMESTAMP, sent,
               SupplementalReceiveInfo());
    bob.expect("timeAdvanceGrant", Time(0.5));
    ann->retract(sent);
    bob.expect("requestRetraction", sent);

    bob->enableAsynchronousDelivery();
    ann->changeInteractionOrderType(ann.flare, RECEIVE);
    ann->sendInteraction(ann.flare, none, tag(), Time(5));
    bob.expect("receiveInteraction", bob.flare, none, tag(), RECEIVE, RELIABLE, Time(5), RECEIVE,
               SupplementalReceiveInfo());
    bob->disableAsynchronousDelivery();
    assert_refused(AsynchronousDeliveryAlreadyDisabled, L"disableAsynchronousDelivery",
                   bob->disableAsynchronousDelivery());

    bob->disableTimeConstrained();
    ann->changeInteractionOrderType(ann.flare, TIMESTAMP);
    sent = ann->sendInteraction(ann.flare, none, tag(), Time(5));
    bob.expect("receiveInteraction", bob.flare, none, tag(), TIMESTAMP, RELIABLE, Time(5), RECEIVE, sent,
               SupplementalReceiveInfo());
    ann->changeAttributeOrderType(ship, {ann.position}, RECEIVE);
    assert_false(ann->updateAttributeValues(ship, {{ann.position, tag()}}, tag(), Time(5)).isValid());

    HLAfloat64Interval lookahead;
    ann->modifyLookahead(HLAfloat64Interval(2.5));
    ann->queryLookahead(lookahead);
    assert_true(lookahead.getInterval() == 2.5);
    ann->disableTimeRegulation();
    Time untouched(7);
    assert_false(bob->queryGALT(untouched));
    assert_true(untouched.getTime() == 7);
}

TEST(transportations_change_and_are_reported)
{
    Pair pair({CHART, CONVEYED});
    Federate &ann = pair.ann;
    TransportationType pigeon = ann->getTransportationType(L"Pigeon");
    ann->publishObjectClassAttributes(ann.ship, {ann.flag});
    ann->publishInteractionClass(ann.flare);
    ObjectInstanceHandle ship = ann->registerObjectInstance(ann.ship);
    ann->requestAttributeTransportationTypeChange(ship, {ann.flag}, BEST_EFFORT);
    ann.expect("confirmAttributeTransportationTypeChange", ship, Attributes{ann.flag}, BEST_EFFORT);
    ann->queryAttributeTransportationType(ship, ann.flag);
    ann.expect("reportAttributeTransportationType", ship, ann.flag, BEST_EFFORT);
    ann->requestInteractionTransportationTypeChange(ann.flare, pigeon);
    ann.expect("confirmInteractionTransportationTypeChange", ann.flare, pigeon);
    pair.bob->queryInteractionTransportationType(ann.handle, ann.flare);
    pair.bob.expect("reportInteractionTransportationType", ann.handle, ann.flare, pigeon);
}

TEST(an_owner_gives_attributes_away)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    Attributes flag = {ann.flag};
    ObjectInstanceHandle ship = pair.share_ship(flag);
    bob->publishObjectClassAttributes(bob.ship, flag);
    ann->negotiatedAttributeOwnershipDivestiture(ship, flag, bytes("offer"));
    bob.expect("requestAttributeOwnershipAssumption", ship, flag, bytes("offer"));
    ann->cancelNegotiatedAttributeOwnershipDivestiture(ship, flag);
    bob->attributeOwnershipAcquisitionIfAvailable(ship, flag);
    bob.expect("attributeOwnershipUnavailable", ship, flag);

    bob->attributeOwnershipAcquisition(ship, flag, tag());
    ann.expect("requestAttributeOwnershipRelease", ship, flag, tag());
    ann->negotiatedAttributeOwnershipDivestiture(ship, flag, tag());
    ann.expect("requestDivestitureConfirmation", ship, flag);
    ann->confirmDivestiture(ship, flag, bytes("yours"));
    bob.expect("attributeOwnershipAcquisitionNotification", ship, flag, bytes("yours"));
    bob->queryAttributeOwnership(ship, bob.flag);
    bob.expect("informAttributeOwnership", ship, bob.flag, bob.handle);
    bob->unconditionalAttributeOwnershipDivestiture(ship, flag);
    bob->queryAttributeOwnership(ship, bob.flag);
    bob.expect("attributeIsNotOwned", ship, bob.flag);
}

TEST(an_acquisition_is_denied_cancelled_or_granted)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    Attributes flag = {ann.flag}, offered = {ann.flag, ann.position};
    ObjectInstanceHandle ship = pair.share_ship(offered);
    bob->publishObjectClassAttributes(bob.ship, flag);
    auto ask = [&] {
        bob->attributeOwnershipAcquisition(ship, flag, tag());
        ann.expect("requestAttributeOwnershipRelease", ship, flag, tag());
    };
    ask();
    ann->attributeOwnershipReleaseDenied(ship, flag);
    bob.expect("attributeOwnershipUnavailable", ship, flag);
    ask();
    bob->cancelAttributeOwnershipAcquisition(ship, flag);
    bob.expect("confirmAttributeOwnershipAcquisitionCancellation", ship, flag);
    ask();
    ann->attributeOwnershipDivestitureIfWanted(ship, offered, offered);
    assert_true(offered == flag);
    bob.expect("attributeOwnershipAcquisitionNotification", ship, flag, tag());
}

TEST(the_moms_handles_decode_and_its_attributes_are_the_rtis)
{
    Pair pair;
    Federate &ann = pair.ann;
    pair.bob->resignFederationExecution(NO_ACTION);
    ObjectClassHandle manager = ann->getObjectClassHandle(L"HLAmanager.HLAfederate");
    AttributeHandle attribute = ann->getAttributeHandle(manager, L"HLAfederateHandle");
    ann->subscribeObjectClassAttributes(manager, {attribute});
    std::wstring discovery = ann.next_line();
    ObjectInstanceHandle instance = ann->getObjectInstanceHandle(discovery.substr(discovery.rfind(L' ') + 1));
    ann->requestAttributeValueUpdate(instance, {attribute}, tag());
    ann.expect("reflectAttributeValues", instance, AttributeHandleValueMap{{attribute, ann.handle.encode()}}, bytes(""),
               RECEIVE, RELIABLE, SupplementalReflectInfo());
    ann->queryAttributeOwnership(instance, attribute);
    ann.expect("attributeIsOwnedByRTI", instance, attribute);
    assert_true(ann->decodeObjectInstanceHandle(instance.encode()) == instance);
}

TEST(regions_filter_updates_and_are_conveyed_with_the_producer)
{
    Pair pair({CHART, CONVEYED});
    Federate &ann = pair.ann, &bob = pair.bob;
    RegionHandle near = make_region(ann, 0, 10), far = make_region(ann, 50, 60), view = make_region(bob, 5, 15);
    AttributeHandleSetRegionHandleSetPairVector nearby = {{{ann.position}, {near}}, {{ann.course}, {far}}},
                                                moved = {{{ann.course}, {near}}},
                                                watched = {{{bob.position, bob.course}, {view}}};
    AttributeHandleValueMap position = {{ann.position, tag()}}, course = {{ann.course, tag()}};
    ann->publishObjectClassAttributes(ann.ship, {ann.position, ann.course});
    bob->subscribeObjectClassAttributesWithRegions(bob.ship, watched);
    ann->reserveObjectInstanceName(L"named");
    ann.expect("objectInstanceNameReservationSucceeded", L"named");
    ObjectInstanceHandle ship = ann->registerObjectInstanceWithRegions(ann.ship, nearby, L"named");
    bob.expect("discoverObjectInstance", ship, bob.ship, L"named", ann.handle);
    ann->registerObjectInstanceWithRegions(ann.ship, {{{ann.position, ann.course}, {far}}});

    ann->updateAttributeValues(ship, course, tag());
    ann->updateAttributeValues(ship, position, tag());
    bob.expect("reflectAttributeValues", ship, position, tag(), RECEIVE, RELIABLE,
               SupplementalReflectInfo(ann.handle, {near}));
    ann->associateRegionsForUpdates(ship, moved);
    ann->updateAttributeValues(ship, course, tag());
    bob.expect("reflectAttributeValues", ship, course, tag(), RECEIVE, RELIABLE,
               SupplementalReflectInfo(ann.handle, {near, far}));
    ann->unassociateRegionsForUpdates(ship, moved);
    ann->updateAttributeValues(ship, course, tag());
    bob->requestAttributeValueUpdateWithRegions(bob.ship, watched, tag());
    ann.expect("provideAttributeValueUpdate", ship, Attributes{ann.position}, tag());

    bob->unsubscribeObjectClassAttributesWithRegions(bob.ship, watched);
    ann->updateAttributeValues(ship, position, tag());
    ann->deleteObjectInstance(ship, tag());
    bob.expect("removeObjectInstance", ship, tag(), RECEIVE, SupplementalRemoveInfo(ann.handle));
    bob->deleteRegion(view);
    assert_refused(InvalidRegion, L"getDimensionHandleSet", bob->getDimensionHandleSet(view));
}

TEST(regions_filter_interactions)
{
    Pair pair({CHART, CONVEYED});
    Federate &ann = pair.ann, &bob = pair.bob;
    RegionHandle near = make_region(ann, 0, 10), far = make_region(ann, 50, 60), view = make_region(bob, 5, 15);
    ParameterHandleValueMap help = {{ann.text, bytes("help")}};
    SupplementalReceiveInfo info(ann.handle, {near});
    ann->publishInteractionClass(ann.flare);
    bob->subscribeInteractionClassWithRegions(bob.flare, {view});
    ann->sendInteractionWithRegions(ann.flare, {}, {far}, tag());
    ann->sendInteractionWithRegions(ann.flare, help, {near}, tag());
    bob.expect("receiveInteraction", bob.flare, help, tag(), RECEIVE, RELIABLE, info);
    ann->sendInteractionWithRegions(ann.flare, help, {near}, tag(), Time(3));
    bob.expect("receiveInteraction", bob.flare, help, tag(), RECEIVE, RELIABLE, Time(3), RECEIVE, info);
    bob->unsubscribeInteractionClassWithRegions(bob.flare, {view});
    ann->sendInteractionWithRegions(ann.flare, help, {near}, tag());
    pair.synchronize();

    RangeBounds range = bob->getRangeBounds(view, bob.x);
    assert_true(range.getLowerBound() == 5 && range.getUpperBound() == 15);
    assert_true(bob->getDimensionHandleSet(view) == DimensionHandleSet{bob.x});
    assert_true(bob->decodeRegionHandle(view.encode()) == view);
}

std::vector<CMUnitTest> object_tests()
{
    return {
        cmocka_unit_test(attributes_have_relevance_rates_and_scope),
        cmocka_unit_test(names_are_reserved_and_released),
        cmocka_unit_test(messages_without_a_stamp_take_the_first_overloads),
        cmocka_unit_test(a_stamp_in_receive_order_takes_the_second_overloads),
        cmocka_unit_test(time_stamp_order_takes_the_third_overloads),
        cmocka_unit_test(orders_change_and_messages_are_retracted),
        cmocka_unit_test(transportations_change_and_are_reported),
        cmocka_unit_test(an_owner_gives_attributes_away),
        cmocka_unit_test(an_acquisition_is_denied_cancelled_or_granted),
        cmocka_unit_test(the_moms_handles_decode_and_its_attributes_are_the_rtis),
        cmocka_unit_test(regions_filter_updates_and_are_conveyed_with_the_producer),
        cmocka_unit_test(regions_filter_interactions),
    };
}
