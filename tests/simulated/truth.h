/* An oracle for data distribution: a federation of survey.xml as plain tables, and the callbacks that docs/ddm.md says
 * follow from them. It compares every region with every other, and uses none of the RTI's code.
 *
 * Members, their regions, instances, attributes and dimensions go by small numbers, and a set of them is a bit mask.
 * Every member publishes everything. Copying the struct saves the federation. */
#pragma once

#include "halyard.h"
#include "tests/simulated/logbook.h"

enum { MEMBERS = 5, REGIONS = 5, INSTANCES = 10, ATTRIBUTES = 3, DIMENSIONS = 4, NOBODY = -1 };

/* Part is below Thing, and Shout below Call. An interaction class is treated as having attribute 0 alone. */
enum topic { NO_TOPIC, THING, PART, CALL, SHOUT, WHISPER, TOPICS };

/* In a set of regions. */
enum { DEFAULT_REGION = 1 << REGIONS };

// NOLINTBEGIN(bugprone-macro-parentheses)
#define EACH_BIT(number, set)                           \
    for (int number = 0; (set) >> (number); (number)++) \
        if ((set) >> (number)&1)
// NOLINTEND(bugprone-macro-parentheses)

/* The lines that the oracle and the federates write. */
#define DISCOVER_LINE "discover %d as topic %d"
#define REMOVE_LINE "remove %d"
#define REFLECT_LINE "reflect %d.%d, message %u, conveying %x"
#define RECEIVE_LINE "receive topic %d, message %u, conveying %x"
#define PROVIDE_LINE "provide %d.%d, message %u"
#define ADVICE_LINE "%s %d.%d"

enum advice { IN_SCOPE, UPDATES_ON, KINDS_OF_ADVICE };
extern const char *const advice_words[KINDS_OF_ADVICE][2];
extern const uint64_t dimension_limits[DIMENSIONS];

/* `upper` is 0 in a dimension that it lacks. */
struct extent {
    uint64_t lower[DIMENSIONS], upper[DIMENSIONS];
};

/* What a member has been told of an instance. */
struct view {
    enum topic known_as;
    unsigned advised[KINDS_OF_ADVICE]; /* attributes */
};

struct true_region {
    hy_region handle; /* 0 while the place is free */
    struct extent committed, drafted;
};

struct true_member {
    bool is_joined, wants[KINDS_OF_ADVICE];
    struct true_region regions[REGIONS];
    unsigned subscribed[TOPICS][ATTRIBUTES], active[TOPICS][ATTRIBUTES],
        associated[INSTANCES][ATTRIBUTES]; /* regions */
    struct view views[INSTANCES];
};

struct true_instance {
    enum topic topic;   /* none while the place is free */
    hy_instance handle; /* stays until the place is used again */
    int registrar, owners[ATTRIBUTES];
};

struct truth {
    bool conveys_regions;
    struct true_member members[MEMBERS];
    struct true_instance instances[INSTANCES];
    struct logbook *logbooks; /* one for each member */
};

unsigned topic_attributes(enum topic topic);
/* A digest of an extent. Those of the regions that a message conveys are added up. */
unsigned extent_digest(const struct extent *extent);

/* The member's regions, or those of them that have only dimensions available to these attributes. */
unsigned truth_regions(const struct truth *truth, int member);
unsigned truth_regions_for(const struct truth *truth, int member, enum topic topic, unsigned attributes);
unsigned truth_regions_in_use(const struct truth *truth, int member);
unsigned truth_owned(const struct truth *truth, int member, int instance);
/* What the member should have been told by now. */
struct view truth_view(const struct truth *truth, int member, int instance);

/* These expect callbacks. truth_review expects the discoveries and the advice that any change to the tables causes. */
void truth_review(struct truth *truth);
void truth_update(struct truth *truth, int sender, int instance, unsigned attributes, unsigned message);
void truth_send(struct truth *truth, int sender, enum topic topic, unsigned regions, unsigned message);
void truth_request(struct truth *truth, int sender, enum topic topic, const unsigned regions[ATTRIBUTES],
                   unsigned message);
void truth_delete(struct truth *truth, int instance);

/* The new owner may be NOBODY. */
void truth_transfer(struct truth *truth, int instance, unsigned attributes, int new_owner);
void truth_resign(struct truth *truth, int member, bool deletes);
