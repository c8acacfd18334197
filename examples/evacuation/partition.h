/* One federate: what it knows, and its routine of joining, waiting and leaving. */
#pragma once

#include <halyard.h>

#include "options.h"
#include "square.h"

/* What changes hands with a pedestrian: its state, and the privilege to delete it at the exit. */
enum { STATE, PRIVILEGE, PEDESTRIAN_ATTRIBUTES };

struct pedestrian {
    struct walker walker;
    hy_instance instance; /* 0 unless the pedestrian is in the square */
    size_t attributes_owned;
};

enum { STARTED, TAKEN, GIVEN, LEFT, TALLY_COLUMNS };

/* The context of every callback. */
struct partition {
    struct options options;
    hy_rti *rti;
    hy_writer writer;
    hy_object_class pedestrian_class, partition_class;
    hy_attribute attributes[PEDESTRIAN_ATTRIBUTES], tally_attribute;
    hy_instance instance;

    int now;
    bool has_time; /* the last request about time has been answered */
    int others_seen, points_announced, points_passed;
    bool agrees;      /* partition 1 has announced the same scenario as this one's */
    bool is_running;  /* between the start and the finish, when no partition may resign */
    bool is_deserted; /* another partition has resigned, or was lost */

    struct pedestrian pedestrians[MOST_PEDESTRIANS]; /* by number, in all strips */
    int tallies[MOST_PARTITIONS][TALLY_COLUMNS];     /* by strip; the others' arrive at the end */
};

/* Exits with the explanation unless the call succeeded. */
void check(hy_status status);

/* Joins, and first creates the federation if need be. Returns once all partitions are there and agree on the scenario.
 * Adds the callbacks for discovery, time and synchronization to those given. */
void partition_join(struct partition *partition, hy_callbacks callbacks);
/* Delivers the next callback. Exits if the federation has stalled, or has lost a partition. */
void partition_evoke(struct partition *partition);
/* Sends what the writer holds as the attribute's value at the next time, and empties the writer. */
void partition_update(struct partition *partition, hy_instance instance, hy_attribute attribute);
/* Goes to the next time, and receives everything up to it. */
void partition_advance(struct partition *partition);
void partition_leave(struct partition *partition);
