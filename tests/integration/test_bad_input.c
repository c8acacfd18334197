/* Bad input gets an error that names the cause. A bystander federation shares every service with the client that errs,
 * and takes a step after each error. */
#include <poll.h>

#include "base/memory.h"
#include "tests/integration/duet.h"
#include "tests/support/probe_regions.h"
#include "wire/channel.h"
#include "wire/transport.h"

#define BYTES(text) ((hy_bytes){text, sizeof(text) - 1})

static struct duet bystanders;

static void begin(const char *wire)
{
    fixture_open(wire, NULL);
    deployment_start(deployment, EIGHT_SERVERS);
    bystanders = duet_begin();
}

/* The fence needs the FMS, and shows that nothing else came. */
static void check_bystanders(void)
{
    duet_step(&bystanders);
    probes_fence(bystanders.ann, bystanders.bob, NULL);
    expect_no_line(bystanders.ann);
    expect_no_line(bystanders.bob);
}

/* ---- Envelopes */

static void check_fault(const char *server, const char *body, const char *exception, const char *cause)
{
    struct outcome fault = fixture_request(server, TEXT("/%.*s", (int)strcspn(server, "01"), server), body);
    assert_contains(fault.text, cause);
    assert_contains(fault.text, TEXT("%sException", exception));
    assert_int_equal(fault.code, 500);
    check_bystanders();
}

TEST(each_service_answers_a_malformed_envelope_with_a_fault)
{
    static const char *const servers[] = {"index", "fms", "dms", "ooms", "tms", "ddms", "local0"};
    static const struct {
        const char *body, *cause;
    } cases[] = {
        {"", "malformed XML"},
        {"{\"json\": true}", "malformed XML"},
        {"<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/'><s:Body>", "malformed XML"},
        {"<html/>", "where SOAP has &lt;Envelope&gt;"},
        {ENVELOPE(""), "&lt;Body&gt; is empty"},
        {ENVELOPE("<hy:makeTea/>"), "no operation &lt;makeTea&gt;"},
    };
    begin(NULL);
    for (size_t i = 0; i < COUNT_OF(servers); i++)
        for (size_t j = 0; j < COUNT_OF(cases); j++)
            check_fault(servers[i], cases[j].body, "RTIinternalError", cases[j].cause);
}

#define CONNECT(settings) \
    ENVELOPE("<hla:connect><hla:localSettingsDesignator>" settings "</hla:localSettingsDesignator></hla:connect>")

TEST(a_bad_field_of_an_envelope_is_named)
{
    begin(NULL);
    check_fault("index", ENVELOPE("<hy:findFederation/>"), "RTIinternalError", "lacks &lt;name&gt;");
    check_fault("dms", ENVELOPE("<hy:destroyResource><hy:federation>many</hy:federation></hy:destroyResource>"),
                "RTIinternalError", "&lt;federation&gt; is 'many'");
    check_fault("tms", ENVELOPE("<hy:listServices/>"), "RTIinternalError", "no operation &lt;listServices&gt;");
    check_fault("local0",
                ENVELOPE("<hla:getObjectClassName><hla:objectClassDesignator>Vehicle</hla:objectClassDesignator>"
                         "</hla:getObjectClassName>"),
                "InvalidObjectClassHandle", "&lt;objectClassDesignator&gt; is 'Vehicle'");
    check_fault("local0",
                ENVELOPE("<hla:timeAdvanceRequest><hla:logicalTime>***</hla:logicalTime></hla:timeAdvanceRequest>"),
                "InvalidLogicalTime", "not the base64 of 8 bytes");
    check_fault("local0", CONNECT("colour=red"), "InvalidLocalSettingsDesignator", "'colour'");
    check_fault("local0", CONNECT("ddm=sieve"), "InvalidLocalSettingsDesignator", "'sieve'");
    check_fault("local0", CONNECT("lease=soon"), "InvalidLocalSettingsDesignator", "'soon'");
    check_fault("local0", CONNECT("file=tests/data/settings/site.conf"), "InvalidLocalSettingsDesignator",
                "opens no files");
    check_fault("local0", ENVELOPE("<hy:waitForFrames><hy:pipe>none</hy:pipe></hy:waitForFrames>"), "ConnectionFailed",
                "no such pipe");
}

/* ---- Frames */

static const char *explanation_in(struct message frame)
{
    if (frame.type == &refusal_type)
        return ((const struct refusal *)frame.body)->explanation;
    if (frame.type == &connection_lost_type)
        return ((const struct connection_lost *)frame.body)->description;
    return frame.type == &failure_frame_type ? ((const struct failure_frame *)frame.body)->explanation : NULL;
}

static const char *find_explanation(hy_bytes frames)
{
    hy_bytes frame;
    struct message message;
    while (frames.size) {
        assert_done(frame_next(&frames, &frame));
        assert_done(message_decode(frame, FAMILY_ANY, &deployment->pool, &message));
        if (explanation_in(message))
            return TEXT("%s", explanation_in(message));
    }
    return NULL;
}

/* Sends a packet on a new pipe, and waits for the service to object. */
static const struct route route;

