#include "army.h"

#include <math.h>

#include "options.h"

void check(hy_status status)
{
    if (status)
        quit(1, "%s: %s", hy_status_name(status), hy_error());
}

/* ---- Callbacks */

static void on_discovered(void *context, hy_instance instance, hy_object_class object_class, const char *name,
                          hy_federate producer)
{
    (void)instance, (void)object_class, (void)name, (void)producer;
    struct army *army = context;
    army->sightings.discoveries++;
}

static void digest(struct sightings *sightings, int64_t number)
{
    sightings->digest = sightings->digest * 1000003 + (uint64_t)number;
}

static void on_reflected(void *context, hy_instance instance, const hy_message *message)
{
    (void)instance;
    struct army *army = context;
    const hy_value *position = hy_find_value(message, army->position);
    hy_reader reader = hy_reader_of(position->data, position->size);
    army->sightings.reflections++;
    digest(&army->sightings, message->time.as.integer64);
    hy_read_fixed_array(&reader, 4);
    for (int axis = 0; axis < AXES; axis++)
        digest(&army->sightings, hy_read_int32_be(&reader));
    hy_read_end(&reader);
    check(hy_reader_finish(&reader));
}

static void on_time(void *context, hy_time time)
{
    struct army *army = context;
    army->now = time.as.integer64;
    army->has_time = true;
}

void army_connect(struct army *army, const char *settings)
{
    static const hy_callbacks callbacks = {
        .discover_instance = on_discovered,
        .reflect_attributes = on_reflected,
        .regulation_enabled = on_time,
        .constraint_enabled = on_time,
        .time_granted = on_time,
    };
    check(hy_connect(settings, HY_EVOKED, &callbacks, army, &army->rti));
}

/* ---- Time */

void army_request_time(struct army *army)
{
    check(hy_request_time_advance(army->rti, hy_integer64(army->now + 1)));
}

void army_await_time(struct army *army)
{
    while (!army->has_time)
        check(hy_evoke(army->rti, INFINITY, NULL));
    army->has_time = false;
}

/* ---- Regions */

/* This costs no round trip, and changes nothing until the region is committed. */
static void surround(struct army *army, hy_region region, struct point point, int reach)
{
    for (int axis = 0; axis < AXES; axis++) {
        struct span span = field_span(point.at[axis], reach);
        check(hy_set_range(army->rti, region, army->dimensions[axis], (uint64_t)span.lower, (uint64_t)span.upper));
    }
}

static hy_region make_region(struct army *army, struct point point, int reach)
{
    hy_region region;
    check(hy_create_region(army->rti, army->dimensions, AXES, &region));
    surround(army, region, point, reach);
    check(hy_commit_regions(army->rti, &region, 1));
    return region;
}

static void place_tank(struct army *army, struct tank *tank)
{
    tank->point = field_place(&army->dice);
    tank->update_region = make_region(army, tank->point, UPDATE_REACH);
    tank->subscription_region = make_region(army, tank->point, SUBSCRIPTION_REACH);

    hy_attribute_regions sent = {&army->position, 1, &tank->update_region, 1};
    hy_attribute_regions wanted = {&army->position, 1, &tank->subscription_region, 1};
    check(hy_register_instance_with_regions(army->rti, army->tank_class, &sent, 1, NULL, &tank->instance));
    check(hy_subscribe_attributes_with_regions(army->rti, army->tank_class, &wanted, 1, false, NULL));
}

void army_deploy(struct army *army, const char *federation)
{
    hy_rti *rti = army->rti;
    check(hy_join(rti, federation, NULL, "army", NULL));
    check(hy_get_dimension(rti, "X", &army->dimensions[X]));
    check(hy_get_dimension(rti, "Y", &army->dimensions[Y]));
    check(hy_get_object_class(rti, "Tank", &army->tank_class));
    check(hy_get_attribute(rti, army->tank_class, "Position", &army->position));
    check(hy_publish_attributes(rti, army->tank_class, &army->position, 1));
    check(hy_enable_regulation(rti, hy_integer64(1)));
    army_await_time(army);
    check(hy_enable_constraint(rti));
    army_await_time(army);
    for (struct tank *tank = army->tanks; tank < army->tanks + TANKS; tank++)
        place_tank(army, tank);
}

/* A commit of subscription regions waits for the other Local Service, so all the moves share one. */
void army_move(struct army *army)
{
    hy_region moved[2 * TANKS];
    size_t count = 0;
    for (struct tank *tank = army->tanks; tank < army->tanks + TANKS; tank++) {
        struct point from = tank->point;
        if (!field_move(&tank->point, &army->dice))
            continue;
        surround(army, tank->update_region, tank->point, UPDATE_REACH);
        surround(army, tank->subscription_region, tank->point, SUBSCRIPTION_REACH);
        moved[count++] = tank->update_region;
        moved[count++] = tank->subscription_region;
        army->list_updates += field_cells_changed(from, tank->point, army->cells);
    }
    check(hy_commit_regions(army->rti, moved, count));
}

/* An update names no region: it goes with those that the attribute was registered with. */
static void report_tank(struct army *army, const struct tank *tank)
{
    hy_bytes bytes;
    hy_write_fixed_array(&army->writer, 4);
    for (int axis = 0; axis < AXES; axis++)
        hy_write_int32_be(&army->writer, tank->point.at[axis]);
    hy_write_end(&army->writer);
    check(hy_writer_finish(&army->writer, &bytes));
    hy_value value = {army->position, bytes.data, bytes.size};
    check(hy_update_attributes(army->rti, tank->instance, &value, 1, HY_NO_TAG, hy_integer64(army->now + 1), NULL));
    hy_writer_reset(&army->writer);
}

void army_report(struct army *army)
{
    for (const struct tank *tank = army->tanks; tank < army->tanks + TANKS; tank++)
        report_tank(army, tank);
}
