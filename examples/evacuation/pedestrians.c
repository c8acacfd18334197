/* Ownership services carry no time stamp, so the partitions tie each transfer to logical time themselves:
 *
 * 1. The owner moves a pedestrian over the border, and sends its state stamped with the next time.
 * 2. At the grant of that time the neighbour has the state, and asks for the pedestrian.
 * 3. The owner releases it when asked. That is never too early, because the neighbour's grant came after the owner's
 *    own request to advance, and so after its last move.
 * 4. Neither takes another step until the transfer is complete. Both evoke meanwhile, so two partitions that swap
 *    pedestrians do not block each other. */
#include "pedestrians.h"

#include <stdio.h>

static const struct pedestrian *end(const struct partition *partition)
{
    return partition->pedestrians + partition->options.pedestrians;
}

static void tally(struct partition *partition, int column)
{
    partition->tallies[partition->options.strip][column]++;
}

static bool is_in_strip(const struct partition *partition, const struct walker *walker)
{
    return cell_strip(walker->cell, partition->options.partitions) == partition->options.strip;
}

static bool is_owned(const struct pedestrian *pedestrian)
{
    return pedestrian->attributes_owned == PEDESTRIAN_ATTRIBUTES;
}

/* A search, which only transfers and removals need: an update carries the pedestrian's number. */
static struct pedestrian *find(struct partition *partition, hy_instance instance)
{
    for (struct pedestrian *pedestrian = partition->pedestrians; pedestrian < end(partition); pedestrian++)
        if (pedestrian->instance == instance)
            return pedestrian;
    quit(1, "the RTI names a pedestrian that is not in the square");
}

bool pedestrians_remain(const struct partition *partition)
{
    for (const struct pedestrian *pedestrian = partition->pedestrians; pedestrian < end(partition); pedestrian++)
        if (pedestrian->instance)
            return true;
    return false;
}

/* ---- Changing hands */

void pedestrians_on_release_requested(void *context, hy_instance instance, const hy_attribute *attributes, size_t count,
                                      hy_bytes tag)
{
    (void)tag;
    struct partition *partition = context;
    struct pedestrian *pedestrian = find(partition, instance);
    const hy_attribute *divested;
    size_t divested_count;
    check(hy_divest_if_wanted(partition->rti, instance, attributes, count, &divested, &divested_count));
    pedestrian->attributes_owned -= divested_count;
    if (!pedestrian->attributes_owned)
        tally(partition, GIVEN);
}

void pedestrians_on_acquired(void *context, hy_instance instance, const hy_attribute *attributes, size_t count,
                             hy_bytes tag)
{
    (void)attributes, (void)tag;
    struct partition *partition = context;
    struct pedestrian *pedestrian = find(partition, instance);
    pedestrian->attributes_owned += count;
    if (is_owned(pedestrian))
        tally(partition, TAKEN);
}

static size_t attributes_due(const struct partition *partition, const struct pedestrian *pedestrian)
{
    return pedestrian->instance && is_in_strip(partition, &pedestrian->walker) ? PEDESTRIAN_ATTRIBUTES : 0;
}

void pedestrians_hand_over(struct partition *partition)
{
    for (struct pedestrian *pedestrian = partition->pedestrians; pedestrian < end(partition); pedestrian++)
        if (pedestrian->attributes_owned < attributes_due(partition, pedestrian))
            check(hy_acquire(partition->rti, pedestrian->instance, partition->attributes, PEDESTRIAN_ATTRIBUTES,
                             HY_NO_TAG));
    for (struct pedestrian *pedestrian = partition->pedestrians; pedestrian < end(partition); pedestrian++)
        while (pedestrian->attributes_owned != attributes_due(partition, pedestrian))
            partition_evoke(partition);
}

/* ---- The owner's side */

static void send_state(struct partition *partition, const struct pedestrian *pedestrian, int step)
{
    const struct walker *walker = &pedestrian->walker;
    hy_writer *writer = &partition->writer;
    hy_write_record(writer, 4);
    hy_write_int32_be(writer, walker->number);
    hy_write_int16_be(writer, (int16_t)walker->cell.x);
    hy_write_int16_be(writer, (int16_t)walker->cell.y);
    hy_write_octet(writer, (uint8_t)walker->exit);
    hy_write_end(writer);
    partition_update(partition, pedestrian->instance, partition->attributes[STATE]);
    if (partition->options.prints_trace)
        printf("%d %d at %d %d\n", step, walker->number, walker->cell.x, walker->cell.y);
}

static void let_out(struct partition *partition, struct pedestrian *pedestrian, int step)
{
    check(hy_delete_instance(partition->rti, pedestrian->instance, HY_NO_TAG, hy_integer64(partition->now + 1), NULL));
    if (partition->options.prints_trace)
        printf("%d %d leaves\n", step, pedestrian->walker.number);
    *pedestrian = (struct pedestrian){0};
    tally(partition, LEFT);
}

void pedestrians_place(struct partition *partition)
{
    for (int number = 0; number < partition->options.pedestrians; number++) {
        struct walker walker = walker_place(partition->options.seed, number);
        if (!is_in_strip(partition, &walker))
            continue;
        struct pedestrian *pedestrian = &partition->pedestrians[number];
        *pedestrian = (struct pedestrian){walker, .attributes_owned = PEDESTRIAN_ATTRIBUTES};
        check(hy_register_instance(partition->rti, partition->pedestrian_class, NULL, &pedestrian->instance));
        send_state(partition, pedestrian, 0);
        tally(partition, STARTED);
    }
}

void pedestrians_move(struct partition *partition, int step)
{
    struct crowd crowd = {0};
    for (struct pedestrian *pedestrian = partition->pedestrians; pedestrian < end(partition); pedestrian++)
        if (pedestrian->instance)
            crowd.in[pedestrian->walker.cell.x][pedestrian->walker.cell.y]++;

    for (struct pedestrian *pedestrian = partition->pedestrians; pedestrian < end(partition); pedestrian++) {
        if (!is_owned(pedestrian))
            continue;
        if (walker_is_at_exit(&pedestrian->walker)) {
            let_out(partition, pedestrian, step);
        } else {
            walker_step(&pedestrian->walker, &crowd, partition->options.seed, step);
            send_state(partition, pedestrian, step);
        }
    }
}

/* ---- The others' side */

void pedestrians_reflect(struct partition *partition, hy_instance instance, const hy_value *state)
{
    struct walker walker;
    hy_reader reader = hy_reader_of(state->data, state->size);
    hy_read_record(&reader, 4);
    walker.number = hy_read_int32_be(&reader);
    walker.cell.x = hy_read_int16_be(&reader);
    walker.cell.y = hy_read_int16_be(&reader);
    walker.exit = hy_read_octet(&reader);
    hy_read_end(&reader);
    check(hy_reader_finish(&reader));
    if (walker.number < 0 || walker.number >= partition->options.pedestrians || !walker_is_valid(&walker))
        quit(1, "the state of pedestrian %d does not fit this scenario", walker.number);
    partition->pedestrians[walker.number].walker = walker;
    partition->pedestrians[walker.number].instance = instance;
}

void pedestrians_remove(struct partition *partition, hy_instance instance)
{
    *find(partition, instance) = (struct pedestrian){0};
}
