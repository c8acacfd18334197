// Bad input, callbacks that throw or call back, the two callback models, and memory.
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <thread>

#include "tests/cxx/federate_1516e.hpp"

static thread_local long allocations;
static thread_local size_t refused_size = SIZE_MAX; // and any above

void *operator new(size_t size)
{
    allocations++;
    if (void *memory = size < refused_size ? std::malloc(size ? size : 1) : nullptr)
        return memory;
    throw std::bad_alloc();
}

void operator delete(void *memory) noexcept
{
    std::free(memory);
}

// ---- Bad input

TEST(an_ambassador_that_is_not_connected_throws_only_what_the_standard_lists)
{
    Federate ann;
    ann->disconnect();
    assert_refused(NotConnected, L"resignFederationExecution: the ambassador is not connected",
                   ann->resignFederationExecution(NO_ACTION));
    assert_refused(NotConnected, L"not connected", ann->getTimeFactory());
    assert_refused(NotConnected, L"not connected", ann->decodeFederateHandle(FederateHandle().encode()));
    assert_refused(RTIinternalError, L"evokeCallback: NotConnected", ann->evokeCallback(0));
    assert_refused(RTIinternalError, L"enableCallbacks: NotConnected", ann->enableCallbacks());
    assert_refused(InvalidLocalSettingsDesignator, L"colour", ann->connect(ann, HLA_EVOKED, L"colour=red"));

    ann.connect();
    assert_refused(AlreadyConnected, L"connected already", ann.connect());
    assert_refused(FederateNotExecutionMember, L"not joined", ann->getTimeFactory());
    assert_refused(FederateNotExecutionMember, L"not joined", ann->decodeRegionHandle(RegionHandle().encode()));
    assert_refused(RTIinternalError, L"not a number", ann->evokeCallback(NAN));
    assert_refused(CouldNotOpenFDD, L"no/such.xml", ann->createFederationExecution(L"none", L"no/such.xml"));
    assert_refused(CouldNotOpenMIM, L"no/mim.xml",
                   ann->createFederationExecutionWithMIM(L"none", {CHART}, L"no/mim.xml"));
    assert_refused(CouldNotCreateLogicalTimeFactory, L"'Sundial'",
                   ann->createFederationExecution(L"none", CHART, L"Sundial"));
    assert_refused(FederationExecutionDoesNotExist, L"none", ann->joinFederationExecution(L"type", L"none"));
}

TEST(bad_handles_and_enumerations_are_refused)
{
    Pair pair;
    Federate &ann = pair.ann;
    assert_refused(FederateIsExecutionMember, L"disconnect", ann->disconnect());
    assert_refused(InvalidObjectClassHandle, L"0", ann->getObjectClassName({}));
    assert_refused(AttributeNotDefined, L"0", ann->publishObjectClassAttributes(ann.ship, {AttributeHandle()}));
    assert_refused(ObjectInstanceNotKnown, L"0", ann->updateAttributeValues({}, {}, {}));
    assert_refused(InvalidOrderType, L"0 is no OrderType", ann->getOrderName(OrderType(0)));
    assert_refused(RTIinternalError, L"InvalidOrderType: 3", ann->changeInteractionOrderType(ann.flare, OrderType(3)));
    assert_refused(InvalidTransportationType, L"9", ann->getTransportationName(TransportationType(9)));
    assert_refused(InvalidResignAction, L"7", ann->resignFederationExecution(ResignAction(7)));
    assert_refused(InvalidServiceGroup, L"7", ann->normalizeServiceGroup(ServiceGroup(7)));
    assert_refused(NameSetWasEmpty, L"reserveMultiple", ann->reserveMultipleObjectInstanceName({}));
    assert_refused(InvalidRangeBound, L"setRangeBounds",
                   ann->setRangeBounds(ann->createRegion({ann.x}), ann.x, RangeBounds(9, 3)));
}

TEST(a_handle_is_a_value_with_the_mims_encoding)
{
    Pair pair;
    Federate &ann = pair.ann;
    const char encoded[] = "\0\0\0\x08\x81\x02\x03\x04\x05\x06\x07\x08";
    RegionHandle high = ann->decodeRegionHandle({encoded, 12}), none;
    RegionHandle low = ann->decodeRegionHandle({"\0\0\0\0\0\0\0\x2a", 8});
    assert_true(high.isValid() && !none.isValid() && none < low && low < high && !(high < high) && low != high);
    assert_true(ann->decodeRegionHandle(none.encode()) == none);
    assert_int_equal(low.hash(), 42);
    assert_wide_equal(line_of(low, none), L" 42 invalid");

    char buffer[13] = "------------";
    VariableLengthData data = bytes("something longer than a handle");
    high.encode(data);
    assert_true(data.size() == 12 && high.encodedLength() == 12);
    assert_memory_equal(data.data(), encoded, 12);
    assert_refused(CouldNotEncode, L"has 11", high.encode(buffer, 11));
    assert_string_equal(buffer, "------------");
    assert_int_equal(high.encode(buffer, sizeof buffer), 12);
    assert_memory_equal(buffer, encoded, 12);
    for (size_t size : {0, 4, 11, 13})
        assert_refused(CouldNotDecode, L"decodeRegionHandle", ann->decodeRegionHandle({encoded, size}));
}

