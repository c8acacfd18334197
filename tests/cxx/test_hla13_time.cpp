// HLA 1.3: time, saves and ownership.
#include <cmath>

#include "tests/cxx/hla13_cast.hpp"

static double queried(Federate &federate, void (RTI::RTIambassador::*query)(RTI::FedTime &))
{
    RTIfedTime time(-1.0);
    (federate.rti.*query)(time);
    return time.getTime();
}
#define QUERY(federate, service) queried(federate, &RTI::RTIambassador::service)

// ann regulates with a lookahead of 1, and bob is constrained.
static void manage_time()
{
    ann->enableTimeRegulation(RTIfedTime(0), RTIfedTime(1));
    expect(ann, "timeRegulationEnabled @0");
    bob->enableTimeConstrained();
    assert_throws(bob->enableTimeConstrained(), EnableTimeConstrainedPending, "not been delivered");
    expect(bob, "timeConstrainedEnabled @0");
}

STORY(regulation_starts_at_the_time_that_is_asked_for)
{
    assert_true(QUERY(bob, queryLBTS) == HUGE_VAL);
    assert_true(QUERY(bob, queryMinNextEventTime) == HUGE_VAL);
    assert_throws(ann->enableTimeRegulation(RTIfedTime(-1), RTIfedTime(1)), InvalidFederationTime, "-1");
    assert_throws(ann->enableTimeRegulation(RTIfedTime(1), RTIfedTime(-1)), InvalidLookahead, "-1");
    ann->enableTimeRegulation(RTIfedTime(10), RTIfedTime(2));
    assert_throws(ann->timeAdvanceRequest(RTIfedTime(11)), EnableTimeRegulationPending, "not been delivered");
    expect(ann, "timeRegulationEnabled @10");
    assert_true(QUERY(ann, queryFederateTime) == 10);
    bob->enableTimeConstrained();
    expect(bob, "timeConstrainedEnabled @0");
    AWAIT(QUERY(bob, queryLBTS) == 12);
    assert_throws(ann->enableTimeRegulation(RTIfedTime(0), RTIfedTime(1)), TimeRegulationAlreadyEnabled, "already");
    assert_throws(bob->enableTimeConstrained(), TimeConstrainedAlreadyEnabled, "already");
    assert_throws(ann->timeAdvanceRequest(RTIfedTime(9)), FederationTimeAlreadyPassed, "9");
    ann->disableTimeRegulation();
    assert_throws(ann->disableTimeRegulation(), TimeRegulationWasNotEnabled, "does not regulate");
    bob->timeAdvanceRequest(RTIfedTime(20));
    expect(bob, "timeAdvanceGrant @20");
    ann->enableTimeRegulation(RTIfedTime(15), RTIfedTime(1));
    expect(ann, "timeRegulationEnabled @20");
    bob->disableTimeConstrained();
    assert_throws(bob->disableTimeConstrained(), TimeConstrainedWasNotEnabled, "not time-constrained");
}

STORY(a_lookahead_can_be_changed_in_any_state)
{
    assert_true(QUERY(ann, queryLookahead) == 0);
    ann->modifyLookahead(RTIfedTime(3));
    assert_true(QUERY(ann, queryLookahead) == 3);
    assert_throws(ann->modifyLookahead(RTIfedTime(-1)), InvalidLookahead, "-1");
    manage_time();
    assert_true(QUERY(ann, queryLookahead) == 1);
    ann->modifyLookahead(RTIfedTime(2));
    assert_true(QUERY(ann, queryLookahead) == 2);
    ann->timeAdvanceRequest(RTIfedTime(1));
    assert_throws(ann->nextEventRequest(RTIfedTime(2)), TimeAdvanceAlreadyInProgress, "not been granted");
    ann->modifyLookahead(RTIfedTime(5));
    expect(ann, "timeAdvanceGrant @1");
    assert_true(QUERY(ann, queryLookahead) == 5);
    AWAIT(QUERY(bob, queryLBTS) == 6);
}

