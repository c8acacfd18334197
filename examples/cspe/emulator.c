#include "emulator.h"

#include "allocate.h"

struct job {
    struct entity entity;
    struct job *next;
};

static bool is_last(const struct emulator *emulator, int index)
{
    return index == emulator->plant->machines - 1;
}

static void start(struct emulator *emulator, int index)
{
    struct machine *machine = &emulator->machines[index];
    machine->finish_time = emulator->now + SERVICE_TIME;
    if (!is_last(emulator, index))
        return;
    struct transfer transfers[MOST_TRANSFERS];
    int count = plant_route(emulator->plant, emulator->station, machine->first->entity, transfers);
    for (int i = 0; i < count; i++)
        emulator->output(emulator->context, transfers[i], machine->finish_time);
}

static void enqueue(struct emulator *emulator, int index, struct entity entity)
{
    struct machine *machine = &emulator->machines[index];
    struct job *job = reallocate(NULL, 1, sizeof *job);
    *job = (struct job){entity};
    if (machine->first) {
        machine->last = machine->last->next = job;
    } else {
        machine->first = machine->last = job;
        start(emulator, index);
    }
}

static struct entity dequeue(struct machine *machine)
{
    struct job job = *machine->first;
    free(machine->first);
    machine->first = job.next;
    return job.entity;
}

static void finish(struct emulator *emulator, int index)
{
    struct entity entity = dequeue(&emulator->machines[index]);
    trace_add(emulator->trace, (struct trace_entry){emulator->now, FINISHES, index, entity});
    if (!is_last(emulator, index))
        enqueue(emulator, index + 1, entity);
    else if (!entity.is_returned)
        emulator->finished++;
    if (emulator->machines[index].first && !emulator_has_stopped(emulator))
        start(emulator, index);
}

static void admit(struct emulator *emulator, enum happening how, struct entity entity)
{
    trace_add(emulator->trace, (struct trace_entry){emulator->now, how, 0, entity});
    enqueue(emulator, 0, entity);
}

static int64_t next_creation(const struct emulator *emulator)
{
    if (!plant_is_source(emulator->plant, emulator->station) || emulator->created == emulator->plant->entities)
        return NEVER;
    return (int64_t)emulator->created * CREATION_INTERVAL;
}

static void run_instant(struct emulator *emulator)
{
    for (int i = emulator->plant->machines - 1; i >= 0 && !emulator_has_stopped(emulator); i--)
        if (emulator->machines[i].first && emulator->machines[i].finish_time == emulator->now)
            finish(emulator, i);
    if (next_creation(emulator) == emulator->now)
        admit(emulator, CREATES, (struct entity){emulator->station, ++emulator->created, emulator->station});
}

int64_t emulator_next_event(const struct emulator *emulator)
{
    if (emulator_has_stopped(emulator))
        return NEVER;
    int64_t time = next_creation(emulator);
    for (int i = 0; i < emulator->plant->machines; i++)
        if (emulator->machines[i].first && emulator->machines[i].finish_time < time)
            time = emulator->machines[i].finish_time;
    return time;
}

bool emulator_has_stopped(const struct emulator *emulator)
{
    return emulator->finished == plant_quota(emulator->plant, emulator->station);
}

void emulator_advance(struct emulator *emulator, int64_t time)
{
    for (int64_t next; (next = emulator_next_event(emulator)) != NEVER && next <= time;) {
        emulator->now = next;
        run_instant(emulator);
    }
    if (time > emulator->now)
        emulator->now = time;
}

void emulator_receive(struct emulator *emulator, int64_t time, struct entity entity)
{
    emulator_advance(emulator, time);
    if (!emulator_has_stopped(emulator))
        admit(emulator, RECEIVES, entity);
}

void emulator_free(struct emulator *emulator)
{
    for (int i = 0; i < MOST_MACHINES; i++)
        while (emulator->machines[i].first)
            dequeue(&emulator->machines[i]);
}
