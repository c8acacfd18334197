#include "bench/tm/workload.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "tests/sim/sim.h"
#include "wsdl/messages.h"

#define must(call) ((call) ? sim_fail("%s failed: %s", #call, hy_error()) : (void)0)
#define PATIENCE (600 * SIM_SECOND)

static const char fom[] = "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'><interactions>"
                          "<interactionClass><name>HLAinteractionRoot</name><interactionClass><name>Event</name>"
                          "<transportation>HLAreliable</transportation><order>TimeStamp</order>"
                          "</interactionClass></interactionClass></interactions></objectModel>";

struct actor {
    struct run *run;
    const struct role *role;
    unsigned number, meetings;
    unsigned short dice[3];
    hy_rti *rti;
    hy_interaction_class event;
    double time, requested;
    uint64_t iterations;
    bool has_moved, has_received;
};

struct run {
    const struct workload *workload;
    struct actor actors[MOST_ROLES];
    unsigned arrivals;
    struct outcome outcome;
};

struct reading {
    uint64_t clock, iterations, messages;
};

static void on_time(void *context, hy_time time)
{
    struct actor *actor = context;
    actor->time = time.as.float64;
    actor->has_moved = true;
}

static void on_interaction(void *context, hy_interaction_class class, const hy_message *message)
{
    struct actor *actor = context;
    (void)class;
    if (message->time.is_set && message->time.as.float64 <= actor->time)
        sim_fail("federate %u, at %g, got a message in its past", actor->number, actor->time);
    actor->has_received = true;
}

static void await(struct actor *actor, bool *flag)
{
    for (uint64_t began = sim_now(); !*flag;) {
        if (sim_now() - began > PATIENCE)
            sim_fail("federate %u, at %g, waits for ever", actor->number, actor->time);
        must(hy_evoke(actor->rti, 5, NULL));
    }
    *flag = false;
}

static void join(struct actor *actor, unsigned local, const char *algorithm)
{
    static const hy_callbacks callbacks = {.receive_interaction = on_interaction,
                                           .regulation_enabled = on_time,
                                           .constraint_enabled = on_time,
                                           .time_granted = on_time};
    char settings[160];
    snprintf(settings, sizeof settings, "%s;tm=%s", sim_settings(local), algorithm);
    must(hy_connect(settings, HY_EVOKED, &callbacks, actor, &actor->rti));
    hy_module module = {"workload.xml", fom, strlen(fom)};
    hy_status status = hy_create_federation_with(actor->rti, "workload", &module, 1, NULL, HY_FLOAT64_TIME);
    must(status && status != HY_FEDERATION_EXECUTION_ALREADY_EXISTS);
    must(hy_join(actor->rti, "workload", NULL, "actor", NULL));
    must(hy_get_interaction_class(actor->rti, "Event", &actor->event));
    must(hy_publish_interaction(actor->rti, actor->event));
    if (!actor->role->is_deaf)
        must(hy_subscribe_interaction(actor->rti, actor->event));
}

static void leave(struct actor *actor)
{
    must(hy_resign(actor->rti, HY_NO_ACTION));
    must(hy_close(actor->rti));
}

/* All go on at the same moment, so that no algorithm starts with its federates out of step. */
static void meet(struct actor *actor)
{
    struct run *run = actor->run;
    actor->meetings++;
    run->arrivals++;
    do
        sim_sleep(SIM_SECOND - sim_now() % SIM_SECOND);
    while (run->arrivals < actor->meetings * run->workload->federates);
}

/* No message cuts a request short, so another federate can send from its own request on. */
static void check_grant(const struct actor *actor)
{
    const struct run *run = actor->run;
    if (actor->time != actor->requested)
        sim_fail("federate %u asked for %g and got %g", actor->number, actor->requested, actor->time);
    for (const struct actor *other = run->actors; other < run->actors + run->workload->federates; other++)
        if (other->requested < actor->time && other->requested + other->role->lookahead <= actor->time)
            sim_fail("federate %u got %g while federate %u could still send for that time", actor->number, actor->time,
                     other->number);
}

