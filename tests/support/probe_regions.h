/* A probe's shorthands for regions. Ranges are written like "X=10..20 Y=0..5", and leave out their upper bound. */
#pragma once

#include "tests/support/probe.h"

/* A module to go with PROBE_FOM. In brackets are the dimensions of each attribute and interaction class.
 *
 *     Ship: Position [X Y], Course [X Y], Call [X Band], Flag [], and Wake [X] with best effort in receive order
 *     Ship.Tug: Load [X Y]
 *     Flare (Text) and Flare.Rocket (Height) [X Y Vast]; Radio (Text) [X Y Band Channel] in receive order
 *
 * X and Y end at 100, and Vast at 2^63. Band and Channel end at 10, and are 0..3 and 5..6 where a region lacks them.
 * No test lasts for a period of the update rate Rare; Often is 20 a second. */
#define CHART_FOM "tests/data/chart.xml"

#define REGIONS(...) \
    ((struct handle_list){(hy_region[]){__VA_ARGS__}, sizeof((hy_region[]){__VA_ARGS__}) / sizeof(hy_region)})
#define NO_REGIONS ((struct handle_list){0})

/* These must succeed. */
hy_dimension probe_dimension(struct probe *probe, const char *name);
/* A region with the dimensions of these ranges, which are set but not committed. */
hy_region probe_draft_region(struct probe *probe, const char *ranges);
/* The same, committed. */
hy_region probe_region(struct probe *probe, const char *ranges);
void probe_set_ranges(struct probe *probe, hy_region region, const char *ranges);
/* Sets and commits. */
void probe_move(struct probe *probe, hy_region region, const char *ranges);

/* The pair holds a copy of the list, and lasts as long as the probe. */
const hy_attribute_regions *probe_pair(struct probe *probe, const char *class, const char *attributes,
                                       struct handle_list regions);
/* Reserves the name first. */
hy_instance probe_register_in(struct probe *probe, const char *class, const char *name, const char *attributes,
                              struct handle_list regions);
void probe_associate(struct probe *probe, hy_instance instance, const char *attributes, struct handle_list regions);
void probe_unassociate(struct probe *probe, hy_instance instance, const char *attributes, struct handle_list regions);
void probe_subscribe_in(struct probe *probe, const char *class, const char *attributes, struct handle_list regions);
void probe_unsubscribe_in(struct probe *probe, const char *class, const char *attributes, struct handle_list regions);
/* These make a region, subscribe with it, and return it. */
hy_region probe_watch(struct probe *probe, const char *class, const char *attributes, const char *ranges);
hy_region probe_listen(struct probe *probe, const char *interaction_class, const char *ranges);

/* This returns the call's status. */
hy_status probe_send_in(struct probe *probe, const char *class, const char *values, struct handle_list regions,
                        hy_time time);
