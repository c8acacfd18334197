#include "tests/simulated/surveyor.h"

#include <math.h>
#include <stdio.h>

#include "tests/sim/sim.h"

#define PATIENCE (600 * SIM_SECOND)

#define write_down(self, ...) logbook_write(&(self)->truth->logbooks[(self)->number], RECEIVED, __VA_ARGS__)

static uint64_t scramble(uint64_t number)
{
    number = (number ^ number >> 31) * UINT64_C(0x9E3779B97F4A7C15);
    number = (number ^ number >> 29) * UINT64_C(0x9E3779B97F4A7C15);
    return number ^ number >> 32;
}

unsigned dice_roll(uint64_t *dice, unsigned bound)
{
    *dice = scramble(*dice + 1);
    return (unsigned)(*dice % bound);
}

/* ---- From handles to the oracle's numbers */

static int find(const hy_handle *handles, int from, int to, hy_handle handle)
{
    for (int number = from; number < to; number++)
        if (handles[number] == handle)
            return number;
    sim_fail("a callback has a strange handle");
}

/* A discovery may come before the registrar's call has returned the handle. */
static int instance_number(const struct surveyor *self, hy_instance instance)
{
    for (uint64_t end = sim_now() + PATIENCE; sim_now() < end; sim_sleep(SIM_MS))
        for (int number = 0; number < INSTANCES; number++)
            if (self->truth->instances[number].handle == instance)
                return number;
    sim_fail("surveyor %d hears of an instance that nobody has registered", self->number);
}

static int known_instance(const struct surveyor *self, hy_instance instance)
{
    int number = instance_number(self, instance);
    if (!self->views[number].known_as)
        sim_fail("surveyor %d hears of instance %d, which it has not discovered", self->number, number);
    return number;
}

static int attribute_number(const struct surveyor *self, hy_attribute attribute)
{
    return find(self->attributes, 0, ATTRIBUTES, attribute);
}

static unsigned conveyed(const struct surveyor *self, const hy_message *message)
{
    unsigned digest = 0;
    for (const hy_region *region = message->regions; region && region < message->regions + message->region_count;
         region++) {
        struct extent extent = {0};
        const hy_dimension *dimensions;
        size_t count;
        must(hy_get_region_dimensions(self->rti, *region, &dimensions, &count));
        for (size_t i = 0; i < count; i++) {
            int number = find(self->dimensions, 0, DIMENSIONS, dimensions[i]);
            must(hy_get_range(self->rti, *region, dimensions[i], &extent.lower[number], &extent.upper[number]));
        }
        digest += extent_digest(&extent);
    }
    return digest;
}

/* Returns the message's number. */
static unsigned trace(struct surveyor *self, hy_bytes tag, size_t parts)
{
    unsigned message;
    if (tag.size != sizeof message)
        sim_fail("surveyor %d gets a tag of %zu bytes", self->number, tag.size);
    memcpy(&message, tag.data, sizeof message);
    self->tally->trace += scramble((uint64_t)message << 16 | (uint64_t)self->number << 8 | parts);
    return message;
}

/* ---- Callbacks */

static void on_discover(void *context, hy_instance instance, hy_object_class class, const char *name,
                        hy_federate producer)
{
    (void)name, (void)producer;
    struct surveyor *self = context;
    int number = instance_number(self, instance), topic = find(self->topics, THING, CALL, class);
    if (!self->is_time_stepped || self->views[number].known_as)
        write_down(self, DISCOVER_LINE, number, topic);
    self->views[number].known_as = (enum topic)topic;
    self->tally->discoveries++;
}

static void on_remove(void *context, hy_instance instance, const hy_message *message)
{
    (void)message;
    struct surveyor *self = context;
    int number = known_instance(self, instance);
    write_down(self, REMOVE_LINE, number);
    self->views[number] = (struct view){0};
}

static void on_reflect(void *context, hy_instance instance, const hy_message *message)
{
    struct surveyor *self = context;
    unsigned number = trace(self, message->tag, message->value_count);
    for (size_t i = 0; i < message->value_count; i++)
        write_down(self, REFLECT_LINE, known_instance(self, instance),
                   attribute_number(self, message->values[i].handle), number, conveyed(self, message));
    self->tally->reflections++;
}

static void on_receive(void *context, hy_interaction_class class, const hy_message *message)
{
    struct surveyor *self = context;
    unsigned number = trace(self, message->tag, 0);
    write_down(self, RECEIVE_LINE, find(self->topics, CALL, TOPICS, class), number, conveyed(self, message));
    self->tally->interactions++;
}

static void on_provide(void *context, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    struct surveyor *self = context;
    unsigned number = trace(self, tag, count);
    for (size_t i = 0; i < count; i++)
        write_down(self, PROVIDE_LINE, known_instance(self, instance), attribute_number(self, attributes[i]), number);
    self->tally->requests++;
}

/* Advice that is no news is always written down. */
static void take_advice(struct surveyor *self, enum advice advice, bool holds, hy_instance instance,
                        const hy_attribute *attributes, size_t count)
{
    int number = known_instance(self, instance);
    unsigned *advised = &self->views[number].advised[advice];
    for (size_t i = 0; i < count; i++) {
        int attribute = attribute_number(self, attributes[i]);
        if (!self->is_time_stepped || (*advised >> attribute & 1) == holds)
            write_down(self, ADVICE_LINE, advice_words[advice][holds], number, attribute);
        *advised = (*advised & ~(1U << attribute)) | (unsigned)holds << attribute;
        self->tally->advice++;
    }
}

