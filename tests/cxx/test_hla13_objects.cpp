// HLA 1.3: connecting, federations, names, declarations and objects.
#include <sys/resource.h>

#include <cmath>
#include <csignal>
#include <stdexcept>

#include "NullFederateAmbassador.hh"
#include "tests/cxx/hla13_cast.hpp"

STORY_FROM_SCRATCH(an_ambassador_connects_when_it_must_and_again_after_a_loss)
{
    RTI::RTIambassador idle;
    assert_false(idle.tick());
    assert_false(idle.tick(0.001, 0.001));
    assert_throws(idle.getObjectClassHandle("Ship"), FederateNotExecutionMember, "not joined");
    ann.settings = "wire=pigeon";
    assert_throws(ann->createFederationExecution(federation, HARBOUR_FED), RTIinternalError, "pigeon");

    struct deployment *other = deployment_new(nullptr, "1");
    deployment_start(other, "up");
    ann.settings = deployment_settings(other, nullptr);
    ann->createFederationExecution(federation, HARBOUR_FED);
    ann.join();
    deployment_signal(other, "up", SIGKILL);
    assert_throws(ann.next(), RTIinternalError, "the connection is over");
    assert_throws(ann->enableTimeConstrained(), RTIinternalError, "the connection is over");
    deployment_free(other);

    ann.handle = 0;
    ann.settings = TEXT("index=%s;wire=soap", deployment->index);
    ann->createFederationExecution(federation, HARBOUR_FED);
    ann.join();
}

STORY_FROM_SCRATCH(federations_are_created_joined_and_destroyed)
{
    NullFederateAmbassador deaf;
    assert_throws(ann->createFederationExecution(federation, "absent.fed"), CouldNotOpenFED, "absent.fed");
    assert_throws(ann->createFederationExecution(federation, "Makefile"), ErrorReadingFED, "Makefile");
    assert_throws(ann->createFederationExecution(nullptr, HARBOUR_FED), RTIinternalError, "NULL");
    assert_throws(ann.join(), FederationExecutionDoesNotExist, federation);
    ann->createFederationExecution(federation, HARBOUR_FED);
    assert_throws(bob->createFederationExecution(federation, HARBOUR_FED), FederationExecutionAlreadyExists,
                  federation);
    assert_throws(ann->joinFederationExecution("boat", federation, nullptr), RTIinternalError, "ambassador is NULL");
    ann.join();
    bob.join();
    assert_int_not_equal(ann.handle, bob.handle);
    assert_throws(ann->joinFederationExecution("boat", federation, &deaf), FederateAlreadyExecutionMember, federation);
    expect_silence();

    RTI::RTIambassador copy(ann.rti), assigned;
    assigned = copy;
    assert_int_equal(assigned.getObjectClassHandle("Ship"), ann->getObjectClassHandle("Ship"));
    assert_throws(ann->destroyFederationExecution(federation), FederatesCurrentlyJoined, federation);
    assert_throws(ann.resign(RTI::ResignAction(0)), InvalidResignAction, "0 is not");
    ann.resign(RTI::NO_ACTION);
    bob.resign();
    assert_throws(ann.resign(), FederateNotExecutionMember, "joined");
    ann->destroyFederationExecution(federation);
    assert_throws(ann.join(), FederationExecutionDoesNotExist, federation);
}

STORY(synchronization_points_are_announced_and_reached)
{
    ann->registerFederationSynchronizationPoint("ready", "steady");
    expect(ann, "synchronizationPointRegistrationSucceeded ready");
    expect(ann, "announceSynchronizationPoint ready #steady");
    expect(bob, "announceSynchronizationPoint ready #steady");
    bob->registerFederationSynchronizationPoint("ready", nullptr);
    expect(bob, "synchronizationPointRegistrationFailed ready");
    assert_throws(ann->synchronizationPointAchieved("go"), SynchronizationPointLabelWasNotAnnounced, "go");
    ann->synchronizationPointAchieved("ready");
    bob->synchronizationPointAchieved("ready");
    expect(ann, "federationSynchronized ready");
    expect(bob, "federationSynchronized ready");
}

