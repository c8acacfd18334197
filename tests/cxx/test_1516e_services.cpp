// Every method of both ambassadors, on a real RTI and both wires. The behaviour tests cover the services themselves;
// these show that each argument and result arrives in its place.
#include "tests/cxx/federate_1516e.hpp"

using Time = HLAfloat64Time;

// In objects_1516e.cpp.
std::vector<CMUnitTest> object_tests();

// The first test, so that it sees no other's federation.
TEST(federations_are_created_listed_joined_and_destroyed)
{
    Federate ann;
    ann.connect();
    ann->createFederationExecution(L"one", CHART);
    ann->listFederationExecutions();
    ann.expect("reportFederationExecutions", FederationExecutionInformationVector{{L"one", L"HLAfloat64Time"}});
    ann->destroyFederationExecution(L"one");

    ann->createFederationExecutionWithMIM(L"two", {CHART}, L"tests/data/fom/small_mim.xml", L"HLAinteger64Time");
    ann->listFederationExecutions();
    ann.expect("reportFederationExecutions", FederationExecutionInformationVector{{L"two", L"HLAinteger64Time"}});
    FederateHandle handle = ann->joinFederationExecution(L"type", L"two", std::vector<std::wstring>{CONVEYED});
    assert_true(ann->getFederateHandle(ann->getFederateName(handle)) == handle);
    assert_wide_equal(ann->getTransportationName(ann->getTransportationType(L"Courier")), L"Courier");
    assert_wide_equal(ann->getTransportationName(ann->getTransportationType(L"Bottle")), L"Bottle");
    assert_wide_equal(ann->getTimeFactory()->getName(), L"HLAinteger64Time");

    ann->setAutomaticResignDirective(DELETE_OBJECTS_THEN_DIVEST);
    assert_int_equal(ann->getAutomaticResignDirective(), DELETE_OBJECTS_THEN_DIVEST);
    ann->resignFederationExecution(NO_ACTION);
    ann->destroyFederationExecution(L"two");
    ann->disconnect();
    assert_refused(NotConnected, L"not connected", ann->listFederationExecutions());
}

TEST(a_synchronization_point_has_its_set_and_its_failures)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    ann->registerFederationSynchronizationPoint(L"alone", tag(), {bob.handle});
    ann.expect("synchronizationPointRegistrationSucceeded", L"alone");
    ann->registerFederationSynchronizationPoint(L"alone", tag());
    ann.expect("synchronizationPointRegistrationFailed", L"alone", SYNCHRONIZATION_POINT_LABEL_NOT_UNIQUE);
    bob.expect("announceSynchronizationPoint", L"alone", tag());
    bob->synchronizationPointAchieved(L"alone", false);
    bob.expect("federationSynchronized", L"alone", FederateHandleSet{bob.handle});
    pair.synchronize();
}

static void begin_save(Pair &pair, const wchar_t *label)
{
    pair.ann->requestFederationSave(label);
    pair.expect_both("initiateFederateSave", label);
    pair.ann->federateSaveBegun();
    pair.bob->federateSaveBegun();
}

static void begin_restore(Pair &pair)
{
    pair.ann->requestFederationRestore(L"good");
    pair.ann.expect("requestFederationRestoreSucceeded", L"good");
    pair.expect_both("federationRestoreBegun");
    pair.ann.expect("initiateFederateRestore", L"good", L"Ann", pair.ann.handle);
    pair.bob.expect("initiateFederateRestore", L"good", L"Bob", pair.bob.handle);
}

TEST(saves_and_restores_succeed_fail_and_are_aborted)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    begin_save(pair, L"good");
    ann->federateSaveComplete();
    ann->queryFederationSaveStatus();
    ann.expect("federationSaveStatusResponse",
               FederateHandleSaveStatusPairVector{{ann.handle, FEDERATE_WAITING_FOR_FEDERATION_TO_SAVE},
                                                  {bob.handle, FEDERATE_SAVING}});
    bob->federateSaveComplete();
    pair.expect_both("federationSaved");
    begin_save(pair, L"bad");
    ann->federateSaveComplete();
    bob->federateSaveNotComplete();
    pair.expect_both("federationNotSaved", FEDERATE_REPORTED_FAILURE_DURING_SAVE);
    begin_save(pair, L"aborted");
    ann->abortFederationSave();
    pair.expect_both("federationNotSaved", SAVE_ABORTED);

    ann->requestFederationRestore(L"bad");
    ann.expect("requestFederationRestoreFailed", L"bad");
    begin_restore(pair);
    ann->federateRestoreComplete();
    bob->federateRestoreNotComplete();
    pair.expect_both("federationNotRestored", FEDERATE_REPORTED_FAILURE_DURING_RESTORE);
    begin_restore(pair);
    ann->abortFederationRestore();
    pair.expect_both("federationNotRestored", RESTORE_ABORTED);
    begin_restore(pair);
    ann->federateRestoreComplete();
    ann->queryFederationRestoreStatus();
    ann.expect("federationRestoreStatusResponse",
               FederateRestoreStatusVector{{ann.handle, ann.handle, FEDERATE_WAITING_FOR_FEDERATION_TO_RESTORE},
                                           {bob.handle, bob.handle, FEDERATE_RESTORING}});
    bob->federateRestoreComplete();
    pair.expect_both("federationRestored");
}

