#include "tests/simulated/survey_acts.h"

#include "base/memory.h"
#include "tests/sim/sim.h"

#define say(self, format, ...) sim_log("surveyor", "%d " format, (self)->number, __VA_ARGS__)

/* Most bounds lie on one of these marks, so that ranges often touch. */
enum { MARKS = 8 };

static struct true_member *member_of(const struct surveyor *self)
{
    return &self->truth->members[self->number];
}

/* ---- Choices */

static unsigned roll(struct surveyor *self, unsigned bound)
{
    return dice_roll(&self->dice, bound);
}

/* The set must not be empty. */
static int any_of(struct surveyor *self, unsigned set)
{
    for (unsigned skipped = roll(self, (unsigned)__builtin_popcount(set)); skipped; skipped--)
        set &= set - 1;
    return __builtin_ctz(set);
}

/* At least one, if there is one. */
static unsigned some_of(struct surveyor *self, unsigned set)
{
    unsigned some = 0;
    for (unsigned draws = set ? 1 + roll(self, 3) : 0; draws; draws--)
        some |= 1U << any_of(self, set);
    return some;
}

static unsigned some_regions(struct surveyor *self, enum topic topic, unsigned attributes)
{
    return some_of(self, truth_regions_for(self->truth, self->number, topic, attributes));
}

static enum topic any_object_topic(struct surveyor *self)
{
    return roll(self, 2) ? THING : PART;
}

static enum topic any_interaction_topic(struct surveyor *self)
{
    return (enum topic)(CALL + roll(self, TOPICS - CALL));
}

static enum topic any_topic_to_subscribe(struct surveyor *self)
{
    if (!roll(self, 3))
        return any_interaction_topic(self);
    return self->is_time_stepped ? (self->number % 2 ? PART : THING) : any_object_topic(self);
}

static unsigned known_instances(const struct surveyor *self)
{
    unsigned known = 0;
    for (int instance = 0; instance < INSTANCES; instance++)
        known |= (unsigned)(member_of(self)->views[instance].known_as != NO_TOPIC) << instance;
    return known;
}

static unsigned owned_instances(const struct surveyor *self)
{
    unsigned owned = 0;
    EACH_BIT (instance, known_instances(self))
        owned |= (unsigned)(truth_owned(self->truth, self->number, instance) != 0) << instance;
    return owned;
}

/* ---- From the oracle's numbers to handles */

struct handles {
    hy_handle items[REGIONS];
    size_t count;
};

static struct handles attribute_handles(const struct surveyor *self, unsigned attributes)
{
    struct handles handles = {0};
    EACH_BIT (attribute, attributes)
        handles.items[handles.count++] = self->attributes[attribute];
    return handles;
}

static struct handles region_handles(const struct surveyor *self, unsigned regions)
{
    struct handles handles = {0};
    EACH_BIT (region, regions & ~DEFAULT_REGION)
        handles.items[handles.count++] = member_of(self)->regions[region].handle;
    return handles;
}

/* The argument of a call that pairs attributes with regions, and the regions that it gives each attribute. */
struct pairing {
    hy_attribute_regions pairs[2];
    size_t count;
    struct handles attributes[2], regions[2];
    unsigned regions_of[ATTRIBUTES];
};

/* The two pairs may have attributes in common. */
static void pair_some(struct surveyor *self, enum topic topic, struct pairing *pairing)
{
    *pairing = (struct pairing){0};
    for (unsigned draws = 1 + roll(self, 2); draws; draws--) {
        unsigned attributes = some_of(self, topic_attributes(topic)), regions = some_regions(self, topic, attributes);
        if (!regions)
            continue;
        say(self, "pairs attributes %x with regions %x", attributes, regions);
        size_t i = pairing->count++;
        pairing->attributes[i] = attribute_handles(self, attributes);
        pairing->regions[i] = region_handles(self, regions);
        pairing->pairs[i] = (hy_attribute_regions){pairing->attributes[i].items, pairing->attributes[i].count,
                                                   pairing->regions[i].items, pairing->regions[i].count};
        EACH_BIT (attribute, attributes)
            pairing->regions_of[attribute] |= regions;
    }
}

static void change_set(unsigned *set, unsigned bits, bool adds)
{
    *set = adds ? *set | bits : *set & ~bits;
}

/* ---- Regions */