STORY(names_are_those_of_the_fed_file_in_any_case)
{
    RTI::Handle root = ann->getObjectClassHandle("objectRoot"), tug = ann->getObjectClassHandle("Tug");
    assert_int_equal(ann->getObjectClassHandle("ObjectRoot.SHIP"), ship);
    assert_string_equal(owned(ann->getObjectClassName(root)), "ObjectRoot");
    assert_string_equal(owned(ann->getObjectClassName(tug)), "ObjectRoot.Ship.Tug");
    assert_int_equal(ann->getAttributeHandle("position", tug), position);
    assert_string_equal(owned(ann->getAttributeName(ann->getAttributeHandle("privilegeToDelete", tug), root)),
                        "privilegeToDelete");
    assert_int_equal(ann->getInteractionClassHandle("interactionroot.hail"), hail);
    assert_string_equal(owned(ann->getInteractionClassName(hail)), "InteractionRoot.Hail");
    assert_int_equal(ann->getParameterHandle("TEXT", hail), hail_text);
    assert_string_equal(owned(ann->getTransportationName(ann->getTransportationHandle("Reliable"))), "reliable");
    assert_string_equal(owned(ann->getTransportationName(ann->getTransportationHandle("best_effort"))), "best_effort");
    assert_string_equal(owned(ann->getOrderingName(ann->getOrderingHandle("TIMESTAMP"))), "timestamp");
    assert_string_equal(owned(ann->getOrderingName(ann->getOrderingHandle("receive"))), "receive");

    assert_throws(ann->getObjectClassHandle("Wreck"), NameNotFound, "more than one object class is called 'Wreck'");
    assert_throws(ann->getObjectClassHandle("Raft"), NameNotFound, "'Raft'");
    assert_throws(ann->getObjectClassHandle(nullptr), RTIinternalError, "NULL");
    assert_throws(ann->getAttributeHandle("Load", ship), NameNotFound, "Ship has no attribute called 'Load'");
    assert_throws(ann->getAttributeHandle("Load", 9999), ObjectClassNotDefined, "9999");
    assert_throws(ann->getObjectClassName(0), ObjectClassNotDefined, "handle 0");
    assert_throws(ann->getAttributeName(9999, ship), AttributeNotDefined, "9999");
    assert_throws(ann->getParameterHandle("Text", 9999), InteractionClassNotDefined, "9999");
    assert_throws(ann->getParameterName(flare_text, hail), InteractionParameterNotDefined, "Hail");
    assert_throws(ann->getTransportationHandle("post"), NameNotFound, "'post'");
    assert_throws(ann->getTransportationName(9), InvalidTransportationHandle, "9");
    assert_throws(ann->getOrderingHandle("causal"), NameNotFound, "'causal'");
    assert_throws(ann->getOrderingName(3), InvalidOrderingHandle, "3");
}

STORY(an_instance_holds_its_name_until_it_is_deleted)
{
    RTI::ObjectHandle tug = share_tug();
    assert_int_equal(bob->getObjectInstanceHandle("tug"), tug);
    assert_throws(bob->getObjectInstanceHandle("TUG"), ObjectNotKnown, "TUG");
    assert_throws(ann->registerObjectInstance(ship, "tug"), ObjectAlreadyRegistered, "'tug'");
    assert_throws(bob->registerObjectInstance(ship, "tug"), ObjectAlreadyRegistered, "'tug'");
    assert_throws(bob->registerObjectInstance(ship, "HLAobject7"), ObjectAlreadyRegistered, "belong to the RTI");
    assert_throws(bob->deleteObjectInstance(tug, ""), DeletePrivilegeNotHeld, "tug");
    ann->deleteObjectInstance(tug, "sunk");
    expect(bob, "removeObjectInstance tug #sunk");
    assert_int_not_equal(bob->registerObjectInstance(ship, "tug"), tug);
    expect(ann, "discoverObjectInstance tug Ship");
    bob->registerObjectInstance(ship, "HLA_tug");
    expect(ann, "discoverObjectInstance HLA_tug Ship");
    RTI::ObjectHandle nameless = bob->registerObjectInstance(ship);
    expect(ann, TEXT("discoverObjectInstance %s Ship", owned(bob->getObjectInstanceName(nameless))));
}

STORY(declarations_replace_those_before)
{
    RTI::ObjectHandle tug = share_tug();
    RTI::AttributeHandleValuePairSet &both = values(position, "north");
    both.add(flag, "red", 3);
    bob->subscribeObjectClassAttributes(ship, attributes(flag));
    assert_throws(bob->subscribeObjectClassAttributes(ship, attributes(position, 9999)), AttributeNotDefined, "9999");
    ann->updateAttributeValues(tug, both, nullptr);
    expect(bob, "reflectAttributeValues tug Flag=red");
    bob->subscribeObjectClassAttributes(ship, attributes());
    assert_throws(bob->unsubscribeObjectClass(ship), ObjectClassNotSubscribed, "does not subscribe");
    ann->updateAttributeValues(tug, both, nullptr);

    assert_throws(ann->publishObjectClass(ship, attributes(9999)), AttributeNotDefined, "9999");
    assert_true(ann->isAttributeOwnedByFederate(tug, position));
    ann->publishObjectClass(ship, attributes(flag));
    expect(bob, "requestAttributeOwnershipAssumption tug Position Course");
    assert_throws(ann->updateAttributeValues(tug, both, ""), AttributeNotOwned, "Position");
    assert_true(ann->isAttributeOwnedByFederate(tug, flag));
    assert_true(ann->isAttributeOwnedByFederate(tug, ann->getAttributeHandle("privilegeToDelete", ship)));
    bob->unpublishObjectClass(ship);
    ann->publishObjectClass(ship, attributes());
    assert_false(ann->isAttributeOwnedByFederate(tug, flag));
    assert_throws(ann->unpublishObjectClass(ship), ObjectClassNotPublished, "does not publish");
    assert_throws(ann->unpublishObjectClass(9999), ObjectClassNotDefined, "9999");
    assert_throws(ann->registerObjectInstance(ship, "raft"), ObjectClassNotPublished, "Ship");
}