// A time of the federate's own, which only has to be told from Halyard's.
struct Sundial : LogicalTime {
#define UNUSED(declaration) \
    declaration override    \
    {                       \
        std::abort();       \
    }
    UNUSED(void setInitial())
    UNUSED(bool isInitial() const)
    UNUSED(void setFinal())
    UNUSED(bool isFinal() const)
    UNUSED(LogicalTime &operator=(const LogicalTime &))
    UNUSED(LogicalTime &operator+=(const LogicalTimeInterval &))
    UNUSED(LogicalTime &operator-=(const LogicalTimeInterval &))
    UNUSED(bool operator>(const LogicalTime &) const)
    UNUSED(bool operator<(const LogicalTime &) const)
    UNUSED(bool operator==(const LogicalTime &) const)
    UNUSED(bool operator>=(const LogicalTime &) const)
    UNUSED(bool operator<=(const LogicalTime &) const)
    UNUSED(VariableLengthData encode() const)
    UNUSED(size_t encode(void *, size_t) const)
    UNUSED(size_t encodedLength() const)
    UNUSED(void decode(const VariableLengthData &))
    UNUSED(void decode(void *, size_t))
    UNUSED(std::wstring toString() const)
    std::wstring implementationName() const override
    {
        return L"Sundial";
    }
};

TEST(a_time_of_the_wrong_type_is_refused)
{
    Pair pair({CHART}, L"HLAinteger64Time");
    Federate &ann = pair.ann;
    HLAfloat64Time wrong(1);
    pair.share_flares();
    assert_refused(InvalidLogicalTime, L"uses HLAinteger64Time, and the argument is of the other type",
                   ann->timeAdvanceRequest(wrong));
    assert_refused(InvalidLogicalTime, L"the other type", ann->sendInteraction(ann.flare, {}, {}, wrong));
    assert_refused(InvalidLogicalTime, L"'Sundial'", ann->nextMessageRequest(Sundial()));
    assert_refused(InvalidLookahead, L"the other type", ann->enableTimeRegulation(HLAfloat64Interval(1)));
    assert_refused(RTIinternalError, L"uses HLAinteger64Time", ann->queryLogicalTime(wrong));

    HLAinteger64Time time;
    HLAinteger64Interval lookahead;
    ann->enableTimeRegulation(HLAinteger64Interval(3));
    ann.expect("timeRegulationEnabled", HLAinteger64Time(0));
    ann->timeAdvanceRequest(HLAinteger64Time(4));
    ann.expect("timeAdvanceGrant", HLAinteger64Time(4));
    ann->queryLogicalTime(time);
    ann->queryLookahead(lookahead);
    assert_true(time.getTime() == 4 && lookahead.getInterval() == 3);
}

TEST(wide_strings_keep_every_character_or_are_refused)
{
    Pair pair;
    Federate &ann = pair.ann;
    std::wstring edges = L"\x7f\x80\x7ff\x800\xd7ff\xe000\xfffd\x10000\x10ffff", with_nul(L"Ship\0x", 6);
    ann->reserveObjectInstanceName(edges);
    ann.expect("objectInstanceNameReservationSucceeded", edges);
    ann->reserveObjectInstanceName(L"boat \xd83d\xdea4");
    ann.expect("objectInstanceNameReservationSucceeded", L"boat \U0001f6a4");
    assert_refused(NameNotFound, L"\u8239\U0001f6a4", ann->getObjectClassHandle(L"\u8239\U0001f6a4"));

    assert_refused(NameNotFound, L"U+0000 at index 4, which is a NUL", ann->getObjectClassHandle(with_nul));
    assert_refused(IllegalName, L"NUL", ann->reserveMultipleObjectInstanceName({L"fine", with_nul}));
    assert_refused(RTIinternalError, L"NUL", ann->registerFederationSynchronizationPoint(with_nul, {}));
    for (const wchar_t *bad : {L"a\xd83d", L"a\xd83dz", L"a\xdea4\xd83d", L"a\x110000", L"a\xffffffff"})
        assert_refused(IllegalName, L"index 1, which is not a Unicode character", ann->reserveObjectInstanceName(bad));
    ann->reserveObjectInstanceName(L"fine");
    ann.expect("objectInstanceNameReservationSucceeded", L"fine");
}