static void draft_range(struct surveyor *self, int region, int dimension)
{
    struct true_region *drafted = &member_of(self)->regions[region];
    uint64_t limit = dimension_limits[dimension], mark = limit / MARKS;
    unsigned width = roll(self, 10) ? 1 + roll(self, 4) : MARKS;
    uint64_t lower = roll(self, MARKS - width + 1) * mark, upper = lower + width * mark;
    lower -= lower > 0 && !roll(self, 6);
    upper += upper < limit && !roll(self, 6);
    drafted->drafted.lower[dimension] = lower;
    drafted->drafted.upper[dimension] = upper;
    say(self, "sets dimension %d of region %d to %ju..%ju", dimension, region, (uintmax_t)lower, (uintmax_t)upper);
    upper += self->sabotage == WIDENS_RANGES && upper < limit;
    must(hy_set_range(self->rti, drafted->handle, self->dimensions[dimension], lower, upper));
}

static void draft_move(struct surveyor *self, int region)
{
    for (int dimension = 0; dimension < DIMENSIONS; dimension++)
        if (member_of(self)->regions[region].drafted.upper[dimension] && roll(self, 3))
            draft_range(self, region, dimension);
}

static void commit(struct surveyor *self, unsigned regions)
{
    struct handles handles = region_handles(self, regions);
    say(self, "commits regions %x", regions);
    handles.count -= self->sabotage == SKIPS_IN_COMMITS && handles.count > 2;
    must(hy_commit_regions(self->rti, handles.items, handles.count));
    EACH_BIT (region, regions)
        member_of(self)->regions[region].committed = member_of(self)->regions[region].drafted;
}

void act_create_region(struct surveyor *self)
{
    unsigned vacant = (DEFAULT_REGION - 1) & ~truth_regions(self->truth, self->number);
    if (!vacant)
        return;
    int region = any_of(self, vacant);
    unsigned dimensions = 1 + roll(self, (1U << (roll(self, 2) ? DIMENSIONS : DIMENSIONS - 1)) - 1);
    struct handles handles = {0};
    EACH_BIT (dimension, dimensions)
        handles.items[handles.count++] = self->dimensions[dimension];
    must(hy_create_region(self->rti, handles.items, handles.count, &member_of(self)->regions[region].handle));
    EACH_BIT (dimension, dimensions)
        draft_range(self, region, dimension);
    commit(self, 1U << region);
}

void act_move_regions(struct surveyor *self)
{
    unsigned regions = some_of(self, truth_regions(self->truth, self->number));
    EACH_BIT (region, regions)
        if (roll(self, 5))
            draft_move(self, region);
    commit(self, regions);
}

static void act_draft_only(struct surveyor *self)
{
    unsigned regions = some_of(self, truth_regions(self->truth, self->number));
    EACH_BIT (region, regions)
        draft_move(self, region);
}

static void act_delete_region(struct surveyor *self)
{
    unsigned regions = truth_regions(self->truth, self->number),
             in_use = truth_regions_in_use(self->truth, self->number);
    if (!regions)
        return;
    int region = any_of(self, regions & ~in_use && roll(self, 2) ? regions & ~in_use : regions);
    say(self, "deletes region %d", region);
    hy_status status = hy_delete_region(self->rti, member_of(self)->regions[region].handle);
    if (status != (in_use >> region & 1 ? HY_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION : HY_OK))
        sim_fail("surveyor %d gets %s for deleting region %d", self->number, hy_status_name(status), region);
    if (!status)
        member_of(self)->regions[region] = (struct true_region){0};
}

/* ---- Subscriptions */

enum stance { UNSUBSCRIBED, PASSIVE, ACTIVE };

static void enter_stance(struct surveyor *self, enum topic topic, int attribute, unsigned regions, enum stance stance)
{
    change_set(&member_of(self)->subscribed[topic][attribute], regions, stance != UNSUBSCRIBED);
    change_set(&member_of(self)->active[topic][attribute], regions, stance == ACTIVE);
}

static bool is_passive(const struct surveyor *self, enum stance stance)
{
    return stance == PASSIVE && self->sabotage != IS_NEVER_PASSIVE;
}

static void declare_without_regions(struct surveyor *self, enum topic topic, enum stance stance)
{
    unsigned attributes = some_of(self, topic_attributes(topic));
    struct handles handles = attribute_handles(self, attributes);
    hy_handle class = self->topics[topic];
    say(self, "does so without regions for attributes %x", attributes);
    if (topic >= CALL)
        must(stance ? hy_subscribe_interaction_with(self->rti, class, is_passive(self, stance))
                    : hy_unsubscribe_interaction(self->rti, class));
    else
        must(stance ? hy_subscribe_attributes_with(self->rti, class, handles.items, handles.count,
                                                   is_passive(self, stance), NULL)
                    : hy_unsubscribe_attributes(self->rti, class, handles.items, handles.count));
    EACH_BIT (attribute, attributes)
        enter_stance(self, topic, attribute, DEFAULT_REGION, stance);
}

