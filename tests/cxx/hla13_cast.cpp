// The main function of the HLA 1.3 tests. Its one optional argument is a pattern for the names of the tests to run.
#include "tests/cxx/hla13_cast.hpp"

#include <cstdlib>

#include "tests/cxx/hla13_recorder.hpp"

Federate *ann_federate, *bob_federate;
const char *federation;
RTI::Handle ship, position, course, flag, flare, hail, hail_text, flare_text;
RTI::SpaceHandle sea;
uint64_t Recorder::heard;

namespace
{

struct Story {
    const char *name;
    void (*script)();
    Opening opening;
};

enum { MOST_STORIES = 64 };
Story stories[MOST_STORIES];
size_t story_count;

std::vector<std::shared_ptr<void>> belongings;
struct probe *c_federate;

template <class Thing> Thing &keep(Thing *thing)
{
    belongings.emplace_back(thing);
    return *thing;
}

void open_harbour()
{
    ann->createFederationExecution(federation, HARBOUR_FED);
    ann.join();
    bob.join();
    ship = ann->getObjectClassHandle("Ship");
    position = ann->getAttributeHandle("Position", ship);
    course = ann->getAttributeHandle("Course", ship);
    flag = ann->getAttributeHandle("Flag", ship);
    flare = ann->getInteractionClassHandle("Flare");
    flare_text = ann->getParameterHandle("Text", flare);
    hail = ann->getInteractionClassHandle("Hail");
    hail_text = ann->getParameterHandle("Text", hail);
    sea = ann->getRoutingSpaceHandle("Sea");
}

void play(const Story &story)
{
    federation = story.name;
    ann_federate = new Federate("local0");
    bob_federate = new Federate("local1");
    if (story.opening == JOINED)
        open_harbour();
    story.script();
    expect_silence();
    for (Federate *federate : {ann_federate, bob_federate})
        if (federate->handle)
            federate->resign();
}

void run_story(void **state)
{
    std::string exception = cast_exception_of([&] { play(*static_cast<const Story *>(*state)); });
    assert_string_equal(exception.c_str(), "nothing");
}

int end_story(void **)
{
    delete ann_federate;
    delete bob_federate;
    if (c_federate)
        probe_close(c_federate);
    c_federate = nullptr;
    belongings.clear();
    return 0;
}

int start_servers(void **)
{
    fixture_open(nullptr, nullptr);
    deployment_start(deployment, EIGHT_SERVERS);
    return 0;
}

void every_callback_has_run(void **)
{
    assert_int_equal(Recorder::heard, (UINT64_C(1) << Recorder::CALLBACK_COUNT) - 1);
}

// No story has a branch that it does not take, so what this program needs of the library is what it calls.
void every_service_is_called(void **)
{
    const char *list = "nm -DC --format=just-symbols";
    const char *services = "grep -E '^(RTI::(RTIambassador|\\w+Factory)|RTIfedTime)::' | sort -u";
    const char *called = TEXT("%s/called", deployment->directory);
    outcome unused =
        fixture_run(TEXT("%s /proc/%d/exe | %s > '%s' && cd '%s/lib' && "
                         "%s --defined-only libRTI-NG.so libFedTime.so | %s | comm -3 - '%s' && grep -c tick '%s'",
                         list, getpid(), services, called, deployment_build(), list, services, called, called));
    assert_string_equal(unused.text, "3\n"); // no difference, and lists that are not empty: there are three ticks
}

} // namespace

Federate::Federate(const char *local) : settings(deployment_settings(deployment, local)), recorder(new Recorder(*this))
{
}

Federate::~Federate() = default;

RTI::RTIambassador *Federate::operator->()
{
    if (!handle)
        setenv("HALYARD_SETTINGS", settings, 1);
    return &rti;
}

void Federate::join(bool is_advised)
{
    handle = (*this)->joinFederationExecution("boat", federation, recorder.get());
    if (is_advised)
        return;
    rti.disableClassRelevanceAdvisorySwitch();
    rti.disableInteractionRelevanceAdvisorySwitch();
}

void Federate::resign(RTI::ResignAction action)
{
    rti.resignFederationExecution(action);
    handle = 0;
}