STORY(messages_come_in_time_stamp_order_with_their_times)
{
    RTI::ObjectHandle tug = share_tug();
    ann->publishInteractionClass(hail);
    bob->subscribeInteractionClass(hail);
    ann->updateAttributeValues(tug, values(position, "east"), RTIfedTime(9), "");
    expect(bob, "reflectAttributeValues tug Position=east");
    manage_time();
    assert_throws(ann->updateAttributeValues(tug, values(position, ""), RTIfedTime(0.5), ""), InvalidFederationTime,
                  "0.5");
    ann->sendInteraction(hail, parameters(hail_text, "ahoy"), RTIfedTime(3), "b");
    RTI::EventRetractionHandle event = ann->updateAttributeValues(tug, values(position, "north"), RTIfedTime(2.5), "a");
    ann->deleteObjectInstance(tug, RTIfedTime(4), "c");
    ann->timeAdvanceRequestAvailable(RTIfedTime(10));
    expect(ann, "timeAdvanceGrant @10");
    AWAIT(QUERY(bob, queryLBTS) == 11);
    assert_true(QUERY(bob, queryMinNextEventTime) == 2.5);
    bob->nextEventRequest(RTIfedTime(10));
    expect(bob, "reflectAttributeValues tug Position=north #a @2.5");
    expect(bob, "timeAdvanceGrant @2.5");
    assert_int_equal(bob.ordering, bob->getOrderingHandle("timestamp"));
    assert_int_equal(bob.event.sendingFederate, ann.handle);
    assert_int_equal(bob.event.theSerialNumber, event.theSerialNumber);
    bob->nextEventRequestAvailable(RTIfedTime(10));
    expect(bob, "receiveInteraction Hail Text=ahoy #b @3");
    expect(bob, "timeAdvanceGrant @3");
    bob->timeAdvanceRequestAvailable(RTIfedTime(11));
    expect(bob, "removeObjectInstance tug #c @4");
    expect(bob, "timeAdvanceGrant @11");
}

STORY(a_message_is_retracted_or_sent_in_receive_order)
{
    RTI::ObjectHandle tug = share_tug();
    manage_time();
    ann->publishInteractionClass(hail);
    bob->subscribeInteractionClass(hail);
    RTI::EventRetractionHandle event = ann->sendInteraction(hail, parameters(hail_text, "oops"), RTIfedTime(5), "");
    expect_silence();
    bob->flushQueueRequest(RTIfedTime(0));
    expect(bob, "receiveInteraction Hail Text=oops @5");
    expect(bob, "timeAdvanceGrant @0");
    bob->enableAsynchronousDelivery();
    assert_throws(bob->enableAsynchronousDelivery(), AsynchronousDeliveryAlreadyEnabled, "already");
    assert_throws(bob->retract(event), InvalidRetractionHandle, "");
    bob.event = {};
    ann->retract(event);
    expect(bob, "requestRetraction");
    assert_memory_equal(&bob.event, &event, sizeof event);
    assert_throws(ann->retract(event), InvalidRetractionHandle, "");

    RTI::OrderingHandle receive = ann->getOrderingHandle("receive");
    ann->changeAttributeOrderType(tug, attributes(position), receive);
    ann->changeInteractionOrderType(hail, receive);
    assert_throws(ann->changeInteractionOrderType(hail, 0), InvalidOrderingHandle, "0");
    ann->updateAttributeValues(tug, values(position, "north"), RTIfedTime(7), "");
    expect(bob, "reflectAttributeValues tug Position=north");
    assert_int_equal(bob.ordering, receive);
    bob->disableAsynchronousDelivery();
    assert_throws(bob->disableAsynchronousDelivery(), AsynchronousDeliveryAlreadyDisabled, "not enabled");
    ann->sendInteraction(hail, parameters(hail_text, "ahoy"), RTIfedTime(7), "");
    expect_silence();
    bob->timeAdvanceRequest(RTIfedTime(0.5));
    expect(bob, "receiveInteraction Hail Text=ahoy");
    expect(bob, "timeAdvanceGrant @0.5");
}

STORY_FROM_SCRATCH(integer_time_takes_whole_numbers_and_infinity)
{
    struct probe *creator = probe_connect(ann.settings);
    hy_module module = {HARBOUR_FED};
    assert_ok(hy_create_federation_with(creator->rti, federation, &module, 1, nullptr, HY_INTEGER64_TIME));
    probe_close(creator);
    ann.join();
    bob.join();
    assert_throws(ann->enableTimeRegulation(RTIfedTime(0), RTIfedTime(0.5)), InvalidLookahead, "HLAinteger64Time");
    manage_time();
    assert_throws(ann->timeAdvanceRequest(RTIfedTime(1.5)), InvalidFederationTime, "cannot be 1.5");
    assert_throws(ann->timeAdvanceRequest(RTIfedTime(1e19)), InvalidFederationTime, "cannot be 1e+19");
    ann->timeAdvanceRequest(RTIfedTime(7));
    expect(ann, "timeAdvanceGrant @7");
    AWAIT(QUERY(bob, queryLBTS) == 8);
    ann->timeAdvanceRequest(RTIfedTime(HUGE_VAL));
    expect(ann, "timeAdvanceGrant @inf");
}

