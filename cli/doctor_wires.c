/* A short session on each wire. It drives the library's transport and channel itself, because hy_connect would cover
 * up a failing wire by trying the other. */
#include <poll.h>
#include <stdlib.h>

#include "base/memory.h"
#include "cli/doctor.h"
#include "wire/channel.h"

enum { ROUND_TRIPS = 5 };

static const char *const wire_names[] = {[WIRE_STREAM] = "stream", [WIRE_SOAP] = "soap"};

/* The command has both wires built in, where the library loads a module. */
hy_status platform_transport(enum wire wire, const struct transport_class **result)
{
    *result = wire == WIRE_STREAM ? &stream_transport : &soap_transport;
    return HY_OK;
}

struct visit {
    struct doctor *doctor;
    const char *url;
    const struct transport_class *class;
    struct transport *pipe;
    struct channel channel;
    struct buffer frames;
};

static hy_status read_answer(struct visit *visit, hy_bytes frame)
{
    const struct type *type = frame_type(frame);
    if (type != &failure_frame_type)
        return type == &reply_frame_type ? HY_OK : STATUS_PENDING;
    struct message failure;
    if (message_decode(frame, FAMILY_SESSION, &visit->doctor->pool, &failure))
        return HY_CONNECTION_FAILED;
    return fail(HY_CONNECTION_FAILED, "%s", ((const struct failure_frame *)failure.body)->explanation);
}

/* Returns STATUS_PENDING if the frames hold no answer. */
static hy_status take_frames(struct visit *visit)
{
    hy_bytes packet = buffer_bytes(&visit->frames), frame;
    hy_status status, answer = STATUS_PENDING;
    while (!(status = channel_receive(&visit->channel, &packet, &frame)) && frame.size)
        if (answer == STATUS_PENDING)
            answer = read_answer(visit, frame);
    buffer_drop(&visit->frames, visit->frames.size);
    return status ?: answer;
}

static hy_status await_answer(struct visit *visit)
{
    uint64_t patience_ms = visit->doctor->patience_ms, deadline = platform_now() + patience_ms * MILLISECOND;
    for (uint64_t now; (now = platform_now()) < deadline;) {
        struct transport_watch watch = visit->class->watch(visit->pipe);
        int left_ms = (int)((deadline - now) / MILLISECOND) + 1;
        poll(&(struct pollfd){watch.descriptor, watch.events}, 1,
             watch.timeout_ms >= 0 && watch.timeout_ms < left_ms ? watch.timeout_ms : left_ms);
        hy_status broken = visit->class->pump(visit->pipe, &visit->frames), answer = take_frames(visit);
        if (broken || answer != STATUS_PENDING)
            return broken ?: answer;
    }
    return fail(HY_CONNECTION_FAILED, "%s did not answer within %g s", visit->url, (double)patience_ms / 1000);
}

static hy_status call(struct visit *visit, struct message request)
{
    hy_bytes parts[2];
    hy_status status = channel_send(&visit->channel, MESSAGE(call_frame, 0, false, request));
    if (status)
        return status;
    channel_take_output(&visit->channel, SIZE_MAX, parts);
    return visit->class->send(visit->pipe, parts) ?: await_answer(visit);
}

static hy_status begin(struct visit *visit)
{
    uint64_t random[3];
    hy_status status = platform_random(random, sizeof random);
    if (status)
        return status;
    visit->channel.epoch = random[2] | 1;
    const char *identity = pool_format(&visit->doctor->pool, "%016" PRIx64 "%016" PRIx64, random[0], random[1]);
    if ((status = visit->class->open(visit->url, &visit->doctor->route, &visit->pipe)) ||
        (status = channel_greet(&visit->channel, NEW_SESSION, identity)))
        return status;
    return call(visit, MESSAGE(connect, ""));
}

static int compare_times(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* The Local Service answers this call by itself. */
static hy_status time_round_trip(struct visit *visit, uint64_t *median)
{
    uint64_t times[ROUND_TRIPS];
    for (size_t i = 0; i < ROUND_TRIPS; i++) {
        uint64_t start = platform_now();
        hy_status status = call(visit, MESSAGE(enable_callbacks, 0));
        if (status)
            return status;
        times[i] = platform_now() - start;
    }
    qsort(times, ROUND_TRIPS, sizeof *times, compare_times);
    *median = times[ROUND_TRIPS / 2];
    return HY_OK;
}

struct outcome {
    const char *failure; /* NULL if the wire works */
    bool has_advice;     /* in that sentence */
    uint64_t round_trip;
};

static struct outcome try_wire(struct doctor *doctor, const char *url, enum wire wire)
{
    struct outcome outcome = {0};
    struct visit visit = {doctor, url};
    if (platform_transport(wire, &visit.class) || begin(&visit) || time_round_trip(&visit, &outcome.round_trip)) {
        outcome.failure = pool_text(&doctor->pool, status_text());
        outcome.has_advice = visit.pipe && obstacle_is_lasting(visit.class->obstacle(visit.pipe));
    } else {
        call(&visit, MESSAGE(disconnect, 0)); /* the pipe may close before the answer */
    }
    if (visit.pipe)
        visit.class->close(visit.pipe);
    channel_free(&visit.channel);
    buffer_free(&visit.frames);
    return outcome;
}

/* The wire that a federate would end up on, or would fail on. */
static enum wire wire_in_use(const struct doctor *doctor, const struct outcome outcomes[2])
{
    if (doctor->settings.wire)
        return strcmp(doctor->settings.wire, wire_names[WIRE_SOAP]) ? WIRE_STREAM : WIRE_SOAP;
    return outcomes[WIRE_STREAM].failure && !outcomes[WIRE_SOAP].failure ? WIRE_SOAP : WIRE_STREAM;
}

static const char *remedy_for(const struct outcome *used, const struct outcome *other)
{
    if (!other->failure)
        return "The other wire works, so take wire= out of the settings.";
    return used->has_advice ? NULL
                            : "Check that this is the address of a Local Service, and that what stands in front of it "
                              "passes on POST requests or WebSocket upgrades.";
}

bool doctor_try_wires(struct doctor *doctor, const char *url)
{
    struct outcome outcomes[2];
    for (enum wire wire = 0; wire < COUNT_OF(outcomes); wire++)
        outcomes[wire] = try_wire(doctor, url, wire);
    enum wire used = wire_in_use(doctor, outcomes);
    for (enum wire wire = 0; wire < COUNT_OF(outcomes); wire++) {
        const char *failure = outcomes[wire].failure;
        if (!failure) {
            doctor_pass(doctor, wire_names[wire], "works");
        } else if (wire != used) {
            doctor_note(doctor, wire_names[wire], "%s; a federate can do without this wire", failure);
        } else {
            status_explain("%s", failure);
            return doctor_fault(doctor, wire_names[wire], remedy_for(&outcomes[wire], &outcomes[!wire]));
        }
    }
    doctor->service = url;
    doctor->wire = wire_names[used];
    doctor->round_trip = outcomes[used].round_trip;
    return true;
}