std::string Federate::next()
{
    for (double deadline = fixture_seconds() + DEPLOYMENT_PATIENCE_SECONDS; lines.empty(); rti.tick())
        if (fixture_seconds() > deadline)
            return "no callback";
    std::string line = lines.front();
    lines.erase(lines.begin());
    return line;
}

bool cast_add(const char *name, void (*script)(), Opening opening)
{
    if (story_count == MOST_STORIES)
        abort();
    stories[story_count++] = {name, script, opening};
    return true;
}

// Once each has passed a synchronization point, each has had all that the others caused before.
void cast_expect_silence(const char *file, int line)
{
    static unsigned fences;
    std::unique_ptr<RTI::FederateHandleSet> members(RTI::FederateHandleSetFactory::create(2));
    for (Federate *federate : {ann_federate, bob_federate}) {
        federate->has_passed_fence = !federate->handle;
        if (federate->handle)
            members->add(federate->handle);
    }
    if (members->size())
        (ann.handle ? ann : bob)->registerFederationSynchronizationPoint(TEXT("fence%u", ++fences), "", *members);
    double deadline = fixture_seconds() + DEPLOYMENT_PATIENCE_SECONDS;
    while (!ann.has_passed_fence || !bob.has_passed_fence) {
        _assert_true(fixture_seconds() < deadline, "the fence is passed in time", file, line);
        for (Federate *federate : {ann_federate, bob_federate})
            if (!federate->has_passed_fence)
                federate->rti.tick(0.0002, 0.1);
    }
    for (Federate *federate : {ann_federate, bob_federate})
        _assert_string_equal(federate->lines.empty() ? "" : federate->lines[0].c_str(), "", file, line);
}

std::string cast_describe(const RTI::Exception &exception)
{
    std::ostringstream text;
    text << exception;
    return text.str();
}

void cast_check_exception(const std::string &text, const char *name, const char *words, const char *file, int line)
{
    if (text.compare(0, strlen(name), name) != 0)
        _assert_string_equal(text.c_str(), name, file, line);
    fixture_check_contains(text.c_str(), words, file, line);
}

RTI::AttributeHandleSet &attributes(RTI::Handle first, RTI::Handle second, RTI::Handle third)
{
    RTI::AttributeHandleSet &set = keep(RTI::AttributeHandleSetFactory::create(3));
    for (RTI::Handle handle : {first, second, third})
        if (handle)
            set.add(handle);
    return set;
}

RTI::AttributeHandleValuePairSet &values(RTI::Handle handle, const char *value)
{
    RTI::AttributeHandleValuePairSet &set = keep(RTI::AttributeSetFactory::create(1));
    set.add(handle, value, strlen(value));
    return set;
}

RTI::ParameterHandleValuePairSet &parameters(RTI::Handle handle, const char *value)
{
    RTI::ParameterHandleValuePairSet &set = keep(RTI::ParameterSetFactory::create(1));
    set.add(handle, value, strlen(value));
    return set;
}

const char *owned(char *name)
{
    const char *copy = TEXT("%s", name);
    delete[] name;
    return copy;
}

RTI::ObjectHandle share_tug()
{
    for (Federate *federate : {ann_federate, bob_federate}) {
        federate->rti.publishObjectClass(ship, attributes(position, course, flag));
        federate->rti.subscribeObjectClassAttributes(ship, attributes(position, course, flag));
    }
    RTI::ObjectHandle tug = ann->registerObjectInstance(ship, "tug");
    expect(bob, "discoverObjectInstance tug Ship");
    return tug;
}

struct probe *cast_join_in_c()
{
    c_federate = probe_connect(deployment_settings(deployment, "local1"));
    assert_ok(hy_join(c_federate->rti, federation, "cid", "boat in C", &c_federate->handle));
    assert_ok(hy_get_time_type(c_federate->rti, &c_federate->time_type));
    return c_federate;
}

int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    std::vector<CMUnitTest> tests;
    for (Story *story = stories; story != stories + story_count; story++)
        tests.push_back({story->name, run_story, nullptr, end_story, story});
    tests.push_back(cmocka_unit_test(every_callback_has_run));
    tests.push_back(cmocka_unit_test(every_service_is_called));
    return _cmocka_run_group_tests("hla13", tests.data(), tests.size(), start_servers, fixture_close);
}