STORY(interactions_follow_their_declarations)
{
    assert_throws(ann->unpublishInteractionClass(hail), InteractionClassNotPublished, "does not publish");
    assert_throws(bob->unsubscribeInteractionClass(hail), InteractionClassNotSubscribed, "does not subscribe");
    assert_throws(bob->unsubscribeInteractionClass(9999), InteractionClassNotDefined, "9999");
    ann->publishInteractionClass(hail);
    bob->subscribeInteractionClass(hail);
    ann->sendInteraction(hail, parameters(hail_text, "ahoy"), "loud");
    expect(bob, "receiveInteraction Hail Text=ahoy #loud");
    assert_throws(ann->sendInteraction(hail, parameters(flare_text, ""), ""), InteractionParameterNotDefined, "Hail");
    bob->unsubscribeInteractionClass(hail);
    ann->sendInteraction(hail, parameters(hail_text, "unheard"), "");
    ann->unpublishInteractionClass(hail);
    assert_throws(ann->sendInteraction(hail, parameters(hail_text, ""), ""), InteractionClassNotPublished, "Hail");
}

STORY(a_change_of_transportation_takes_effect_at_once)
{
    RTI::ObjectHandle tug = share_tug();
    ann->publishInteractionClass(hail);
    bob->subscribeInteractionClass(hail);
    for (const char *name : {"best_effort", "reliable"}) {
        RTI::TransportationHandle transportation = ann->getTransportationHandle(name);
        ann->changeAttributeTransportationType(tug, attributes(flag), transportation);
        ann->updateAttributeValues(tug, values(flag, "red"), "");
        expect(bob, "reflectAttributeValues tug Flag=red");
        assert_int_equal(bob.transportation, transportation);
        ann->changeInteractionTransportationType(hail, transportation);
        ann->sendInteraction(hail, parameters(hail_text, "ahoy"), "");
        expect(bob, "receiveInteraction Hail Text=ahoy");
        assert_int_equal(bob.transportation, transportation);
    }
    assert_throws(ann->changeInteractionTransportationType(hail, 9), InvalidTransportationHandle, "9");
    assert_throws(ann->changeAttributeTransportationType(tug, attributes(flag), 9), InvalidTransportationHandle, "9");
    assert_throws(bob->changeAttributeTransportationType(tug, attributes(flag), 1), AttributeNotOwned, "Flag");
}

STORY(values_are_asked_for_and_instances_forgotten)
{
    RTI::ObjectHandle tug = share_tug();
    bob->requestObjectAttributeValueUpdate(tug, attributes(flag));
    expect(ann, "provideAttributeValueUpdate tug Flag");
    bob->requestClassAttributeValueUpdate(ship, attributes(course));
    expect(ann, "provideAttributeValueUpdate tug Course");
    assert_throws(ann->localDeleteObjectInstance(tug), FederateOwnsAttributes, "tug");
    bob->localDeleteObjectInstance(tug);
    assert_throws(bob->getObjectClass(tug), ObjectNotKnown, "");
    ann->updateAttributeValues(tug, values(flag, "red"), "");
    expect(bob, "discoverObjectInstance tug Ship");
    expect(bob, "reflectAttributeValues tug Flag=red");
}