static void iterate(struct actor *actor)
{
    const struct role *role = actor->role;
    hy_time next = hy_float64(actor->time + role->step);
    sim_sleep(role->work + (uint64_t)(erand48(actor->dice) * (double)role->extra_work));
    if (role->sends)
        must(hy_send_interaction(actor->rti, actor->event, NULL, 0, HY_NO_TAG, next, NULL));
    actor->requested = next.as.float64;
    must((role->is_time_stepped ? hy_request_time_advance : hy_request_next_message)(actor->rti, next));
    await(actor, &actor->has_moved);
    sim_log(fiber_place(fiber_current())->name, "is granted %g", actor->time);
    check_grant(actor);
    actor->iterations++;
}

static uint64_t count_time_messages(void)
{
    static const struct type *const types[] = {&time_report_type,  &null_message_type, &round_report_type,
                                               &round_wanted_type, &report_time_type,  &time_verdict_type};
    uint64_t count = 0;
    for (size_t i = 0; i < COUNT_OF(types); i++)
        count += network_count(types[i]);
    return count;
}

static struct reading iterate_until(struct actor *actor, double time)
{
    while (actor->time < time)
        iterate(actor);
    return (struct reading){sim_now(), actor->iterations, count_time_messages()};
}

static void record(struct actor *actor, struct reading first, struct reading last)
{
    struct outcome *outcome = &actor->run->outcome;
    double iterations = (double)(last.iterations - first.iterations);
    outcome->ms_per_iteration = (double)(last.clock - first.clock) / SIM_MS / iterations;
    outcome->messages_per_iteration = (double)(last.messages - first.messages) / iterations;
    must(hy_get_time_statistics(actor->rti, NULL, &outcome->rounds));
}

static void act(void *context)
{
    struct actor *actor = context;
    const struct workload *workload = actor->run->workload;
    join(actor, actor->number % workload->local_services, workload->algorithm);
    must(hy_enable_regulation(actor->rti, hy_float64(actor->role->lookahead)));
    await(actor, &actor->has_moved);
    meet(actor);
    must(hy_enable_constraint(actor->rti));
    await(actor, &actor->has_moved);
    meet(actor);

    struct reading first = iterate_until(actor, workload->margin);
    struct reading last = iterate_until(actor, workload->margin + workload->span);
    iterate_until(actor, 2 * workload->margin + workload->span);
    if (!actor->number)
        record(actor, first, last);
    actor->requested = INFINITY; /* it sends no more */
    leave(actor);
}

static void begin(unsigned local_services, struct costs costs)
{
    sim_begin((struct sim_plan){1, local_services, .weather = {costs.crossing}});
    machine_named("tms")->cost = costs.handling;
    for (unsigned i = 0; i < local_services; i++)
        sim_local(i)->cost = costs.handling;
}

struct outcome workload_run(const struct workload *workload)
{
    struct run run = {workload};
    struct fiber *fibers[MOST_ROLES] = {0};
    begin(workload->local_services, workload->costs);
    for (unsigned i = 0; i < workload->federates; i++) {
        char place[24];
        snprintf(place, sizeof place, "actor%u", i);
        run.actors[i] = (struct actor){&run, &workload->roles[i], i, .dice = {1, 2, (unsigned short)i}};
        fibers[i] = fiber_start(sim_place(place), act, &run.actors[i]);
    }
    for (unsigned i = 0; i < workload->federates; i++)
        fiber_join(fibers[i]);
    sim_end();
    return run.outcome;
}

double workload_one_way_ms(struct costs costs)
{
    static const struct role plain;
    struct actor sender = {.role = &plain}, receiver = {.role = &plain, .number = 1};
    begin(2, costs);
    join(&sender, 0, "adaptive");
    join(&receiver, 1, "adaptive");
    sim_sleep(SIM_SECOND);
    uint64_t sent = sim_now();
    must(hy_send_interaction(sender.rti, sender.event, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL));
    await(&receiver, &receiver.has_received);
    double ms = (double)(sim_now() - sent) / SIM_MS;
    leave(&sender);
    leave(&receiver);
    sim_end();
    return ms;
}