TEST(a_path_may_have_been_widened_byte_by_byte)
{
    Federate ann;
    ann.connect();
    const signed char narrow[] = "no/s\u00e9ance.xml";
    std::wstring path(narrow, narrow + sizeof narrow - 1);
    assert_refused(CouldNotOpenFDD, L"'no/s\u00e9ance.xml'", ann->createFederationExecution(L"none", path));
    assert_refused(CouldNotOpenMIM, L"'no/s\u00e9ance.xml'",
                   ann->createFederationExecutionWithMIM(L"none", {CHART}, path));
}

// ---- Callbacks

static void evoke_until_it_throws(Federate &federate)
{
    for (int turn = 0; turn < 600; turn++)
        federate->evokeCallback(0.1);
}

static void check_throwing_callbacks(CallbackModel model)
{
    Pair pair({CHART}, L"", model);
    Federate &bob = pair.bob;
    std::pair<std::function<void()>, const wchar_t *> throwers[] = {
        {[] { throw FederateInternalError(L"adrift \U0001f6a4"); }, L"adrift \U0001f6a4"},
        {[] { throw std::runtime_error("not UTF-8: \xe2\x82 \xc0\x80"); }, L"not UTF-8: \xfffd \xfffd"},
        {[] { throw 7; }, L"the federate's receiveInteraction threw something that is no exception class"},
        {[&] { bob->getObjectClassHandle(L"Raft"); }, L"Raft"},
    };
    pair.share_flares();
    for (const auto &thrower : throwers) {
        bob.in_next_callback(thrower.first);
        pair.ann->sendInteraction(bob.flare, {}, bytes("thrown"));
        assert_refused(RTIinternalError, thrower.second, evoke_until_it_throws(bob));
        pair.ann->sendInteraction(bob.flare, {}, bytes("next"));
        bob.expect("receiveInteraction", bob.flare, ParameterHandleValueMap(), bytes("next"), RECEIVE, RELIABLE,
                   SupplementalReceiveInfo());
    }
}

TEST(an_evoked_callback_that_throws_fails_its_evoke)
{
    check_throwing_callbacks(HLA_EVOKED);
}

TEST(an_immediate_callback_that_throws_fails_the_next_evoke)
{
    check_throwing_callbacks(HLA_IMMEDIATE);
}

static void check_calls_from_a_callback(CallbackModel model)
{
    Pair pair({CHART}, L"", model);
    Federate &bob = pair.bob;
    std::thread::id caller;
    std::wstring name;
    bob.in_next_callback([&] {
        using Refusal = CallNotAllowedFromWithinCallback;
        caller = std::this_thread::get_id();
        name = bob->getFederateName(pair.ann.handle);
        assert_refused(Refusal, L"evokeCallback: it cannot be called from within a callback", bob->evokeCallback(0));
        assert_refused(Refusal, L"evokeMultipleCallbacks", bob->evokeMultipleCallbacks(0, 0));
        assert_refused(Refusal, L"connect", bob.connect());
        assert_refused(Refusal, L"disconnect", bob->disconnect());
        assert_refused(Refusal, L"join", bob->joinFederationExecution(L"type", pair.federation));
        assert_refused(Refusal, L"resign", bob->resignFederationExecution(NO_ACTION));
        pair.ann->evokeCallback(0);
    });
    bob->reserveObjectInstanceName(L"a");
    bob.expect("objectInstanceNameReservationSucceeded", L"a");
    assert_wide_equal(name, L"Ann");
    assert_true((caller == std::this_thread::get_id()) == (model == HLA_EVOKED));
}

TEST(a_callback_may_make_most_calls_in_either_model)
{
    check_calls_from_a_callback(HLA_EVOKED);
    check_calls_from_a_callback(HLA_IMMEDIATE);
}

TEST(an_ambassador_connects_again_with_another_federate_and_model)
{
    Pair pair;
    Federate &bob = pair.bob, listener;
    std::atomic<bool> has_heard{false};
    bob->resignFederationExecution(NO_ACTION);
    bob->disconnect();
    bob->connect(listener, HLA_IMMEDIATE, current_settings());
    bob.join(L"Bob", pair.federation);
    listener.in_next_callback([&] { has_heard = true; });
    bob->reserveObjectInstanceName(L"a");
    for (int turn = 0; turn < 60000 && !has_heard; turn++)
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    assert_true(has_heard);
    bob->resignFederationExecution(NO_ACTION);
    bob->disconnect();
}