STORY(class_and_interaction_advisories_are_on_at_first)
{
    ann.resign();
    ann.join(true);
    ann->publishInteractionClass(hail);
    bob->subscribeInteractionClass(hail, RTI::RTI_FALSE);
    ann->publishObjectClass(ship, attributes(flag));
    bob->subscribeObjectClassAttributes(ship, attributes(flag), RTI::RTI_FALSE);
    expect_silence();
    bob->subscribeInteractionClass(hail);
    expect(ann, "turnInteractionsOn Hail");
    bob->subscribeObjectClassAttributes(ship, attributes(flag));
    expect(ann, "startRegistrationForObjectClass Ship");
    ann->registerObjectInstance(ship, "tug");
    expect(bob, "discoverObjectInstance tug Ship");
    ann->disableClassRelevanceAdvisorySwitch();
    ann->disableInteractionRelevanceAdvisorySwitch();
    bob->unsubscribeInteractionClass(hail);
    bob->unsubscribeObjectClass(ship);
    expect_silence();
    ann->enableClassRelevanceAdvisorySwitch();
    ann->enableClassRelevanceAdvisorySwitch();
    expect(ann, "stopRegistrationForObjectClass Ship");
    ann->enableInteractionRelevanceAdvisorySwitch();
    expect(ann, "turnInteractionsOff Hail");
}

STORY(attribute_advisories_come_while_they_are_switched_on)
{
    share_tug();
    ann->enableAttributeRelevanceAdvisorySwitch();
    expect(ann, "turnUpdatesOnForObjectInstance tug Position Course Flag");
    bob->enableAttributeScopeAdvisorySwitch();
    expect(bob, "attributesInScope tug Position Course Flag");
    bob->subscribeObjectClassAttributes(ship, attributes(position, course));
    expect(ann, "turnUpdatesOffForObjectInstance tug Flag");
    expect(bob, "attributesOutOfScope tug Flag");
    ann->disableAttributeRelevanceAdvisorySwitch();
    bob->disableAttributeScopeAdvisorySwitch();
    bob->subscribeObjectClassAttributes(ship, attributes(flag));
}

STORY(an_exception_in_a_callback_ends_only_that_tick)
{
    RTI::ObjectHandle tug = share_tug();
    bob.on_callback = [](Federate &) { throw RTI::FederateInternalError("no such flag"); };
    ann->updateAttributeValues(tug, values(flag, "pink"), "");
    assert_throws(bob.next(), RTIinternalError, "reflectAttributeValues threw FederateInternalError: no such flag");
    expect(bob, "reflectAttributeValues tug Flag=pink");
    bob.on_callback = [](Federate &) { throw std::runtime_error("disk full"); };
    ann->updateAttributeValues(tug, values(flag, "blue"), "");
    assert_throws(bob.next(), RTIinternalError, "disk full");
    expect(bob, "reflectAttributeValues tug Flag=blue");
    bob.on_callback = [](Federate &self) { self->tick(); };
    ann->updateAttributeValues(tug, values(flag, "red"), "");
    assert_throws(bob.next(), RTIinternalError, "ConcurrentAccessAttempted");
    expect(bob, "reflectAttributeValues tug Flag=red");
    bob.on_callback = nullptr;
}

STORY(a_tick_can_wait_for_one_callback)
{
    ann->registerFederationSynchronizationPoint("ready", "");
    ann->tick(HUGE_VAL, 0);
    assert_int_equal(ann.lines.size(), 1);
    ann->tick2();
    assert_int_equal(ann.lines.size(), 2);
    expect(ann, "synchronizationPointRegistrationSucceeded ready");
    expect(ann, "announceSynchronizationPoint ready");
    expect(bob, "announceSynchronizationPoint ready");
}

STORY(a_callback_may_delete_its_ambassador)
{
    struct Quitter : NullFederateAmbassador {
        void announceSynchronizationPoint(const char *, const char *) override
        {
            delete rti;
            rti = nullptr;
        }
        RTI::RTIambassador *rti = new RTI::RTIambassador;
    } quitter;
    setenv("HALYARD_SETTINGS", ann.settings, 1);
    quitter.rti->joinFederationExecution("quitter", federation, &quitter);
    ann->registerFederationSynchronizationPoint("ready", "");
    while (quitter.rti)
        quitter.rti->tick();
    expect(ann, "synchronizationPointRegistrationSucceeded ready");
    for (Federate *federate : {&ann, &bob}) {
        expect(*federate, "announceSynchronizationPoint ready");
        (*federate)->synchronizationPointAchieved("ready");
    }
    expect(ann, "federationSynchronized ready"); // so the third has been dropped
    expect(bob, "federationSynchronized ready");
}

// Sleeping is counted, and not timed.
STORY(a_federate_that_only_ticks_sleeps)
{
    rusage before, now;
    getrusage(RUSAGE_THREAD, &before);
    for (int i = 0; i < 100; i++)
        assert_false(ann.rti.tick());
    getrusage(RUSAGE_THREAD, &now);
    assert_true(now.ru_nvcsw - before.ru_nvcsw >= 10);

    double start = fixture_seconds();
    assert_false(ann->tick(0.02, 1));
    assert_true(fixture_seconds() - start >= 0.02);
}
