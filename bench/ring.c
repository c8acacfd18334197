/* One event circles among federates that all ask for their next message up to a far horizon. An RTI that creeps needs
 * spacing / lookahead exchanges for each event, so its rate falls as the events are spaced further apart.
 *
 * The first federate changes the spacing in many short runs, so that a noisy machine disturbs all spacings alike. The
 * board has the stamp of the event that is under way, and in `count` the present spacing. */
#include "base/memory.h"
#include "bench/player.h"

#define HORIZON 1e15

enum { RUNS = 15 };

static const struct spacing {
    uint64_t time;
    const char *figure;
} spacings[] = {{2, "events_per_s_at_2"}, {100, "events_per_s_at_100"}, {10000, "events_per_s_at_10000"}};

static void pass_event(struct player *player, bool is_last)
{
    double stamp = player->time + (double)player->board->count;
    player->board->stamp = stamp;
    player_send_at(player, is_last, hy_float64(stamp));
}

static void await_event(struct player *player)
{
    uint64_t before = player->received;
    player_advance(player, hy_request_next_message, HORIZON);
    player_require(player, player->time == player->board->stamp, "a grant is not at the next event's time");
    player_require(player, player->received == before + 1 && player->stamp == player->time,
                   "a grant came without exactly its own event");
}

/* Events a second, over whole laps. */
static double run(struct player *player, uint64_t spacing, double seconds)
{
    player->board->count = spacing;
    double start = seconds_now();
    int laps = 0;
    for (; !laps || seconds_now() < start + seconds; laps++) {
        pass_event(player, false);
        await_event(player);
    }
    return (double)laps * player->trial->federates / (seconds_now() - start);
}

static void lead(struct player *player)
{
    const size_t count = COUNT_OF(spacings);
    struct samples rates[COUNT_OF(spacings)] = {0};
    for (size_t i = 0; i < RUNS * count; i++)
        samples_add(&rates[i % count], run(player, spacings[i % count].time, player->seconds / (double)(RUNS * count)));
    pass_event(player, true);
    await_event(player);

    player_report(player, "events", (double)player->received * player->trial->federates);
    double medians[COUNT_OF(spacings)];
    for (size_t i = 0; i < count; i++) {
        medians[i] = samples_percentile(&rates[i], 50);
        player_report(player, spacings[i].figure, medians[i]);
        samples_free(&rates[i]);
    }
    player_report(player, "ratio", medians[count - 1] / medians[0]);
}

static void follow(struct player *player)
{
    while (!player->has_received_last) {
        await_event(player);
        pass_event(player, player->has_received_last);
    }
}

void ring_play(struct player *player)
{
    player_form_ring(player);
    player_enable_time(player);
    player_start(player);
    if (player->rank)
        follow(player);
    else
        lead(player);
    player_advance(player, hy_request_time_advance, HORIZON); /* lets the rest of the last lap through */
}