TEST(a_timed_save_brings_its_time)
{
    Pair pair;
    pair.manage_time();
    pair.ann->requestFederationSave(L"later", Time(5));
    pair.ann->timeAdvanceRequest(Time(10));
    pair.ann.expect("timeAdvanceGrant", Time(10));
    pair.bob->timeAdvanceRequest(Time(10));
    pair.bob.expect("initiateFederateSave", L"later", Time(5));
}

TEST(declarations_cause_advisories_unless_they_are_passive)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    ann->enableObjectClassRelevanceAdvisorySwitch();
    ann->enableInteractionRelevanceAdvisorySwitch();
    ann->publishObjectClassAttributes(ann.ship, {ann.position, ann.flag});
    ann->publishInteractionClass(ann.flare);
    bob->subscribeObjectClassAttributes(bob.ship, {bob.position}, false);
    bob->subscribeInteractionClass(bob.flare, false);
    pair.synchronize();

    bob->subscribeObjectClassAttributes(bob.ship, {bob.flag});
    ann.expect("startRegistrationForObjectClass", ann.ship);
    bob->unsubscribeObjectClassAttributes(bob.ship, {bob.flag});
    ann.expect("stopRegistrationForObjectClass", ann.ship);
    bob->subscribeInteractionClass(bob.flare);
    ann.expect("turnInteractionsOn", ann.flare);
    bob->unsubscribeInteractionClass(bob.flare);
    ann.expect("turnInteractionsOff", ann.flare);

    ann->disableObjectClassRelevanceAdvisorySwitch();
    ann->disableInteractionRelevanceAdvisorySwitch();
    bob->subscribeObjectClassAttributes(bob.ship, {bob.flag});
    bob->subscribeInteractionClass(bob.flare);
    bob->unsubscribeObjectClass(bob.ship);
    ObjectInstanceHandle ship = ann->registerObjectInstance(ann.ship);
    pair.synchronize();

    ann->unpublishObjectClassAttributes(ann.ship, {ann.flag});
    assert_false(ann->isAttributeOwnedByFederate(ship, ann.flag));
    assert_true(ann->isAttributeOwnedByFederate(ship, ann.position));
    ann->unpublishObjectClass(ann.ship);
    assert_refused(ObjectClassNotPublished, L"Ship", ann->registerObjectInstance(ann.ship));
    ann->unpublishInteractionClass(ann.flare);
    assert_refused(InteractionClassNotPublished, L"Flare", ann->sendInteraction(ann.flare, {}, tag()));
}

TEST(names_and_handles_are_looked_up)
{
    Pair pair;
    Federate &ann = pair.ann, &bob = pair.bob;
    DimensionHandle vast = ann->getDimensionHandle(L"Vast");
    assert_wide_equal(ann->getObjectClassName(ann.ship), L"HLAobjectRoot.Ship");
    assert_wide_equal(ann->getAttributeName(ann.ship, ann.flag), L"Flag");
    assert_wide_equal(ann->getInteractionClassName(ann.flare), L"HLAinteractionRoot.Flare");
    assert_wide_equal(ann->getParameterName(ann.flare, ann.text), L"Text");
    assert_wide_equal(ann->getDimensionName(ann.y), L"Y");
    assert_wide_equal(line_of(ann->getOrderName(RECEIVE), ann->getOrderName(TIMESTAMP)), L" Receive TimeStamp");
    assert_true(ann->getOrderType(L"Receive") == RECEIVE && ann->getOrderType(L"TimeStamp") == TIMESTAMP);
    assert_int_equal(ann->getTransportationType(L"HLAreliable"), RELIABLE);
    assert_wide_equal(ann->getTransportationName(BEST_EFFORT), L"HLAbestEffort");
    assert_int_equal(ann->getDimensionUpperBound(vast), 1UL << 63);
    assert_true(ann->getAvailableDimensionsForClassAttribute(ann.ship, ann.wake) == DimensionHandleSet{ann.x});
    assert_true(ann->getAvailableDimensionsForInteractionClass(ann.flare) == DimensionHandleSet({ann.x, ann.y, vast}));
    assert_int_equal(ann->normalizeFederateHandle(bob.handle), bob->normalizeFederateHandle(bob.handle));
    assert_int_not_equal(ann->normalizeFederateHandle(ann.handle), ann->normalizeFederateHandle(bob.handle));
    for (int group = FEDERATION_MANAGEMENT; group <= SUPPORT_SERVICES; group++)
        assert_int_equal(ann->normalizeServiceGroup(ServiceGroup(group)), group);

    assert_true(bob->decodeFederateHandle(ann.handle.encode()) == ann.handle);
    assert_true(bob->decodeObjectClassHandle(ann.ship.encode()) == bob.ship);
    assert_true(bob->decodeAttributeHandle(ann.flag.encode()) == bob.flag);
    assert_true(bob->decodeInteractionClassHandle(ann.flare.encode()) == bob.flare);
    assert_true(bob->decodeParameterHandle(ann.text.encode()) == bob.text);
    assert_true(bob->decodeDimensionHandle(ann.y.encode()) == bob.y);
}

