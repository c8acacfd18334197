#include "tests/simulated/truth.h"

#include <string.h>

/* As in survey.xml. */
enum { Z = 3, Z_DEFAULT_LOWER = 20, Z_DEFAULT_UPPER = 50 };
const uint64_t dimension_limits[DIMENSIONS] = {8, 1000, UINT64_C(1) << 63, 80};

const char *const advice_words[KINDS_OF_ADVICE][2] = {{"out-of-scope", "in-scope"}, {"updates-off", "updates-on"}};

#define expect(truth, member, ...) logbook_write(&(truth)->logbooks[member], EXPECTED, __VA_ARGS__)

static enum topic topic_above(enum topic topic)
{
    return topic == PART ? THING : topic == SHOUT ? CALL : NO_TOPIC;
}

unsigned topic_attributes(enum topic topic)
{
    return topic == NO_TOPIC ? 0 : topic == THING ? 3 : topic == PART ? 7 : 1;
}

static bool has_z(enum topic topic, int attribute)
{
    return topic != WHISPER && attribute != 1;
}

/* ---- Overlap */

/* Some regions of one member. */
struct selection {
    const struct true_member *member;
    unsigned regions;
};

static struct extent realize(const struct true_member *member, int region, bool with_z)
{
    struct extent extent = member->regions[region].committed;
    if (with_z && !extent.upper[Z]) {
        extent.lower[Z] = Z_DEFAULT_LOWER;
        extent.upper[Z] = Z_DEFAULT_UPPER;
    }
    return extent;
}

static bool extents_overlap(struct extent a, struct extent b)
{
    bool share_one = false;
    for (int dimension = 0; dimension < DIMENSIONS; dimension++) {
        if (!a.upper[dimension] || !b.upper[dimension])
            continue;
        if (a.upper[dimension] <= b.lower[dimension] || b.upper[dimension] <= a.lower[dimension])
            return false;
        share_one = true;
    }
    return share_one;
}

static bool overlap(struct selection a, struct selection b, bool with_z)
{
    if ((a.regions | b.regions) & DEFAULT_REGION)
        return a.regions && b.regions;
    EACH_BIT (one, a.regions)
        EACH_BIT (other, b.regions)
            if (extents_overlap(realize(a.member, one, with_z), realize(b.member, other, with_z)))
                return true;
    return false;
}

unsigned extent_digest(const struct extent *extent)
{
    uint64_t digest = 1;
    for (int dimension = 0; dimension < DIMENSIONS; dimension++) {
        digest = (digest * 1000003 + extent->lower[dimension]) * 1000003 + extent->upper[dimension];
        digest ^= digest >> 32;
    }
    return (unsigned)digest;
}

static unsigned conveyed(const struct truth *truth, struct selection sent, bool with_z)
{
    unsigned digest = 0;
    EACH_BIT (region, truth->conveys_regions ? sent.regions & ~DEFAULT_REGION : 0) {
        struct extent extent = realize(sent.member, region, with_z);
        digest += extent_digest(&extent);
    }
    return digest;
}

/* ---- Who has and wants what */

unsigned truth_regions(const struct truth *truth, int member)
{
    unsigned regions = 0;
    for (int region = 0; region < REGIONS; region++)
        regions |= (unsigned)(truth->members[member].regions[region].handle != 0) << region;
    return regions;
}

unsigned truth_regions_for(const struct truth *truth, int member, enum topic topic, unsigned attributes)
{
    unsigned regions = truth_regions(truth, member);
    for (int region = 0; region < REGIONS; region++)
        EACH_BIT (attribute, attributes)
            if (!has_z(topic, attribute) && truth->members[member].regions[region].committed.upper[Z])
                regions &= ~(1U << region);
    return regions;
}

unsigned truth_regions_in_use(const struct truth *truth, int member)
{
    unsigned regions = 0;
    for (int attribute = 0; attribute < ATTRIBUTES; attribute++) {
        for (int topic = 0; topic < TOPICS; topic++)
            regions |= truth->members[member].subscribed[topic][attribute];
        for (int instance = 0; instance < INSTANCES; instance++)
            regions |= truth->members[member].associated[instance][attribute];
    }
    return regions;
}

unsigned truth_owned(const struct truth *truth, int member, int instance)
{
    unsigned owned = 0;
    EACH_BIT (attribute, topic_attributes(truth->instances[instance].topic))
        owned |= (unsigned)(truth->instances[instance].owners[attribute] == member) << attribute;
    return owned;
}

/* None if the attribute is unowned. */
static struct selection update_regions(const struct truth *truth, int instance, int attribute)
{
    int owner = truth->instances[instance].owners[attribute];
    if (owner == NOBODY)
        return (struct selection){0};
    unsigned associated = truth->members[owner].associated[instance][attribute];
    return (struct selection){&truth->members[owner], associated ? associated : DEFAULT_REGION};
}

static enum topic nearest_subscribed(const struct true_member *member, enum topic topic)
{
    for (; topic; topic = topic_above(topic))
        EACH_BIT (attribute, topic_attributes(topic))
            if (member->subscribed[topic][attribute])
                return topic;
    return NO_TOPIC;
}

static unsigned attributes_in_scope(const struct truth *truth, int member, int instance)
{
    const struct true_member *self = &truth->members[member];
    enum topic topic = self->views[instance].known_as ?: nearest_subscribed(self, truth->instances[instance].topic);
    unsigned in_scope = 0;
    EACH_BIT (attribute, topic_attributes(topic) & ~truth_owned(truth, member, instance)) {
        struct selection wanted = {self, self->subscribed[topic][attribute]};
        if (overlap(update_regions(truth, instance, attribute), wanted, has_z(topic, attribute)))
            in_scope |= 1U << attribute;
    }
    return in_scope;
}

