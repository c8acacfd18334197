/* One partition of a square that is being evacuated. Step n is computed at logical time n and stamped n + 1; step 0
 * places the pedestrians. When the square is empty, the partitions exchange their tallies. */
#include <stdio.h>

#include "pedestrians.h"

static void send_tally(struct partition *partition)
{
    hy_writer *writer = &partition->writer;
    hy_write_record(writer, 4);
    hy_write_octet(writer, (uint8_t)partition->options.strip);
    for (int column = 0; column < TALLY_COLUMNS; column++)
        hy_write_int32_be(writer, partition->tallies[partition->options.strip][column]);
    hy_write_end(writer);
    partition_update(partition, partition->instance, partition->tally_attribute);
}

static void reflect_tally(struct partition *partition, const hy_value *tally)
{
    hy_reader reader = hy_reader_of(tally->data, tally->size);
    hy_read_record(&reader, 4);
    int strip = hy_read_octet(&reader);
    if (strip >= partition->options.partitions)
        quit(1, "a tally comes from partition %d of %d", strip + 1, partition->options.partitions);
    for (int column = 0; column < TALLY_COLUMNS; column++)
        partition->tallies[strip][column] = hy_read_int32_be(&reader);
    hy_read_end(&reader);
    check(hy_reader_finish(&reader));
}

static void on_reflected(void *context, hy_instance instance, const hy_message *message)
{
    struct partition *partition = context;
    const hy_value *state = hy_find_value(message, partition->attributes[STATE]);
    const hy_value *tally = hy_find_value(message, partition->tally_attribute);
    if (state)
        pedestrians_reflect(partition, instance, state);
    if (tally)
        reflect_tally(partition, tally);
}

/* A removal without a time comes from a resignation. */
static void on_removed(void *context, hy_instance instance, const hy_message *message)
{
    struct partition *partition = context;
    if (message->time.is_set)
        pedestrians_remove(partition, instance);
    else
        partition->is_deserted = true;
}

static void print_row(FILE *output, const int row[TALLY_COLUMNS])
{
    fprintf(output, "%9d %11d %12d %6d\n", row[STARTED], row[TAKEN], row[GIVEN], row[LEFT]);
}

static void print_summary(const struct partition *partition, int steps)
{
    FILE *output = partition->options.prints_trace ? stderr : stdout;
    int totals[TALLY_COLUMNS] = {0};
    fprintf(output, "partition  started  taken over  handed over   left\n");
    for (int strip = 0; strip < partition->options.partitions; strip++) {
        fprintf(output, "%-9d", strip + 1);
        print_row(output, partition->tallies[strip]);
        for (int column = 0; column < TALLY_COLUMNS; column++)
            totals[column] += partition->tallies[strip][column];
    }
    fprintf(output, "%-9s", "all");
    print_row(output, totals);
    fprintf(output, "The square is empty after %d steps.\n", steps);
}

/* Returns how many steps it took. */
static int evacuate(struct partition *partition)
{
    int step = 0;
    pedestrians_place(partition);
    partition_advance(partition);
    while (pedestrians_remain(partition)) {
        pedestrians_hand_over(partition);
        pedestrians_move(partition, ++step);
        partition_advance(partition);
    }
    return step;
}

int main(int argc, char **argv)
{
    static struct partition partition;
    partition.options = options_read(argc, argv);
    setlinebuf(stdout); /* so that the traces of several partitions can share a pipe */
    hy_callbacks callbacks = {
        .reflect_attributes = on_reflected,
        .remove_instance = on_removed,
        .request_release = pedestrians_on_release_requested,
        .ownership_acquired = pedestrians_on_acquired,
    };
    partition_join(&partition, callbacks);
    int steps = evacuate(&partition);
    send_tally(&partition);
    partition_advance(&partition);
    partition_leave(&partition);

    if (partition.options.strip == 0)
        print_summary(&partition, steps);
    if (fflush(stdout) || ferror(stdout))
        quit(1, "cannot write the output");
    return 0;
}
