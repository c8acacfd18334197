/* One station, behind the kind of interface that a commercial simulation package offers: run to a time, take in an
 * entity, and tell of those that leave. It knows nothing of an RTI. */
#pragma once

#include "trace.h"

/* Told of a transfer as the last machine starts on the entity, and so SERVICE_TIME ahead of `time`. */
typedef void emulator_output(void *context, struct transfer transfer, int64_t time);

struct machine {
    struct job *first, *last; /* the queue, whose first job is being worked on */
    int64_t finish_time;      /* of that job */
};

struct emulator {
    const struct plant *plant;
    int station;
    struct trace *trace;
    emulator_output *output;
    void *context;

    int64_t now;
    int created, finished;
    struct machine machines[MOST_MACHINES];
};

/* NEVER if the station has stopped, or has nothing to do until an entity arrives. */
int64_t emulator_next_event(const struct emulator *emulator);
bool emulator_has_stopped(const struct emulator *emulator);

/* Runs every event up to and including that time. */
void emulator_advance(struct emulator *emulator, int64_t time);
/* Advances to that time, which must not be past, and then takes the entity in unless the station has stopped. */
void emulator_receive(struct emulator *emulator, int64_t time, struct entity entity);

/* Frees the entities that are still in the line. */
void emulator_free(struct emulator *emulator);