static void expect_both(const char *line)
{
    expect(ann, line);
    expect(bob, line);
}

static void begin_saving(const char *label)
{
    expect_both(TEXT("initiateFederateSave %s", label));
    assert_throws(ann->federateSaveComplete(), SaveNotInitiated, "");
    assert_throws(ann->publishInteractionClass(hail), SaveInProgress, "being saved");
    ann->federateSaveBegun();
    bob->federateSaveBegun();
    ann->federateSaveComplete();
}

static void begin_restoring(const char *label)
{
    ann->requestFederationRestore(label);
    expect(ann, TEXT("requestFederationRestoreSucceeded %s", label));
    expect_both("federationRestoreBegun");
    expect(ann, TEXT("initiateFederateRestore %s %u", label, ann.handle));
    expect(bob, TEXT("initiateFederateRestore %s %u", label, bob.handle));
    assert_throws(ann->publishInteractionClass(hail), RestoreInProgress, "being restored");
}

STORY(saves_and_restores_can_fail)
{
    assert_throws(ann->federateSaveBegun(), SaveNotInitiated, "");
    assert_throws(ann->federateRestoreComplete(), RestoreNotRequested, "");
    ann->requestFederationSave("dawn");
    begin_saving("dawn");
    bob->federateSaveNotComplete();
    expect_both("federationNotSaved");
    ann->requestFederationRestore("dawn");
    assert_contains(ann.next().c_str(), "requestFederationRestoreFailed dawn no save");

    bob->enableTimeConstrained();
    expect(bob, "timeConstrainedEnabled @0");
    ann->requestFederationSave("noon", RTIfedTime(12));
    expect_silence();
    bob->timeAdvanceRequest(RTIfedTime(13));
    begin_saving("noon");
    bob->federateSaveComplete();
    expect_both("federationSaved");
    expect(bob, "timeAdvanceGrant @13");
    begin_restoring("noon");
    ann->federateRestoreComplete();
    bob->federateRestoreNotComplete();
    expect_both("federationNotRestored");
}

STORY(a_restore_brings_back_the_lookahead)
{
    ann->enableTimeRegulation(RTIfedTime(0), RTIfedTime(1));
    expect(ann, "timeRegulationEnabled @0");
    ann->requestFederationSave("dawn");
    begin_saving("dawn");
    bob->federateSaveComplete();
    expect_both("federationSaved");
    ann->modifyLookahead(RTIfedTime(3));
    begin_restoring("dawn");
    ann->federateRestoreComplete();
    bob->federateRestoreComplete();
    expect_both("federationRestored");
    ann->disableTimeRegulation();
    assert_true(QUERY(ann, queryLookahead) == 1);
}

STORY(a_token_finds_a_region_again_after_a_restore)
{
    RTI::DimensionHandle x = ann->getDimensionHandle("X", sea);
    RTI::Region *moved = ann->createRegion(sea, 1), *deleted = ann->createRegion(sea, 2);
    deleted->setRangeLowerBound(1, x, 10);
    deleted->setRangeUpperBound(1, x, 20);
    ann->notifyAboutRegionModification(*deleted);
    RTI::RegionToken token = ann->getRegionToken(deleted);
    assert_ptr_equal(ann->getRegion(token), deleted);
    ann->requestFederationSave("dawn");
    begin_saving("dawn");
    bob->federateSaveComplete();
    expect_both("federationSaved");

    ann->deleteRegion(deleted);
    assert_throws(ann->getRegion(token), RegionNotKnown, "token");
    moved->setRangeLowerBound(0, x, 5);
    ann->notifyAboutRegionModification(*moved);
    RTI::Region *later = ann->createRegion(sea, 1);
    begin_restoring("dawn");
    RTI::Region *found = ann->getRegion(token);
    ann->federateRestoreComplete();
    bob->federateRestoreComplete();
    expect_both("federationRestored");

    assert_int_equal(found->getSpaceHandle(), sea);
    assert_int_equal(found->getNumberOfExtents(), 2);
    assert_int_equal(found->getRangeUpperBound(0, x), MAX_EXTENT);
    assert_int_equal(found->getRangeLowerBound(1, x), 10);
    assert_int_equal(found->getRangeUpperBound(1, x), 20);
    assert_int_equal(moved->getRangeLowerBound(0, x), MIN_EXTENT);
    ann->subscribeInteractionClassWithRegion(flare, *found);
    assert_throws(ann->notifyAboutRegionModification(*later), RegionNotKnown, "restore");
}

