#include "trace.h"

#include <inttypes.h>

#include "allocate.h"

void trace_add(struct trace *trace, struct trace_entry entry)
{
    if (trace->keeps_entries) {
        if (trace->count == trace->capacity) {
            trace->capacity = 2 * trace->capacity + 64;
            trace->entries = reallocate(trace->entries, trace->capacity, sizeof entry);
        }
        trace->entries[trace->count] = entry;
    }
    trace->count++;
    trace->end = entry.time;
}

void trace_free(struct trace *trace)
{
    free(trace->entries);
    *trace = (struct trace){0};
}

static void print_entry(const struct trace_entry *entry, int station, FILE *file)
{
    static const char *const verbs[] = {[FINISHES] = "finishes", [CREATES] = "creates", [RECEIVES] = "receives"};
    const struct entity *entity = &entry->entity;
    fprintf(file, "%" PRId64 " %c %s %s%c%d", entry->time, station_letter(station), verbs[entry->what],
            entity->is_returned ? "returned " : "", station_letter(entity->creator), entity->number);
    if (entry->what == FINISHES)
        fprintf(file, " on machine %d", entry->machine + 1);
    if (entry->what == RECEIVES)
        fprintf(file, " from %c", station_letter(entity->sender));
    fputc('\n', file);
}

void traces_print(const struct trace traces[STATIONS], FILE *file)
{
    size_t printed[STATIONS] = {0};
    for (;;) {
        const struct trace_entry *earliest = NULL;
        int station = 0;
        for (int i = 0; i < STATIONS; i++) {
            if (!traces[i].keeps_entries || printed[i] == traces[i].count)
                continue;
            const struct trace_entry *entry = &traces[i].entries[printed[i]];
            if (!earliest || entry->time < earliest->time) {
                earliest = entry;
                station = i;
            }
        }
        if (!earliest)
            return;
        print_entry(earliest, station, file);
        printed[station]++;
    }
}
