/* What happens at a station, in order. */
#pragma once

#include <stdio.h>

#include "plant.h"

enum happening { FINISHES, CREATES, RECEIVES };

struct trace_entry {
    int64_t time;
    enum happening what;
    int machine; /* that finishes, from 0 */
    struct entity entity;
};

/* A zeroed trace only counts. */
struct trace {
    bool keeps_entries;
    struct trace_entry *entries;
    size_t count, capacity;
    int64_t end; /* the time of the last entry */
};

void trace_add(struct trace *trace, struct trace_entry entry);
void trace_free(struct trace *trace);

/* Prints the entries that the stations have kept, a line each, by time and then by station. */
void traces_print(const struct trace traces[STATIONS], FILE *file);
