/* The reference that a federation is held to, so it shares only the plant's rules with the emulator. It has no queues,
 * since a machine's finishing times are known as entities reach it, and no lookahead: an entity moves when it is done.
 */
#include "single.h"

#include "allocate.h"

struct event {
    int station;
    struct trace_entry entry;
};

struct world {
    const struct plant *plant;
    struct event *heap;
    size_t count, capacity;
    int64_t busy_until[STATIONS][MOST_MACHINES];
    int finished[STATIONS];
};

static bool precedes(const struct event *left, const struct event *right)
{
    const struct trace_entry *a = &left->entry, *b = &right->entry;
    if (a->time != b->time)
        return a->time < b->time;
    if (a->what != b->what)
        return a->what < b->what;
    return a->what == FINISHES ? a->machine > b->machine : a->entity.sender < b->entity.sender;
}

static void schedule(struct world *world, int station, struct trace_entry entry)
{
    if (world->count == world->capacity) {
        world->capacity = 2 * world->capacity + 64;
        world->heap = reallocate(world->heap, world->capacity, sizeof *world->heap);
    }
    struct event event = {station, entry};
    size_t hole = world->count++;
    for (; hole && precedes(&event, &world->heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        world->heap[hole] = world->heap[(hole - 1) / 2];
    world->heap[hole] = event;
}

static struct event take_earliest(struct world *world)
{
    struct event *heap = world->heap, earliest = heap[0], last = heap[--world->count];
    size_t hole = 0;
    for (size_t child = 1; child < world->count; hole = child, child = 2 * hole + 1) {
        if (child + 1 < world->count && precedes(&heap[child + 1], &heap[child]))
            child++;
        if (!precedes(&heap[child], &last))
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = last;
    return earliest;
}

static void schedule_creation(struct world *world, int station, int number)
{
    int64_t time = (int64_t)(number - 1) * CREATION_INTERVAL;
    if (number <= world->plant->entities)
        schedule(world, station, (struct trace_entry){time, CREATES, 0, {station, number, station}});
}

static void book_machine(struct world *world, int station, int machine, int64_t now, struct entity entity)
{
    int64_t *busy_until = &world->busy_until[station][machine];
    *busy_until = (*busy_until > now ? *busy_until : now) + SERVICE_TIME;
    schedule(world, station, (struct trace_entry){*busy_until, FINISHES, machine, entity});
}

static void pass_on(struct world *world, int station, int64_t now, struct entity entity)
{
    struct transfer transfers[MOST_TRANSFERS];
    int count = plant_route(world->plant, station, entity, transfers);
    for (int i = 0; i < count; i++)
        schedule(world, transfers[i].destination, (struct trace_entry){now, RECEIVES, 0, transfers[i].entity});
    if (!entity.is_returned)
        world->finished[station]++;
}

static void happen(struct world *world, int station, struct trace_entry entry)
{
    if (entry.what == CREATES)
        schedule_creation(world, station, entry.entity.number + 1);
    int machine = entry.what == FINISHES ? entry.machine + 1 : 0;
    if (machine < world->plant->machines)
        book_machine(world, station, machine, entry.time, entry.entity);
    else
        pass_on(world, station, entry.time, entry.entity);
}

void single_run(const struct plant *plant, struct trace traces[STATIONS])
{
    struct world world = {plant};
    for (int station = 0; station < plant->stations; station++)
        if (plant_is_source(plant, station))
            schedule_creation(&world, station, 1);
    while (world.count) {
        struct event event = take_earliest(&world);
        if (world.finished[event.station] == plant_quota(plant, event.station))
            continue;
        trace_add(&traces[event.station], event.entry);
        happen(&world, event.station, event.entry);
    }
    free(world.heap);
}