static void check_deletion_from_a_callback(CallbackModel model)
{
    Pair pair;
    Federate &ann = pair.ann, listener;
    RTIambassador *doomed = RTIambassadorFactory().createRTIambassador().release();
    doomed->connect(listener, model, current_settings());
    doomed->joinFederationExecution(L"type", pair.federation);
    doomed->disableCallbacks();
    ann->registerFederationSynchronizationPoint(L"gone", {});
    ann.expect("synchronizationPointRegistrationSucceeded", L"gone");
    ann.expect("announceSynchronizationPoint", L"gone", VariableLengthData());
    ann->synchronizationPointAchieved(L"gone");
    pair.bob.expect("announceSynchronizationPoint", L"gone", VariableLengthData());
    pair.bob->synchronizationPointAchieved(L"gone");

    std::mutex enabling;
    listener.in_next_callback([&] {
        std::lock_guard<std::mutex> lock(enabling);
        delete doomed;
    });
    {
        std::lock_guard<std::mutex> lock(enabling);
        doomed->enableCallbacks();
    }
    if (model == HLA_EVOKED)
        doomed->evokeCallback(60);
    ann.expect("federationSynchronized", L"gone", FederateHandleSet());
}

TEST(a_callback_may_delete_its_ambassador_and_the_federate_is_dropped)
{
    check_deletion_from_a_callback(HLA_EVOKED);
    check_deletion_from_a_callback(HLA_IMMEDIATE);
}

// ---- Memory

// Ann and a subscriber of our own, who has Bob's ambassador.
struct Flow : NullFederateAmbassador {
    Flow()
    {
        pair.bob->resignFederationExecution(NO_ACTION);
        pair.bob->disconnect();
        pair.bob->connect(*this, HLA_EVOKED, current_settings());
        pair.bob.join(L"Bob", pair.federation);
        Federate &ann = pair.ann;
        pair.bob->subscribeObjectClassAttributes(ann.ship, {ann.position, ann.course, ann.flag});
        ann->publishObjectClassAttributes(ann.ship, {ann.position, ann.course, ann.flag});
        ship = ann->registerObjectInstance(ann.ship);
    }

    void reflectAttributeValues(ObjectInstanceHandle, const AttributeHandleValueMap &values, const VariableLengthData &,
                                OrderType, TransportationType, const LogicalTime &, OrderType,
                                SupplementalReflectInfo) override
    {
        for (const auto &value : values)
            assert_int_equal(uintptr_t(value.second.data()) % alignof(std::max_align_t), 0);
        if (keeps)
            kept.push_back(values);
        arrived++;
    }

    void timeAdvanceGrant(const LogicalTime &) override
    {
        arrived++;
    }

    void pass(const AttributeHandleValueMap &values)
    {
        pair.ann->updateAttributeValues(ship, values, label, HLAfloat64Time(++time));
        pair.bob->timeAdvanceRequest(HLAfloat64Time(time));
        for (int turn = 0; turn < 600 && arrived < 2 * time; turn++)
            pair.bob->evokeCallback(0.1);
        assert_int_equal(arrived, 2 * time);
    }

    Pair pair;
    ObjectInstanceHandle ship;
    VariableLengthData label = tag();
    bool keeps = false;
    int time = 0, arrived = 0;
    std::vector<AttributeHandleValueMap> kept;
};

TEST(copies_of_values_outlast_their_callbacks)
{
    Flow flow;
    Federate &ann = flow.pair.ann;
    std::string large(2 << 20, 'x');
    std::vector<AttributeHandleValueMap> sent = {{{ann.position, bytes("north")}, {ann.flag, bytes("red")}},
                                                 {{ann.position, bytes("up")}, {ann.flag, bytes("")}},
                                                 {{ann.flag, bytes(large.c_str())}},
                                                 {{ann.course, bytes("odd")}},
                                                 {{ann.position, bytes("further north")}, {ann.flag, bytes("blue")}}};
    flow.keeps = true;
    for (const auto &values : sent)
        flow.pass(values);
    assert_true(show(flow.kept) == show(sent));
}

TEST(a_steady_flow_of_updates_and_grants_allocates_nothing)
{
    Flow flow;
    Federate &ann = flow.pair.ann;
    AttributeHandleValueMap one = {{ann.position, bytes("north")}},
                            two = {{ann.course, bytes("up")}, {ann.flag, bytes("red")}};
    long before = 0;
    for (int round = 0; round < 10; round++) {
        before = round == 1 ? allocations : before;
        flow.pass(one);
        flow.pass(two);
    }
    assert_int_equal(allocations, before);
}

