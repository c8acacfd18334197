/* One-way latency, taken as half of each round trip of an update between two federates. */
#include "bench/floor.h"
#include "bench/player.h"

/* Measuring starts after this many round trips, or on a slow link after a second. */
enum { WARM_UP = 200 };

static void echo(struct player *player)
{
    while (!player->has_received_last) {
        player_receive(player);
        player_send(player, player->has_received_last);
    }
}

static void measure(struct player *player)
{
    struct samples samples = {0};
    while (!player->has_received_last) {
        bool is_last = samples.count && player_elapsed(player) >= player->seconds;
        double start = seconds_now();
        player_send(player, is_last);
        player_receive(player);
        if (player->sent > WARM_UP || player_elapsed(player) > 1)
            samples_add(&samples, (seconds_now() - start) / 2 * 1e6);
    }
    player_report(player, "samples", (double)samples.count);
    player_report(player, "median_us", samples_percentile(&samples, 50));
    player_report(player, "p99_us", samples_percentile(&samples, 99));
    samples_free(&samples);
}

void latency_play(struct player *player)
{
    player_form_ring(player);
    player_start(player);
    if (player->rank)
        echo(player);
    else
        measure(player);
}

hy_status latency_compare(const struct trial *trial, double seconds, json_t *line)
{
    double floor_us;
    hy_status status = floor_latency(trial->bytes, seconds, &floor_us);
    if (status)
        return status;
    line_set(line, "floor_us", floor_us);
    line_set(line, "ratio", line_get(line, "median_us") / floor_us);
    return HY_OK;
}