static void declare_interaction(struct surveyor *self, enum topic topic, enum stance stance)
{
    unsigned regions = some_regions(self, topic, 1);
    struct handles handles = region_handles(self, regions);
    hy_interaction_class class = self->topics[topic];
    say(self, "does so for regions %x", regions);
    must(stance ? hy_subscribe_interaction_with_regions(self->rti, class, handles.items, handles.count,
                                                        is_passive(self, stance))
                : hy_unsubscribe_interaction_with_regions(self->rti, class, handles.items, handles.count));
    enter_stance(self, topic, 0, regions, stance);
}

static void declare_attributes(struct surveyor *self, enum topic topic, enum stance stance)
{
    struct pairing pairing;
    pair_some(self, topic, &pairing);
    hy_object_class class = self->topics[topic];
    must(stance ? hy_subscribe_attributes_with_regions(self->rti, class, pairing.pairs, pairing.count,
                                                       is_passive(self, stance), NULL)
                : hy_unsubscribe_attributes_with_regions(self->rti, class, pairing.pairs, pairing.count));
    for (int attribute = 0; attribute < ATTRIBUTES; attribute++)
        enter_stance(self, topic, attribute, pairing.regions_of[attribute], stance);
}

/* The default region hides all others, so it is given up more often than it is taken. */
static void declare(struct surveyor *self, enum stance stance)
{
    enum topic topic = any_topic_to_subscribe(self);
    say(self, "takes stance %d on topic %d", stance, topic);
    if (!roll(self, stance ? 8 : 3))
        declare_without_regions(self, topic, stance);
    else
        (topic >= CALL ? declare_interaction : declare_attributes)(self, topic, stance);
}

void act_subscribe(struct surveyor *self)
{
    declare(self, roll(self, 4) ? ACTIVE : PASSIVE);
}

static void act_unsubscribe(struct surveyor *self)
{
    declare(self, UNSUBSCRIBED);
}

void act_switch_advice(struct surveyor *self)
{
    static hy_status (*const switches[KINDS_OF_ADVICE][2])(hy_rti *) = {
        {hy_disable_scope_advisories, hy_enable_scope_advisories},
        {hy_disable_attribute_advisories, hy_enable_attribute_advisories}};
    unsigned advice = roll(self, KINDS_OF_ADVICE);
    bool wants = member_of(self)->wants[advice] ^= true;
    say(self, "switches advice %u to %d", advice, wants);
    must(switches[advice][wants](self->rti));
}

/* ---- Instances */

/* Each surveyor has places of its own, so that none depends on how fast the others are. */
void act_register(struct surveyor *self)
{
    int instance = self->number + MEMBERS * (int)roll(self, INSTANCES / MEMBERS);
    if (self->truth->instances[instance].topic)
        return;
    struct true_instance *made = &self->truth->instances[instance];
    struct pairing pairing = {0};
    enum topic topic = any_object_topic(self);
    say(self, "registers instance %d of topic %d", instance, topic);
    if (roll(self, 6))
        pair_some(self, topic, &pairing);
    must(pairing.count ? hy_register_instance_with_regions(self->rti, self->topics[topic], pairing.pairs, pairing.count,
                                                           NULL, &made->handle)
                       : hy_register_instance(self->rti, self->topics[topic], NULL, &made->handle));
    *made = (struct true_instance){topic, made->handle, self->number, {self->number, self->number, self->number}};
    memcpy(member_of(self)->associated[instance], pairing.regions_of, sizeof pairing.regions_of);
    self->views[instance].known_as = member_of(self)->views[instance].known_as = topic;
}

/* Also for attributes that the surveyor does not own. */
static void act_associate(struct surveyor *self)
{
    if (!known_instances(self))
        return;
    int instance = any_of(self, known_instances(self));
    bool adds = roll(self, 3);
    struct pairing pairing;
    say(self, "%s instance %d", adds ? "associates" : "unassociates", instance);
    pair_some(self, member_of(self)->views[instance].known_as, &pairing);
    must((adds ? hy_associate_regions : hy_unassociate_regions)(self->rti, self->truth->instances[instance].handle,
                                                                pairing.pairs, pairing.count));
    for (int attribute = 0; attribute < ATTRIBUTES; attribute++)
        change_set(&member_of(self)->associated[instance][attribute], pairing.regions_of[attribute], adds);
}