STORY(a_negotiated_divestiture_needs_no_confirmation)
{
    RTI::ObjectHandle tug = share_tug();
    ann->negotiatedAttributeOwnershipDivestiture(tug, attributes(position, course), "take it");
    assert_throws(ann->negotiatedAttributeOwnershipDivestiture(tug, attributes(course), ""),
                  AttributeAlreadyBeingDivested, "Course");
    expect(bob, "requestAttributeOwnershipAssumption tug Position Course #take it");
    bob->attributeOwnershipAcquisition(tug, attributes(course), "");
    bob->cancelAttributeOwnershipAcquisition(tug, attributes(course));
    expect(bob, "confirmAttributeOwnershipAcquisitionCancellation tug Course");
    bob->attributeOwnershipAcquisitionIfAvailable(tug, attributes(position));
    expect(ann, "attributeOwnershipDivestitureNotification tug Position");
    expect(bob, "attributeOwnershipAcquisitionNotification tug Position");
    assert_false(ann->isAttributeOwnedByFederate(tug, position));
    ann->queryAttributeOwnership(tug, position);
    expect(ann, TEXT("informAttributeOwnership tug Position %u", bob.handle));

    ann->cancelNegotiatedAttributeOwnershipDivestiture(tug, attributes(course));
    assert_throws(ann->cancelNegotiatedAttributeOwnershipDivestiture(tug, attributes(course)),
                  AttributeDivestitureWasNotRequested, "Course");
    bob->attributeOwnershipAcquisitionIfAvailable(tug, attributes(course));
    expect(bob, "attributeOwnershipUnavailable tug Course");
    ann->unconditionalAttributeOwnershipDivestiture(tug, attributes(flag));
    expect(bob, "requestAttributeOwnershipAssumption tug Flag");
    bob->queryAttributeOwnership(tug, flag);
    expect(bob, "attributeIsNotOwned tug Flag");
}

static RTI::ULong release(RTI::ObjectHandle object, RTI::AttributeHandle attribute)
{
    std::unique_ptr<RTI::AttributeHandleSet> released(
        ann->attributeOwnershipReleaseResponse(object, attributes(attribute)));
    return released->size();
}

STORY(a_release_response_gives_what_is_still_wanted)
{
    RTI::ObjectHandle tug = share_tug();
    assert_throws(release(tug, flag), FederateWasNotAskedToReleaseAttribute, "nobody has asked");
    bob->attributeOwnershipAcquisition(tug, attributes(position, course, flag), "please");
    assert_throws(bob->attributeOwnershipAcquisitionIfAvailable(tug, attributes(flag)), AttributeAlreadyBeingAcquired,
                  "Flag");
    assert_throws(bob->publishObjectClass(ship, attributes(position)), OwnershipAcquisitionPending, "acquiring");
    assert_throws(bob->localDeleteObjectInstance(tug), FederateOwnsAttributes, "acquiring");
    expect(ann, "requestAttributeOwnershipRelease tug Position Course Flag #please");
    assert_int_equal(release(tug, position), 1);
    expect(bob, "attributeOwnershipAcquisitionNotification tug Position");
    assert_throws(bob->cancelAttributeOwnershipAcquisition(tug, attributes(position)), AttributeAlreadyOwned,
                  "Position");
    assert_throws(bob.resign(RTI::DELETE_OBJECTS), FederateOwnsAttributes, "tug");
    bob.resign(RTI::RELEASE_ATTRIBUTES);
    expect(ann, "requestAttributeOwnershipAssumption tug Position");
    assert_int_equal(release(tug, course), 0);
    assert_true(ann->isAttributeOwnedByFederate(tug, course));
}

STORY(the_rti_owns_the_attributes_of_its_instances)
{
    RTI::ObjectClassHandle manager = ann->getObjectClassHandle("HLAmanager.HLAfederation");
    RTI::AttributeHandle name = ann->getAttributeHandle("HLAfederationName", manager);
    ann->subscribeObjectClassAttributes(manager, attributes(name));
    expect(ann, "discoverObjectInstance HLAfederation HLAfederation");
    ann->queryAttributeOwnership(ann->getObjectInstanceHandle("HLAfederation"), name);
    expect(ann, "attributeOwnedByRTI HLAfederation HLAfederationName");
}