// A call's reply comes after the callbacks of earlier calls.
TEST(evoking_delivers_one_or_many_unless_callbacks_are_disabled)
{
    Pair pair;
    Federate &ann = pair.ann;
    int delivered = 0;
    std::function<void()> count = [&] {
        delivered++;
        ann.in_next_callback(count);
    };
    ann.in_next_callback(count);
    for (const wchar_t *name : {L"a", L"b", L"c"})
        ann->reserveObjectInstanceName(name);
    ann->getFederateHandle(L"Bob");
    ann->disableCallbacks();
    assert_false(ann->evokeMultipleCallbacks(0, 60));
    ann->enableCallbacks();
    assert_true(ann->evokeCallback(60));
    assert_int_equal(delivered, 1);
    assert_false(ann->evokeMultipleCallbacks(0, 60));
    assert_int_equal(delivered, 3);
}

static int start(const char *wire)
{
    use_settings(one_rti_start(wire, nullptr));
    return 0;
}

TEST(a_lost_connection_is_reported_and_made_again)
{
    use_settings(one_rti_start("stream", "1"));
    Pair pair({CHART}, L"", HLA_IMMEDIATE);
    Federate &ann = pair.ann, unaware;
    unaware.connect();
    ann.in_next_callback([&] { assert_refused(CallNotAllowedFromWithinCallback, L"connect", ann.connect()); });
    one_rti_kill();
    check_message(ann.next_line(), L"connectionLost ", __FILE__, __LINE__);
    assert_refused(NotConnected, L"not connected", ann->getFederateHandle(L"Bob"));
    assert_refused(RTIinternalError, L"NotConnected", ann->evokeCallback(0));
    assert_refused(NotConnected, L"listFederationExecutions", unaware->listFederationExecutions());
    assert_refused(NotConnected, L"getFederateHandle", pair.bob->getFederateHandle(L"Ann"));
    assert_int_equal(one_rti_stop(), 0);

    start("stream");
    for (Federate *federate : {&ann, &unaware}) {
        federate->connect();
        (*federate)->listFederationExecutions();
        federate->expect("reportFederationExecutions", FederationExecutionInformationVector());
    }
    pair.bob.connect(HLA_IMMEDIATE);
    pair.bob->disconnect();
}

TEST(every_method_has_been_exercised)
{
    assert_string_equal(unexercised_methods().c_str(), "");
}

static int stop(void **)
{
    return one_rti_stop();
}

static int run_services(const char *wire, CMFixtureFunction setup)
{
    std::vector<CMUnitTest> tests = {
        cmocka_unit_test(federations_are_created_listed_joined_and_destroyed),
        cmocka_unit_test(a_synchronization_point_has_its_set_and_its_failures),
        cmocka_unit_test(saves_and_restores_succeed_fail_and_are_aborted),
        cmocka_unit_test(a_timed_save_brings_its_time),
        cmocka_unit_test(declarations_cause_advisories_unless_they_are_passive),
        cmocka_unit_test(names_and_handles_are_looked_up),
        cmocka_unit_test(evoking_delivers_one_or_many_unless_callbacks_are_disabled),
    };
    for (const CMUnitTest &test : object_tests())
        tests.push_back(test);
    return _cmocka_run_group_tests(wire, tests.data(), tests.size(), setup, stop);
}

int main()
{
    const CMUnitTest last[] = {
        cmocka_unit_test_teardown(a_lost_connection_is_reported_and_made_again, stop),
        cmocka_unit_test(every_method_has_been_exercised),
    };
    int failed = run_services("stream", [](void **) { return start("stream"); });
    failed += run_services("soap", [](void **) { return start("soap"); });
    return failed + cmocka_run_group_tests(last, nullptr, nullptr);
}
