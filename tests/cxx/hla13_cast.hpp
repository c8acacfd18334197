// What the tests of the HLA 1.3 API work with: real servers, and federates that write each callback down as a line.
//
// A line is the callback's name and its arguments, with names in place of most handles:
//
//     reflectAttributeValues tug Position=north #TAG @5
//
// After each test, any callback that it has not expected fails it.
#pragma once

#include <string>
#include <vector>

#include "RTI.hh"
#include "fedtime.hh"

// These are C. They have parameters called "class", and a macro with the name of a method of streams.
#define class class_name // NOLINT(clang-diagnostic-keyword-macro)
extern "C" {
#include "tests/integration/fixture.h"
#include "tests/support/probe_regions.h"
}
#undef class
#undef fail

#define HARBOUR_FED "tests/data/harbour.fed"

class Recorder;

struct Federate {
    // It connects at this Local Service when it first needs to.
    explicit Federate(const char *local);
    ~Federate();
    RTI::RTIambassador *operator->();

    // Joins with the type "boat". Unless `is_advised`, it then turns off the advisories that are on.
    void join(bool is_advised = false);
    void resign(RTI::ResignAction action = RTI::DELETE_OBJECTS_AND_RELEASE_ATTRIBUTES);
    // Ticks until there is a line, and takes it.
    std::string next();

    const char *settings;
    RTI::RTIambassador rti;
    RTI::FederateHandle handle = 0;
    std::unique_ptr<Recorder> recorder;
    std::vector<std::string> lines;
    void (*on_callback)(Federate &) = nullptr; // runs within each, after its line is written
    RTI::EventRetractionHandle event = {};     // of the last message with a time
    RTI::TransportType transportation = 0;     // of the last update or interaction
    RTI::OrderType ordering = 0;               // likewise
    bool has_passed_fence = false;
};

// They are at different Local Services, and are both of the type "boat". The federation is named after the test.
extern Federate *ann_federate, *bob_federate;
#define ann (*ann_federate)
#define bob (*bob_federate)
extern const char *federation;

// Handles of HARBOUR_FED, once ann has joined a federation of that.
extern RTI::Handle ship, position, course, flag, flare, hail, hail_text, flare_text;
extern RTI::SpaceHandle sea;

enum Opening { JOINED, NOT_CONNECTED };
bool cast_add(const char *name, void (*script)(), Opening opening);

#define DEFINE_STORY(name, opening)                                     \
    static void name();                                                 \
    static const bool name##_is_added = cast_add(#name, name, opening); \
    static void name()
// ann and bob have joined a federation of HARBOUR_FED.
#define STORY(name) DEFINE_STORY(name, JOINED)
// The federation does not exist.
#define STORY_FROM_SCRATCH(name) DEFINE_STORY(name, NOT_CONNECTED)

#define expect(federate, line) assert_string_equal((federate).next().c_str(), line)
// Shows that nothing more has come to ann or bob.
#define expect_silence() cast_expect_silence(__FILE__, __LINE__)
void cast_expect_silence(const char *file, int line);

// The reason must contain `words`.
#define assert_throws(statement, Name, words) \
    cast_check_exception(cast_exception_of([&] { statement; }), #Name ": ", words, __FILE__, __LINE__)
void cast_check_exception(const std::string &text, const char *name, const char *words, const char *file, int line);
std::string cast_describe(const RTI::Exception &exception);
template <class Statement> std::string cast_exception_of(Statement statement)
{
    try {
        statement();
    } catch (const RTI::Exception &exception) {
        return cast_describe(exception);
    }
    return "nothing";
}

// These last as long as the test.
RTI::AttributeHandleSet &attributes(RTI::Handle first = 0, RTI::Handle second = 0, RTI::Handle third = 0);
RTI::AttributeHandleValuePairSet &values(RTI::Handle handle, const char *value);
RTI::ParameterHandleValuePairSet &parameters(RTI::Handle handle, const char *value);
// Takes over a name that the RTI has returned.
const char *owned(char *name);

// Both publish Ship and subscribe to all of it; ann registers "tug", and bob discovers it.
RTI::ObjectHandle share_tug();

// A C federate of this federation, which resigns after the test.
struct probe *cast_join_in_c();
