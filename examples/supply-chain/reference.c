#include "reference.h"

#include <stdlib.h>

#include "model.h"

/* No event is stamped two days ahead or more. */
enum { MOST_UNDER_WAY = 4 * MOST_ARRIVALS };

struct world {
    int ranks, event_count;
    bool has_failed;
    struct chain_model models[MOST_RANKS];
    struct chain_event events[MOST_UNDER_WAY];
};

static void post(void *context, const struct chain_event *event)
{
    struct world *world = context;
    if (world->event_count == MOST_UNDER_WAY)
        world->has_failed = true;
    else
        world->events[world->event_count++] = *event;
}

static void deliver(struct world *world, const struct chain_event *event)
{
    for (struct chain_model *model = world->models; model < world->models + world->ranks; model++)
        if (chain_trade(&model->plan, model->rank) == chain_receivers[event->kind])
            world->has_failed |= !chain_model_take(model, event);
}

static void deliver_until(struct world *world, int day)
{
    int kept = 0;
    for (int i = 0; i < world->event_count; i++) {
        if (world->events[i].time > day)
            world->events[kept++] = world->events[i];
        else
            deliver(world, &world->events[i]);
    }
    world->event_count = kept;
}

static bool run(struct world *world, const struct chain_plan *plan, int rank, FILE *trace, FILE *nowhere)
{
    world->ranks = chain_ranks(plan);
    for (int i = 0; i < world->ranks; i++)
        chain_model_start(&world->models[i], plan, i);
    for (int day = 0; day <= LAST_DAY && !world->has_failed; day++) {
        deliver_until(world, day);
        for (int i = 0; i < world->ranks; i++)
            if (!chain_model_step(&world->models[i], &(struct chain_outlet){i == rank ? trace : nowhere, post, world}))
                return false;
    }
    return !world->has_failed;
}

bool chain_reference(const struct chain_plan *plan, int rank, FILE *trace)
{
    struct world *world = calloc(1, sizeof *world);
    FILE *nowhere = fopen("/dev/null", "we");
    bool has_succeeded = world && nowhere && run(world, plan, rank, trace, nowhere);
    if (nowhere)
        fclose(nowhere);
    free(world);
    return has_succeeded;
}