TEST(long_lists_arrive_whole)
{
    Pair pair;
    Federate &ann = pair.ann;
    RegionHandleSet regions;
    for (int i = 0; i < 65; i++) {
        RegionHandle region = ann->createRegion({ann.x});
        ann->setRangeBounds(region, ann.x, RangeBounds(i, i + 1));
        regions.insert(region);
    }
    ann->commitRegionModifications(regions);
    ann->subscribeInteractionClassWithRegions(ann.flare, regions);
    for (const RegionHandle &region : regions)
        assert_refused(RegionInUseForUpdateOrSubscription, L"deleteRegion", ann->deleteRegion(region));
}

TEST(running_out_of_memory_is_an_internal_error)
{
    Pair pair;
    std::wstring name(5000, L'x'), message = L"(none)";
    for (size_t size : {1000, 0}) {
        refused_size = size;
        try {
            pair.ann->reserveObjectInstanceName(name);
        } catch (const RTIinternalError &error) {
            refused_size = SIZE_MAX;
            message = error.what();
        }
        refused_size = SIZE_MAX;
        assert_wide_equal(message, size ? L"reserveObjectInstanceName: out of memory" : L"");
    }
}

static int releases;

static void release(void *memory)
{
    releases++;
    std::free(memory);
}

TEST(variable_length_data_copies_borrows_or_adopts)
{
    char text[] = "abcdef";
    VariableLengthData copied(text, 6), borrowed;
    assert_true(borrowed.size() == 0 && *static_cast<const char *>(borrowed.data()) == 0);
    borrowed.setDataPointer(text, 6);
    VariableLengthData constructed(borrowed), assigned;
    assigned = borrowed;
    text[0] = 'X';
    assert_ptr_equal(borrowed.data(), text);
    assert_wide_equal(line_of(copied, borrowed, constructed, assigned), L" 'abcdef' 'Xbcdef' 'abcdef' 'abcdef'");
    borrowed.setData("z", 1);
    copied.setData(static_cast<const char *>(copied.data()) + 2, 3);
    assert_wide_equal(line_of(copied, borrowed, bytes(text)), L" 'cde' 'z' 'Xbcdef'");

    {
        VariableLengthData adopter;
        char *adopted = strdup("adopted");
        adopter.takeDataPointer(adopted, 7, release);
        adopter.takeDataPointer(adopted, 5, release);
        assert_true(adopter.data() == adopted && releases == 0);
        adopter.setData(adopted, 5);
        assert_true(show(adopter) == L"'adopt'" && releases == 1);
        adopter.takeDataPointer(new char[3](), 3);
        adopter.takeDataPointer(strdup("last"), 4, release);
    }
    assert_int_equal(releases, 2);
}

int main()
{
    const CMUnitTest tests[] = {
        cmocka_unit_test(an_ambassador_that_is_not_connected_throws_only_what_the_standard_lists),
        cmocka_unit_test(bad_handles_and_enumerations_are_refused),
        cmocka_unit_test(a_handle_is_a_value_with_the_mims_encoding),
        cmocka_unit_test(a_time_of_the_wrong_type_is_refused),
        cmocka_unit_test(wide_strings_keep_every_character_or_are_refused),
        cmocka_unit_test(a_path_may_have_been_widened_byte_by_byte),
        cmocka_unit_test(an_evoked_callback_that_throws_fails_its_evoke),
        cmocka_unit_test(an_immediate_callback_that_throws_fails_the_next_evoke),
        cmocka_unit_test(a_callback_may_make_most_calls_in_either_model),
        cmocka_unit_test(an_ambassador_connects_again_with_another_federate_and_model),
        cmocka_unit_test(a_callback_may_delete_its_ambassador_and_the_federate_is_dropped),
        cmocka_unit_test(copies_of_values_outlast_their_callbacks),
        cmocka_unit_test(a_steady_flow_of_updates_and_grants_allocates_nothing),
        cmocka_unit_test(long_lists_arrive_whole),
        cmocka_unit_test(running_out_of_memory_is_an_internal_error),
        cmocka_unit_test(variable_length_data_copies_borrows_or_adopts),
    };
    auto start = [](void **) {
        use_settings(one_rti_start("stream", nullptr));
        return 0;
    };
    return cmocka_run_group_tests(tests, start, [](void **) { return one_rti_stop(); });
}
