#include "partition.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#define FEDERATION "Evacuation"

enum { PATIENCE_SECONDS = 60, SCENARIO_SIZE = 80 };

void check(hy_status status)
{
    if (status)
        quit(1, "%s: %s", hy_status_name(status), hy_error());
}

static void resign(struct partition *partition)
{
    check(hy_resign(partition->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    hy_status status = hy_destroy_federation(partition->rti, FEDERATION);
    if (status != HY_FEDERATES_CURRENTLY_JOINED && status != HY_FEDERATION_EXECUTION_DOES_NOT_EXIST)
        check(status);
    check(hy_close(partition->rti));
    hy_writer_free(&partition->writer);
}

void partition_evoke(struct partition *partition)
{
    if (partition->is_running && partition->is_deserted) {
        resign(partition);
        quit(1, "another partition has gone before the square is empty");
    }
    time_t start = time(NULL);
    check(hy_evoke(partition->rti, PATIENCE_SECONDS + 1, NULL));
    if (difftime(time(NULL), start) >= PATIENCE_SECONDS)
        quit(1, "nothing has happened for a minute; are all %d partitions running?", partition->options.partitions);
}

/* ---- Time */

static void on_time(void *context, hy_time time)
{
    struct partition *partition = context;
    partition->now = (int)time.as.integer64;
    partition->has_time = true;
}

static void await_time(struct partition *partition)
{
    while (!partition->has_time)
        partition_evoke(partition);
    partition->has_time = false;
}

void partition_update(struct partition *partition, hy_instance instance, hy_attribute attribute)
{
    hy_bytes bytes;
    check(hy_writer_finish(&partition->writer, &bytes));
    hy_value value = {attribute, bytes.data, bytes.size};
    check(hy_update_attributes(partition->rti, instance, &value, 1, HY_NO_TAG, hy_integer64(partition->now + 1), NULL));
    hy_writer_reset(&partition->writer);
}

void partition_advance(struct partition *partition)
{
    check(hy_request_time_advance(partition->rti, hy_integer64(partition->now + 1)));
    await_time(partition);
}

/* ---- Synchronization. Partition 1 registers each point with its scenario as the tag. */

static hy_bytes describe_scenario(const struct options *options, char text[SCENARIO_SIZE])
{
    snprintf(text, SCENARIO_SIZE, "partitions %d, pedestrians %d, seed %d", options->partitions, options->pedestrians,
             options->seed);
    return hy_tag(text, strlen(text));
}

static void on_announced(void *context, const char *label, hy_bytes tag)
{
    (void)label;
    struct partition *partition = context;
    char text[SCENARIO_SIZE];
    hy_bytes own = describe_scenario(&partition->options, text);
    partition->agrees = tag.size == own.size && memcmp(tag.data, own.data, own.size) == 0;
    partition->points_announced++;
}

static void on_synchronized(void *context, const char *label, const hy_federate *failed, size_t count)
{
    (void)label, (void)failed;
    struct partition *partition = context;
    partition->agrees = count == 0;
    partition->points_passed++;
}

static void synchronize(struct partition *partition, const char *label)
{
    char text[SCENARIO_SIZE];
    int passed = partition->points_passed;
    if (partition->options.strip == 0)
        check(hy_register_sync_point(partition->rti, label, describe_scenario(&partition->options, text), NULL, 0));
    while (partition->points_announced == passed)
        partition_evoke(partition);
    check(hy_achieve_sync_point(partition->rti, label, partition->agrees));
    while (partition->points_passed == passed)
        partition_evoke(partition);
}

/* ---- The start and the finish */

static void on_discovered(void *context, hy_instance instance, hy_object_class object_class, const char *name,
                          hy_federate producer)
{
    (void)instance, (void)name, (void)producer;
    struct partition *partition = context;
    partition->others_seen += object_class == partition->partition_class;
}

static void enter(struct partition *partition)
{
    hy_module module = {.name = partition->options.fom};
    hy_status status = hy_create_federation_with(partition->rti, FEDERATION, &module, 1, NULL, HY_INTEGER64_TIME);
    check(status == HY_FEDERATION_EXECUTION_ALREADY_EXISTS ? HY_OK : status);

    char name[32];
    snprintf(name, sizeof name, "Partition %d", partition->options.strip + 1);
    check(hy_join(partition->rti, FEDERATION, name, "partition", NULL));
    check(hy_set_automatic_resign(partition->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
}

static void declare(struct partition *partition)
{
    hy_rti *rti = partition->rti;
    hy_attribute *attributes = partition->attributes;
    check(hy_get_object_class(rti, "Pedestrian", &partition->pedestrian_class));
    check(hy_get_attribute(rti, partition->pedestrian_class, "State", &attributes[STATE]));
    check(hy_get_attribute(rti, partition->pedestrian_class, "HLAprivilegeToDeleteObject", &attributes[PRIVILEGE]));
    check(hy_publish_attributes(rti, partition->pedestrian_class, attributes, PEDESTRIAN_ATTRIBUTES));
    check(hy_subscribe_attributes(rti, partition->pedestrian_class, &attributes[STATE], 1));

    check(hy_get_object_class(rti, "Partition", &partition->partition_class));
    check(hy_get_attribute(rti, partition->partition_class, "Tally", &partition->tally_attribute));
    check(hy_publish_attributes(rti, partition->partition_class, &partition->tally_attribute, 1));
    check(hy_subscribe_attributes(rti, partition->partition_class, &partition->tally_attribute, 1));
}

void partition_join(struct partition *partition, hy_callbacks callbacks)
{
    callbacks.regulation_enabled = callbacks.constraint_enabled = callbacks.time_granted = on_time;
    callbacks.sync_point_announced = on_announced;
    callbacks.synchronized = on_synchronized;
    callbacks.discover_instance = on_discovered;
    check(hy_connect(NULL, HY_EVOKED, &callbacks, partition, &partition->rti));
    enter(partition);
    declare(partition);
    check(hy_enable_regulation(partition->rti, hy_integer64(1)));
    await_time(partition);
    check(hy_enable_constraint(partition->rti));
    await_time(partition);
    /* A partition that waits for a transfer is not advancing, yet must hear if the other one is lost. */
    check(hy_enable_asynchronous_delivery(partition->rti));

    check(hy_register_instance(partition->rti, partition->partition_class, NULL, &partition->instance));
    while (partition->options.strip == 0 && partition->others_seen < partition->options.partitions - 1)
        partition_evoke(partition);
    synchronize(partition, "start");
    partition->is_running = partition->agrees;
    if (partition->is_running)
        return;
    resign(partition);
    quit(1, "the partitions differ in PARTITIONS, --pedestrians or --seed");
}

void partition_leave(struct partition *partition)
{
    partition->is_running = false;
    synchronize(partition, "finish");
    resign(partition);
}