static void check_objection(const struct transport_class *wire, hy_bytes start, hy_bytes rest, const char *cause)
{
    struct transport *pipe;
    struct buffer frames = {0};
    const char *explanation = NULL;
    assert_done(wire->open(TEXT("%s/local", deployment_process(deployment, "local0")->url), &route, &pipe));
    hy_status status = wire->send(pipe, (hy_bytes[]){start, rest});
    for (double end = fixture_seconds() + DEPLOYMENT_PATIENCE_SECONDS; !status && !explanation;) {
        struct transport_watch watch = wire->watch(pipe);
        poll(&(struct pollfd){watch.descriptor, watch.events}, 1, 10);
        status = wire->pump(pipe, &frames);
        explanation = find_explanation(buffer_bytes(&frames));
        assert_true(fixture_seconds() < end);
    }
    assert_contains(explanation ?: wire->explanation(), cause);
    wire->close(pipe);
    buffer_free(&frames);
    check_bystanders();
}

static hy_bytes encoded(struct message message)
{
    struct buffer frame = {0};
    assert_done(message_encode(&frame, message));
    hy_bytes copy = {pool_copy(&deployment->pool, frame.data, frame.size), frame.size};
    buffer_free(&frame);
    return copy;
}

/* For a session that no other hello names. */
static hy_bytes good_hello(void)
{
    return encoded(MESSAGE(hello, PROTOCOL_VERSION, NEW_SESSION, TEXT("%032d", bystanders.time), 1, 1));
}

TEST(frames_that_break_the_protocol_are_refused)
{
    const struct transport_class *wire = strcmp(*state, "soap") ? &stream_transport : &soap_transport;
    const char *stranger = "ffffffffffffffffffffffffffffffff";
    hy_bytes none = {0};
    begin(*state);
    check_objection(wire, encoded(MESSAGE(call_frame, 0, false, MESSAGE(connect, ""))), none,
                    "must start with a hello");
    check_objection(wire, encoded(MESSAGE(hello, 99, NEW_SESSION, stranger, 1, 1)), none, "protocol version 99");
    check_objection(wire, encoded(MESSAGE(hello, PROTOCOL_VERSION, NEW_SESSION, "me", 1, 1)), none, "hexadecimal");
    check_objection(wire, encoded(MESSAGE(hello, PROTOCOL_VERSION, RESUMED_SESSION, TEXT("%032x", 0xbad), 1, 1)), none,
                    "no longer has the session");
    check_objection(wire, good_hello(), good_hello(), "a second or empty hello");
    check_objection(wire, good_hello(), encoded(MESSAGE(acknowledge, 7)), "frame 7 was acknowledged but never sent");
    check_objection(wire, good_hello(), encoded(MESSAGE(call_frame, 7, false, MESSAGE(connect, ""))),
                    "callback 7 has not been sent");
    check_objection(wire, good_hello(), encoded(MESSAGE(federation_saved, 0)), "malformed frame");
}

TEST(bytes_that_are_no_frames_are_refused)
{
    begin("stream");
    check_objection(&stream_transport, BYTES("\1\0"), BYTES(""), "ends in the middle of a frame");
    check_objection(&stream_transport, BYTES("\xff\xff\xff\xff"), BYTES("huge"), "ends in the middle of a frame");
    check_objection(&stream_transport, good_hello(), BYTES("\x09\0\0\0cut"), "ends in the middle of a frame");
    check_objection(&stream_transport, good_hello(), BYTES("\x02\0\0\0\x14\x80"), "malformed frame: consumed");
}

/* ---- FOMs, settings and handles, from a federate that joins the bystanders' own federation */

static void check_fom_is_refused(struct probe *probe, const char *text, hy_status status, const char *cause)
{
    hy_module modules[] = {{PROBE_FOM}, {"bad.xml", text, strlen(text)}};
    assert_fails(hy_create_federation_with(probe->rti, "other", modules, 2, NULL, HY_FLOAT64_TIME), status, cause);
    assert_fails(hy_join_with(probe->rti, DUET, "clumsy", "", modules, 2, NULL), status, cause);
    check_bystanders();
}

