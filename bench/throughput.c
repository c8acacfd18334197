/* Receive-order updates a second from one federate to another, from the first send to the last reflection. */
#include "bench/floor.h"
#include "bench/player.h"

enum { CHECK_EVERY = 256 };

/* The sender gets only so far ahead, so that the figure is a rate that can be kept up, not one that fills queues. */
static void send_all(struct player *player)
{
    while (player_elapsed(player) < player->seconds) {
        if (player->sent - player->board->count > player->trial->most_ahead)
            player_check(player, hy_evoke(player->rti, 0.001, NULL));
        else
            for (int i = 0; i < CHECK_EVERY; i++)
                player_send(player, false);
    }
    player_send(player, true);
}

static void receive_all(struct player *player)
{
    while (!player->has_received_last) {
        player_receive(player);
        if (player->received % CHECK_EVERY == 0)
            player->board->count = player->received;
    }
    player_report(player, "updates", (double)player->received);
    player_report(player, "updates_per_s", (double)player->received / player_elapsed(player));
}

void throughput_play(struct player *player)
{
    player_form_ring(player);
    player_start(player);
    if (player->rank)
        receive_all(player);
    else
        send_all(player);
}

hy_status throughput_compare(const struct trial *trial, double seconds, json_t *line)
{
    double floor_us, floor_per_s;
    hy_status status = floor_latency(trial->bytes, seconds, &floor_us);
    if (status || (status = floor_throughput(trial->bytes, seconds, &floor_per_s)))
        return status;
    line_set(line, "floor_us", floor_us);
    line_set(line, "floor_per_s", floor_per_s);
    line_set(line, "ratio", line_get(line, "updates_per_s") / floor_per_s);
    return HY_OK;
}