static void on_in_scope(void *self, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    take_advice(self, IN_SCOPE, true, instance, attributes, count);
}

static void on_out_of_scope(void *self, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    take_advice(self, IN_SCOPE, false, instance, attributes, count);
}

static void on_updates_on(void *self, hy_instance instance, const hy_attribute *attributes, size_t count,
                          const char *rate)
{
    (void)rate;
    take_advice(self, UPDATES_ON, true, instance, attributes, count);
}

static void on_updates_off(void *self, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    take_advice(self, UPDATES_ON, false, instance, attributes, count);
}

static void raise_signal(struct surveyor *self, enum signal signal)
{
    self->signals[signal]++;
}

static void on_acquired(void *self, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    (void)instance, (void)attributes, (void)count, (void)tag;
    raise_signal(self, ACQUIRED);
}

static void on_announced(void *self, const char *label, hy_bytes tag)
{
    (void)label, (void)tag;
    raise_signal(self, ANNOUNCED);
}

static void on_synchronized(void *self, const char *label, const hy_federate *failed, size_t count)
{
    (void)label, (void)failed, (void)count;
    raise_signal(self, SYNCHRONIZED);
}

static void on_save(void *self, const char *label, hy_time time)
{
    (void)label, (void)time;
    raise_signal(self, TOLD_TO_SAVE);
}

static void on_saved(void *self)
{
    raise_signal(self, SAVED);
}

static void on_restore(void *self, const char *label, hy_federate federate, const char *name)
{
    (void)label, (void)federate, (void)name;
    raise_signal(self, TOLD_TO_RESTORE);
}

static void on_restored(void *self)
{
    raise_signal(self, RESTORED);
}

static void on_time(void *context, hy_time time)
{
    struct surveyor *self = context;
    self->now = time.as.integer64;
    raise_signal(self, GIVEN_TIME);
}

static const hy_callbacks callbacks = {
    .discover_instance = on_discover,
    .remove_instance = on_remove,
    .reflect_attributes = on_reflect,
    .receive_interaction = on_receive,
    .provide_update = on_provide,
    .attributes_in_scope = on_in_scope,
    .attributes_out_of_scope = on_out_of_scope,
    .turn_updates_on = on_updates_on,
    .turn_updates_off = on_updates_off,
    .ownership_acquired = on_acquired,
    .sync_point_announced = on_announced,
    .synchronized = on_synchronized,
    .initiate_save = on_save,
    .saved = on_saved,
    .initiate_restore = on_restore,
    .restored = on_restored,
    .regulation_enabled = on_time,
    .constraint_enabled = on_time,
    .time_granted = on_time,
};

/* ---- Calls */

static void look_up_handles(struct surveyor *self)
{
    static const char *const topics[TOPICS] = {NULL, "Thing", "Thing.Part", "Call", "Call.Shout", "Whisper"};
    for (int topic = THING; topic < TOPICS; topic++)
        must((topic < CALL ? hy_get_object_class : hy_get_interaction_class)(self->rti, topics[topic],
                                                                             &self->topics[topic]));
    for (int i = 0; i < ATTRIBUTES; i++)
        must(hy_get_attribute(self->rti, self->topics[PART], (char[]){(char)('A' + i), 0}, &self->attributes[i]));
    for (int i = 0; i < DIMENSIONS; i++)
        must(hy_get_dimension(self->rti, (char[]){(char)('W' + i), 0}, &self->dimensions[i]));
}

void surveyor_join(struct surveyor *self, const char *settings)
{
    static const char convey[] =
        "<objectModel><switches><conveyRegionDesignatorSets isEnabled='true'/></switches></objectModel>";
    hy_module modules[] = {{"tests/simulated/survey.xml"}, {"convey.xml", convey, sizeof convey - 1}};
    char name[24];
    snprintf(name, sizeof name, "surveyor%d", self->number);
    sim_log(name, "joins with %s", settings);
    must(hy_connect(settings, HY_EVOKED, &callbacks, self, &self->rti));
    hy_status status = hy_create_federation_with(self->rti, SURVEY, modules, self->truth->conveys_regions ? 2 : 1, NULL,
                                                 HY_INTEGER64_TIME);
    must(status != HY_FEDERATION_EXECUTION_ALREADY_EXISTS && status);
    must(hy_join(self->rti, SURVEY, name, "surveyor", NULL));
    look_up_handles(self);
    memset(self->views, 0, sizeof self->views);
}

void surveyor_publish(struct surveyor *self)
{
    must(hy_publish_attributes(self->rti, self->topics[THING], self->attributes, ATTRIBUTES - 1));
    must(hy_publish_attributes(self->rti, self->topics[PART], self->attributes, ATTRIBUTES));
    for (int topic = CALL; topic < TOPICS; topic++)
        must(hy_publish_interaction(self->rti, self->topics[topic]));
}

void surveyor_await(struct surveyor *self, enum signal signal)
{
    for (uint64_t end = sim_now() + PATIENCE; !self->signals[signal];) {
        if (sim_now() > end)
            sim_fail("surveyor %d waits for ever for signal %d", self->number, signal);
        must(hy_evoke(self->rti, 10, NULL));
    }
    self->signals[signal]--;
}

void surveyor_listen(struct surveyor *self)
{
    must(hy_evoke_many(self->rti, 0.001, INFINITY, NULL));
}
