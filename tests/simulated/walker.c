#include "tests/simulated/walker.h"

#include <stdlib.h>

#include "tests/sim/sim.h"
#include "tests/support/probe.h"

enum { STEPS_WITH_BATON = 3 };

struct note {
    uint64_t trace;
    hy_instance about;
};

static void mix(struct walk *walk, uint64_t value)
{
    walk->trace = (walk->trace ^ value) * UINT64_C(0x9E3779B97F4A7C15) + 1;
    walk->trace ^= walk->trace >> 29;
}

static unsigned draw(struct walk *walk, unsigned bound)
{
    mix(walk, bound);
    return (unsigned)(walk->trace % bound);
}

/* ---- Callbacks */

static void on_message(void *context, hy_handle handle, const hy_message *message)
{
    struct walk *walk = &((struct walker *)context)->walk;
    struct note note;
    memcpy(&note, message->tag.data, sizeof note);
    if (note.about != handle || message->received_order != HY_TIME_STAMP)
        sim_fail("walker %u got a message about the wrong thing, or in receive order", walk->number);
    sim_log("walker", "%u gets %x at %g", walk->number, (unsigned)note.trace, message->time.as.float64);
    mix(walk, note.trace + (uint64_t)(message->time.as.float64 * 4));
    walk->events++;
}

static void on_grant(void *context, hy_time time)
{
    struct walk *walk = &((struct walker *)context)->walk;
    sim_log("walker", "%u is granted %g", walk->number, time.as.float64);
    mix(walk, (uint64_t)(time.as.float64 * 4));
    walk->state = time.as.float64 < walk->step + 1 ? TO_ADVANCE : ++walk->step < WALK_STEPS ? TO_ACT : ARRIVED;
}

static void on_discover(void *context, hy_instance instance, hy_object_class class, const char *name,
                        hy_federate producer)
{
    struct walker *self = context;
    (void)name, (void)producer;
    if (class == self->car)
        self->walk.baton = instance;
}

static void on_acquired(void *self, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    (void)instance, (void)attributes, (void)count, (void)tag;
    ((struct walker *)self)->walk.state = TO_ADVANCE;
}

static void on_enabled(void *self, hy_time time)
{
    (void)time;
    ((struct walker *)self)->set_up++;
}

static void on_save(void *self, const char *label, hy_time time)
{
    (void)label, (void)time;
    ((struct walker *)self)->duty = TO_SAVE;
}

static void on_saved(void *context)
{
    struct walker *self = context;
    self->duty = NO_DUTY;
    self->saves++;
}

static void on_restore_begun(void *self)
{
    ((struct walker *)self)->duty = AWAITS_OUTCOME;
}

static void on_restore(void *context, const char *label, hy_federate federate, const char *name)
{
    struct walker *self = context;
    (void)label, (void)federate;
    self->walk = self->disk[strtoul(name + 1, NULL, 10)];
    self->duty = TO_RESTORE;
}

static void on_restored(void *context)
{
    struct walker *self = context;
    self->duty = NO_DUTY;
    self->restores++;
}

static void on_not_saved(void *self, hy_save_failure reason)
{
    (void)self;
    sim_fail("the save failed for reason %d", reason);
}

static void on_refused(void *self, const char *label)
{
    (void)self;
    sim_fail("the restore of '%s' was refused", label);
}

/* ---- Calls */

void walker_join(struct walker *self, const char *settings, const char *name)
{
    static const hy_callbacks callbacks = {.discover_instance = on_discover,
                                           .reflect_attributes = on_message,
                                           .receive_interaction = on_message,
                                           .remove_instance = on_message,
                                           .regulation_enabled = on_enabled,
                                           .constraint_enabled = on_enabled,
                                           .time_granted = on_grant,
                                           .initiate_save = on_save,
                                           .saved = on_saved,
                                           .not_saved = on_not_saved,
                                           .restore_refused = on_refused,
                                           .restore_begun = on_restore_begun,
                                           .initiate_restore = on_restore,
                                           .restored = on_restored,
                                           .ownership_acquired = on_acquired};
    must(hy_connect(settings, HY_EVOKED, &callbacks, self, &self->rti));
    hy_status status = hy_create_federation(self->rti, "walk", PROBE_FOM);
    must(status != HY_FEDERATION_EXECUTION_ALREADY_EXISTS && status);
    must(hy_join(self->rti, "walk", name, "walker", NULL));
    must(hy_get_object_class(self->rti, "Vehicle", &self->vehicle));
    must(hy_get_object_class(self->rti, "Vehicle.Car", &self->car));
    must(hy_get_attribute(self->rti, self->vehicle, "Speed", &self->speed));
    must(hy_get_interaction_class(self->rti, "Signal", &self->signal));
    must(hy_get_parameter(self->rti, self->signal, "Text", &self->text));
}