void act_delete_instance(struct surveyor *self)
{
    int instance = self->number + MEMBERS * (int)roll(self, INSTANCES / MEMBERS);
    if (!self->truth->instances[instance].topic || self->truth->instances[instance].registrar != self->number)
        return;
    say(self, "deletes instance %d", instance);
    must(hy_delete_instance(self->rti, self->truth->instances[instance].handle, HY_NO_TAG, HY_NO_TIME, NULL));
    truth_delete(self->truth, instance);
    self->views[instance] = (struct view){0};
}

void act_change_routing(struct surveyor *self)
{
    static void (*const acts[])(struct surveyor *) = {
        act_create_region, act_delete_region, act_move_regions, act_move_regions, act_move_regions,
        act_move_regions,  act_draft_only,    act_subscribe,    act_subscribe,    act_unsubscribe,
        act_unsubscribe,   act_register,      act_associate,    act_associate,    act_switch_advice};
    acts[roll(self, COUNT_OF(acts))](self);
}

/* ---- Messages. Each has a number as its tag. */

static unsigned next_message(struct surveyor *self)
{
    return ++self->messages_sent * 10 + (unsigned)self->number;
}

static hy_time stamp(const struct surveyor *self)
{
    return self->is_time_stepped ? hy_integer64(self->now + 1) : HY_NO_TIME;
}

static void update(struct surveyor *self, int instance)
{
    unsigned attributes = some_of(self, truth_owned(self->truth, self->number, instance)), message = next_message(self);
    hy_value values[ATTRIBUTES];
    size_t count = 0;
    EACH_BIT (attribute, attributes)
        values[count++] = (hy_value){self->attributes[attribute], "x", 1};
    say(self, "updates attributes %x of instance %d in message %u", attributes, instance, message);
    truth_update(self->truth, self->number, instance, attributes, message);
    must(hy_update_attributes(self->rti, self->truth->instances[instance].handle, values, count,
                              hy_tag(&message, sizeof message), stamp(self), NULL));
}

static void send_interaction(struct surveyor *self)
{
    enum topic topic = any_interaction_topic(self);
    unsigned regions = roll(self, 6) ? some_regions(self, topic, 1) : DEFAULT_REGION, message = next_message(self);
    struct handles handles = region_handles(self, regions);
    hy_bytes tag = hy_tag(&message, sizeof message);
    say(self, "sends topic %d with regions %x in message %u", topic, regions, message);
    truth_send(self->truth, self->number, topic, regions, message);
    must(regions == DEFAULT_REGION
             ? hy_send_interaction(self->rti, self->topics[topic], NULL, 0, tag, stamp(self), NULL)
             : hy_send_interaction_with_regions(self->rti, self->topics[topic], NULL, 0, handles.items, handles.count,
                                                tag, stamp(self), NULL));
}

void act_send(struct surveyor *self)
{
    if (owned_instances(self) && roll(self, 3))
        update(self, any_of(self, owned_instances(self)));
    else
        send_interaction(self);
}

void act_request(struct surveyor *self)
{
    enum topic topic = any_object_topic(self);
    unsigned message = next_message(self);
    struct pairing pairing;
    say(self, "requests topic %d in message %u", topic, message);
    pair_some(self, topic, &pairing);
    truth_request(self->truth, self->number, topic, pairing.regions_of, message);
    must(hy_request_update_with_regions(self->rti, self->topics[topic], pairing.pairs, pairing.count,
                                        hy_tag(&message, sizeof message)));
}

/* ---- Ownership */

void act_divest(struct surveyor *self)
{
    if (!owned_instances(self))
        return;
    int instance = any_of(self, owned_instances(self));
    unsigned attributes = some_of(self, truth_owned(self->truth, self->number, instance));
    struct handles handles = attribute_handles(self, attributes);
    say(self, "divests attributes %x of instance %d", attributes, instance);
    must(hy_divest(self->rti, self->truth->instances[instance].handle, handles.items, handles.count));
    truth_transfer(self->truth, instance, attributes, NOBODY);
}

bool act_acquire(struct surveyor *self, struct surveyor all[MEMBERS])
{
    if (!known_instances(self))
        return false;
    int instance = any_of(self, known_instances(self));
    int attribute = any_of(self, topic_attributes(member_of(self)->views[instance].known_as));
    int owner = self->truth->instances[instance].owners[attribute];
    hy_instance handle = self->truth->instances[instance].handle;
    if (owner == self->number)
        return false;
    say(self, "acquires attribute %d of instance %d from %d", attribute, instance, owner);
    must(hy_acquire(self->rti, handle, &self->attributes[attribute], 1, HY_NO_TAG));
    if (owner != NOBODY)
        must(hy_divest(all[owner].rti, handle, &self->attributes[attribute], 1));
    truth_transfer(self->truth, instance, 1U << attribute, self->number);
    surveyor_await(self, ACQUIRED);
    return true;
}
