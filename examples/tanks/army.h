/* One federate, with its tanks. Each tank has a small update region and a larger subscription region around it. */
#pragma once

#include <halyard.h>

#include "field.h"

enum { TANKS = 50 };

struct tank {
    struct point point;
    hy_instance instance;
    hy_region update_region, subscription_region;
};

/* What an army has been told. The digest covers each reflection's time and value, in order. */
struct sightings {
    int discoveries, reflections;
    uint64_t digest;
};

/* The context of every callback. The caller sets `dice` and `cells`, and zeroes the rest. */
struct army {
    struct dice dice;
    int cells; /* along each side of the grid for which list updates are counted, or 0 */

    hy_rti *rti;
    hy_writer writer;
    hy_object_class tank_class;
    hy_attribute position;
    hy_dimension dimensions[AXES];
    int64_t now;
    bool has_time; /* the last request about time has been answered */

    struct tank tanks[TANKS];
    struct sightings sightings;
    int list_updates;
};

/* Exits with the explanation unless the call succeeded. */
void check(hy_status status);

void army_connect(struct army *army, const char *settings);
/* Joins as a regulating and constrained federate, and places the tanks. */
void army_deploy(struct army *army, const char *federation);
/* Gives each tank its chance to move, and commits the regions of those that do. */
void army_move(struct army *army);
/* Sends every tank's position, stamped with the next time. */
void army_report(struct army *army);
/* Asks for the next time. Every army must have asked before any can be granted it. */
void army_request_time(struct army *army);
/* Delivers callbacks up to the grant. */
void army_await_time(struct army *army);