TEST(a_federates_mistakes_are_its_own)
{
    hy_rti *none;
    begin(*state);
    assert_fails(
        hy_connect(TEXT("%s;tm=sundial", deployment_settings(deployment, "local0")), HY_EVOKED, NULL, NULL, &none),
        HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "'sundial'");

    struct probe *clumsy = fixture_connect("local0");
    check_fom_is_refused(clumsy, "\x89PNG\r\n\x1a\n", HY_ERROR_READING_FDD, "bad.xml");
    check_fom_is_refused(clumsy, "<objectModel>\n<objects></objectModel>", HY_ERROR_READING_FDD, "bad.xml:2:");
    check_fom_is_refused(clumsy, "<!DOCTYPE objectModel [<!ENTITY e 'text'>]><objectModel>&e;</objectModel>",
                         HY_ERROR_READING_FDD, "entit");
    check_fom_is_refused(clumsy,
                         "<objectModel><dimensions><dimension><name>X</name><upperBound>5</upperBound></dimension>"
                         "</dimensions></objectModel>",
                         HY_INCONSISTENT_FDD, "bad.xml:1: dimension X");

    assert_ok(hy_join(clumsy->rti, DUET, "clumsy", "", &clumsy->handle));
    hy_handle bad = UINT64_MAX;
    const char *text = TEXT("%" PRIu64, bad);
    assert_fails(hy_publish_attributes(clumsy->rti, bad, &bad, 1), HY_OBJECT_CLASS_NOT_DEFINED, text);
    assert_fails(hy_subscribe_attributes(clumsy->rti, probe_class(clumsy, "Vehicle"), &bad, 1),
                 HY_ATTRIBUTE_NOT_DEFINED, text);
    assert_fails(hy_register_sync_point(clumsy->rti, "go", HY_NO_TAG, &bad, 1), HY_INVALID_FEDERATE_HANDLE, text);
    assert_fails(hy_delete_region(clumsy->rti, bad), HY_INVALID_REGION, text);
    assert_fails(hy_delete_instance(clumsy->rti, bystanders.van, HY_NO_TAG, HY_NO_TIME, NULL),
                 HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    check_bystanders();
}

#define assert_null_is_refused(call) assert_fails(call, HY_RTI_INTERNAL_ERROR, "is NULL")

static void check_pairs_are_refused(struct probe *probe, hy_instance own, const hy_attribute_regions *pairs)
{
    hy_object_class vehicle = probe_class(probe, "Vehicle");
    assert_null_is_refused(hy_register_instance_with_regions(probe->rti, vehicle, pairs, 1, NULL, &(hy_instance){0}));
    assert_null_is_refused(hy_associate_regions(probe->rti, own, pairs, 1));
    assert_null_is_refused(hy_unassociate_regions(probe->rti, own, pairs, 1));
    assert_null_is_refused(hy_subscribe_attributes_with_regions(probe->rti, vehicle, pairs, 1, false, NULL));
    assert_null_is_refused(hy_unsubscribe_attributes_with_regions(probe->rti, vehicle, pairs, 1));
    assert_null_is_refused(hy_request_update_with_regions(probe->rti, vehicle, pairs, 1, HY_NO_TAG));
}

TEST(a_missing_list_or_result_of_a_region_call_is_named)
{
    begin(NULL);
    struct probe *clumsy = fixture_join("local0", "other", "clumsy");
    hy_rti *rti = clumsy->rti;
    hy_dimension x = probe_dimension(clumsy, "X");
    hy_region region = probe_region(clumsy, "X=0..10");
    hy_interaction_class signal = probe_interaction(clumsy, "Signal");
    hy_attribute_regions pair = *probe_pair(clumsy, "Vehicle", "Position", REGIONS(region));
    probe_publish(clumsy, "Vehicle", "Position");
    assert_ok(hy_publish_interaction(rti, signal));
    hy_instance van = probe_register(clumsy, "Vehicle", "van");
    check_pairs_are_refused(clumsy, van, NULL);
    check_pairs_are_refused(clumsy, van, &(hy_attribute_regions){NULL, 1, &region, 1});
    check_pairs_are_refused(clumsy, van, &(hy_attribute_regions){pair.attributes, 1, NULL, 1});

    assert_null_is_refused(hy_create_region(rti, NULL, 1, &(hy_region){0}));
    assert_null_is_refused(hy_commit_regions(rti, NULL, 1));
    assert_null_is_refused(hy_subscribe_interaction_with_regions(rti, signal, NULL, 1, false));
    assert_null_is_refused(hy_unsubscribe_interaction_with_regions(rti, signal, NULL, 1));
    assert_null_is_refused(
        hy_send_interaction_with_regions(rti, signal, NULL, 0, NULL, 1, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_null_is_refused(
        hy_send_interaction_with_regions(rti, signal, NULL, 1, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL));

    assert_null_is_refused(hy_create_region(rti, &x, 1, NULL));
    assert_null_is_refused(
        hy_register_instance_with_regions(rti, probe_class(clumsy, "Vehicle"), &pair, 1, NULL, NULL));
    assert_null_is_refused(hy_get_region_dimensions(rti, region, NULL, &(size_t){0}));
    assert_null_is_refused(hy_get_range(rti, region, x, &(uint64_t){0}, NULL));
    assert_null_is_refused(hy_get_matcher(rti, NULL));
    assert_null_is_refused(hy_get_ddm_statistics(rti, NULL));
    assert_ok(hy_delete_region(rti, region));
    check_bystanders();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(each_service_answers_a_malformed_envelope_with_a_fault),
        WITH_FIXTURE(a_bad_field_of_an_envelope_is_named),
        ON_BOTH_WIRES(frames_that_break_the_protocol_are_refused),
        WITH_FIXTURE(bytes_that_are_no_frames_are_refused),
        ON_BOTH_WIRES(a_federates_mistakes_are_its_own),
        WITH_FIXTURE(a_missing_list_or_result_of_a_region_call_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