static hy_time at(double time)
{
    return (hy_time){.type = HY_FLOAT64_TIME, .is_set = true, .as.float64 = time};
}

void walker_prepare(struct walker *self)
{
    must(hy_publish_attributes(self->rti, self->vehicle, &self->speed, 1));
    must(hy_publish_attributes(self->rti, self->car, &self->speed, 1));
    must(hy_publish_interaction(self->rti, self->signal));
    must(hy_subscribe_attributes(self->rti, self->car, &self->speed, 1));
    must(hy_subscribe_attributes(self->rti, self->vehicle, &self->speed, 1));
    must(hy_subscribe_interaction(self->rti, self->signal));
    must(hy_enable_regulation(self->rti, at(1)));
    must(hy_enable_constraint(self->rti));
    if (!self->walk.number)
        must(hy_register_instance(self->rti, self->car, NULL, &self->walk.baton));
    while (self->set_up < 2 || !self->walk.baton)
        must(hy_evoke(self->rti, 1, NULL));
}

/* Sends an interaction if `about` is the class of one, or else an update. */
static hy_retraction send(struct walker *self, hy_handle about, bool is_interaction, double delay)
{
    struct note note = {self->walk.trace, about};
    hy_value value = {is_interaction ? self->text : self->speed, "x", 1};
    hy_retraction retraction;
    must((is_interaction ? hy_send_interaction : hy_update_attributes)(
        self->rti, about, &value, 1, hy_tag(&note, sizeof note), at(self->walk.step + delay), &retraction));
    return retraction;
}

static void tend_own_instance(struct walker *self)
{
    struct walk *walk = &self->walk;
    if (!walk->own) {
        must(hy_register_instance(self->rti, self->vehicle, NULL, &walk->own));
    } else if (draw(walk, 4)) {
        send(self, walk->own, false, 1 + draw(walk, 12) / 4.0);
    } else {
        struct note note = {walk->trace, walk->own};
        must(hy_delete_instance(self->rti, walk->own, hy_tag(&note, sizeof note), at(walk->step + 4), NULL));
        walk->own = 0;
    }
}

static bool holds_baton(const struct walker *self, unsigned step)
{
    return step / STEPS_WITH_BATON % self->company == self->walk.number;
}

static void act(struct walker *self)
{
    struct walk *walk = &self->walk;
    walk->state = TO_ADVANCE;
    if (walk->doubtful)
        must(hy_retract(self->rti, walk->doubtful));
    walk->doubtful = draw(walk, 3) ? 0 : send(self, self->signal, true, 3);
    for (unsigned i = draw(walk, 3); i; i--)
        send(self, self->signal, true, 1 + draw(walk, 20) / 4.0);
    tend_own_instance(self);

    if (holds_baton(self, walk->step))
        send(self, walk->baton, false, 1);
    if (holds_baton(self, walk->step) && !holds_baton(self, walk->step + 1))
        must(hy_divest(self->rti, walk->baton, &self->speed, 1));
    if (!holds_baton(self, walk->step) && holds_baton(self, walk->step + 1)) {
        must(hy_acquire(self->rti, walk->baton, &self->speed, 1, HY_NO_TAG));
        walk->state = AWAITS_BATON;
    }
}

static void do_duty(struct walker *self)
{
    if (self->duty == TO_SAVE) {
        must(hy_begin_save(self->rti));
        self->disk[self->walk.number] = self->walk;
        must(hy_complete_save(self->rti, true));
    } else {
        must(hy_complete_restore(self->rti, true));
    }
    self->duty = AWAITS_OUTCOME;
}

void walker_work(struct walker *self)
{
    struct walk *walk = &self->walk;
    if (self->duty == TO_SAVE || self->duty == TO_RESTORE) {
        do_duty(self);
    } else if (!self->duty && walk->state == TO_ACT) {
        act(self);
    } else if (!self->duty && walk->state == TO_ADVANCE) {
        must((walk->number % 2 ? hy_request_next_message : hy_request_time_advance)(self->rti, at(walk->step + 1)));
        walk->state = AWAITS_GRANT;
    } else {
        must(hy_evoke(self->rti, 0.02, NULL));
    }
}
