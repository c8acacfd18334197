/* trial NAME SECONDS WIRE NEAR_NETWORK NEAR_SETTINGS FAR_NETWORK FAR_SETTINGS: runs one trial on the sites that main.py
 * has built, with its first federate at the near one and the rest at the far one. It prints its figures as JSON. */
#include <ifaddrs.h>
#include <linux/if_link.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

#include "base/memory.h"
#include "bench/player.h"
#include "bench/stage.h"

enum { FAN_OUT_UPDATES = 1000 };

/* Both ways, with all headers, at the far end of the delay line. The counters wrap, but their differences hold. */
static uint32_t link_bytes(struct player *player)
{
    struct ifaddrs *interfaces;
    player_require(player, !getifaddrs(&interfaces), "cannot list the interfaces");
    uint32_t bytes = 0;
    for (const struct ifaddrs *interface = interfaces; interface; interface = interface->ifa_next) {
        const struct rtnl_link_stats *counters = interface->ifa_data;
        if (counters && !strcmp(interface->ifa_name, "far"))
            bytes = counters->rx_bytes + counters->tx_bytes;
    }
    freeifaddrs(interfaces);
    return bytes;
}

/* The first federate sends, and each of the others receives every update. */
static void fan_out_play(struct player *player)
{
    player_follow(player, player->rank ? 0 : 1);
    player_meet(player);
    uint32_t before = link_bytes(player);
    player_meet(player);
    for (int update = 1; update <= FAN_OUT_UPDATES; update++) {
        if (player->rank)
            player_receive(player);
        else
            player_send(player, update == FAN_OUT_UPDATES);
    }
    player_meet(player);
    if (player->rank == 1)
        player_report(player, "link_bytes_per_update", (double)(link_bytes(player) - before) / FAN_OUT_UPDATES);
}

static const struct trial trials[] = {
    {"latency", latency_play, .federates = 2, .bytes = 100, .is_noisy = true},
    {"steps", steps_play, .federates = 2},
    {"throughput", throughput_play, .federates = 2, .bytes = 100, .is_noisy = true, .most_ahead = 200000},
    {"one-subscriber", fan_out_play, .federates = 2, .bytes = 1000, .is_noisy = true},
    {"ten-subscribers", fan_out_play, .federates = 11, .bytes = 1000, .is_noisy = true},
};

static int run(struct trial trial, double seconds, const char *wire, struct seat near, struct seat far)
{
    if (!strcmp(wire, "soap")) /* or what is queued at the end would take most of a minute */
        trial.most_ahead /= 20;
    struct cast cast = {trial.name, {near}};
    for (int rank = 1; rank < trial.federates; rank++)
        cast.seats[rank] = far;
    json_t *line = json_pack("{s:I}", "bytes", (json_int_t)trial.bytes);
    hy_status status = cast_run(&cast, &trial, seconds, line);
    if (status)
        fprintf(stderr, "trial: %s\n", status_text());
    line_print(line);
    return status != HY_OK;
}

int main(int argc, char **argv)
{
    memory_abort_on_exhaustion();
    for (size_t i = 0; i < COUNT_OF(trials) && argc == 8; i++)
        if (!strcmp(argv[1], trials[i].name))
            return run(trials[i], strtod(argv[2], NULL), argv[3], (struct seat){argv[5], argv[4]},
                       (struct seat){argv[7], argv[6]});
    fprintf(stderr, "This is a part of `make bench CASE=wan`.\n");
    return 2;
}