static bool is_wanted(const struct truth *truth, int instance, int attribute)
{
    struct selection sent = update_regions(truth, instance, attribute);
    for (const struct true_member *other = truth->members; other < truth->members + MEMBERS; other++)
        for (enum topic topic = truth->instances[instance].topic; topic; topic = topic_above(topic))
            if (other != sent.member &&
                overlap(sent, (struct selection){other, other->active[topic][attribute]}, has_z(topic, attribute)))
                return true;
    return false;
}

struct view truth_view(const struct truth *truth, int member, int instance)
{
    const struct true_member *self = &truth->members[member];
    struct view view = self->views[instance];
    unsigned holds[KINDS_OF_ADVICE] = {[IN_SCOPE] = attributes_in_scope(truth, member, instance)};
    EACH_BIT (attribute, truth_owned(truth, member, instance))
        holds[UPDATES_ON] |= (unsigned)is_wanted(truth, instance, attribute) << attribute;
    if (holds[IN_SCOPE] && !view.known_as)
        view.known_as = nearest_subscribed(self, truth->instances[instance].topic);
    for (int advice = 0; advice < KINDS_OF_ADVICE; advice++)
        if (self->wants[advice])
            view.advised[advice] = holds[advice];
    return view;
}

/* ---- Callbacks */

static void review_view(struct truth *truth, int member, int instance)
{
    struct view *told = &truth->members[member].views[instance], due = truth_view(truth, member, instance);
    if (due.known_as != told->known_as)
        expect(truth, member, DISCOVER_LINE, instance, due.known_as);
    for (int advice = 0; advice < KINDS_OF_ADVICE; advice++)
        EACH_BIT (attribute, due.advised[advice] ^ told->advised[advice])
            expect(truth, member, ADVICE_LINE, advice_words[advice][due.advised[advice] >> attribute & 1], instance,
                   attribute);
    *told = due;
}

void truth_review(struct truth *truth)
{
    for (int member = 0; member < MEMBERS; member++)
        for (int instance = 0; instance < INSTANCES; instance++)
            review_view(truth, member, instance);
}

void truth_update(struct truth *truth, int sender, int instance, unsigned attributes, unsigned message)
{
    for (int member = 0; member < MEMBERS; member++)
        EACH_BIT (attribute, member == sender ? 0 : attributes & attributes_in_scope(truth, member, instance))
            expect(truth, member, REFLECT_LINE, instance, attribute, message,
                   conveyed(truth, update_regions(truth, instance, attribute), has_z(PART, attribute)));
}

void truth_send(struct truth *truth, int sender, enum topic topic, unsigned regions, unsigned message)
{
    struct selection sent = {&truth->members[sender], regions};
    for (int member = 0; member < MEMBERS; member++) {
        const struct true_member *receiver = &truth->members[member];
        enum topic received = nearest_subscribed(receiver, topic);
        if (member != sender &&
            overlap(sent, (struct selection){receiver, receiver->subscribed[received][0]}, has_z(topic, 0)))
            expect(truth, member, RECEIVE_LINE, received, message, conveyed(truth, sent, has_z(topic, 0)));
    }
}

void truth_request(struct truth *truth, int sender, enum topic topic, const unsigned regions[ATTRIBUTES],
                   unsigned message)
{
    for (int instance = 0; instance < INSTANCES; instance++) {
        const struct true_instance *asked = &truth->instances[instance];
        if (asked->topic != topic && topic_above(asked->topic) != topic)
            continue;
        EACH_BIT (attribute, topic_attributes(topic) & ~truth_owned(truth, sender, instance)) {
            struct selection wanted = {&truth->members[sender], regions[attribute]};
            if (overlap(update_regions(truth, instance, attribute), wanted, has_z(topic, attribute)))
                expect(truth, asked->owners[attribute], PROVIDE_LINE, instance, attribute, message);
        }
    }
}

void truth_delete(struct truth *truth, int instance)
{
    for (int member = 0; member < MEMBERS; member++) {
        struct true_member *self = &truth->members[member];
        if (self->views[instance].known_as && member != truth->instances[instance].registrar)
            expect(truth, member, REMOVE_LINE, instance);
        self->views[instance] = (struct view){0};
        memset(self->associated[instance], 0, sizeof self->associated[instance]);
    }
    truth->instances[instance].topic = NO_TOPIC;
}

/* ---- Ownership */

void truth_transfer(struct truth *truth, int instance, unsigned attributes, int new_owner)
{
    EACH_BIT (attribute, attributes) {
        int *owner = &truth->instances[instance].owners[attribute];
        if (*owner != NOBODY) {
            truth->members[*owner].associated[instance][attribute] = 0;
            truth->members[*owner].views[instance].advised[UPDATES_ON] &= ~(1U << attribute);
        }
        *owner = new_owner;
    }
}

void truth_resign(struct truth *truth, int member, bool deletes)
{
    for (int instance = 0; instance < INSTANCES; instance++) {
        truth_transfer(truth, instance, truth_owned(truth, member, instance), NOBODY);
        if (!truth->instances[instance].topic || truth->instances[instance].registrar != member)
            continue;
        if (deletes)
            truth_delete(truth, instance);
        truth->instances[instance].registrar = NOBODY;
    }
    truth->members[member] = (struct true_member){0};
}
