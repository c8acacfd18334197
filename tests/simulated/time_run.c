#include "tests/simulated/time_run.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "tests/simulated/firewalls.h"
#include "tests/simulated/mischief.h"
#include "tests/simulated/time_player.h"

/* Longer than `sync` holds a report back for a federate that is computing; and a federate dawdles for longer still. */
#define PATIENCE (12 * SIM_SECOND)
#define DAWDLE (20 * SIM_SECOND)

struct cast {
    struct game game;
    struct time_player players[ORACLE_FEDERATES];
    unsigned zero_percent; /* of lookaheads */
    int dawdles_left, ready;
};

static struct cast *cast_of(struct time_player *player)
{
    return (struct cast *)player->game;
}

static double any_lookahead(struct time_player *player)
{
    if (player_choose(player, 100) < cast_of(player)->zero_percent)
        return 0;
    return player->game->unit * (double)(1 + player_choose(player, player_choose(player, 4) ? 3 : 20));
}

static double any_later_time(struct time_player *player)
{
    uint64_t units = player_choose(player, player_choose(player, 5) ? 5 : 30);
    return player_state(player)->time + player->game->unit * (double)units;
}

static void send_some(struct time_player *player)
{
    while (player_state(player)->regulating && !player_choose(player, 2))
        player_send(player);
}

/* These may come at any moment, even while an advance is pending. */
static void fidget(struct time_player *player)
{
    const struct oracle_federate *state = player_state(player);
    uint64_t choice = player_choose(player, 100);
    if (choice < 15 && state->regulating)
        player_retract(player);
    else if (choice >= 15 && choice < 22)
        player_query(player);
    else if (choice == 22 && state->regulating)
        player_stop_regulating(player);
    else if (choice == 23 && state->constrained && !state->request)
        player_stop_constraint(player);
    else if (choice > 80)
        send_some(player);
}

static void change_roles(struct time_player *player, unsigned percent)
{
    const struct oracle_federate *state = player_state(player);
    if (!state->constrained && player_choose(player, 100) < percent)
        player_constrain(player);
    if (!state->regulating && player_choose(player, 100) < percent)
        player_regulate(player, any_lookahead(player));
    else if (state->regulating && !player_choose(player, 12))
        player_set_lookahead(player, any_lookahead(player));
    player_await(player);
}

static void compute(struct time_player *player)
{
    if (cast_of(player)->dawdles_left && !player_choose(player, 30)) {
        cast_of(player)->dawdles_left--;
        sim_sleep(DAWDLE);
        oracle_review(&player->game->oracle);
    } else if (!player_choose(player, 3)) {
        sim_sleep(sim_random(3 * SIM_MS));
    }
}

static void play_wild(void *context)
{
    struct time_player *player = context;
    const struct oracle_federate *state = player_state(player);
    enum request_kind favourite = (enum request_kind)(TAR + player_choose(player, 5));
    sim_sleep(player_choose(player, 4) ? 0 : sim_random(100 * SIM_MS));
    player_join(player);
    change_roles(player, 85);
    for (uint64_t steps = 3 + player_choose(player, 25); steps && !isinf(state->time); steps--) {
        compute(player);
        send_some(player);
        fidget(player);
        enum request_kind request =
            player_choose(player, 3) ? favourite : (enum request_kind)(TAR + player_choose(player, 5));
        bool to_infinity = state->constrained && (request == NMR || request == NMRA) && !player_choose(player, 4);
        player_request(player, request, to_infinity ? INFINITY : any_later_time(player));
        fidget(player);
        if (steps == 1 && player_choose(player, 2))
            break; /* and resign with the request pending */
        player_await(player);
        if (!isinf(state->time))
            change_roles(player, 10);
    }
    player_leave(player);
}

static void play_tame(void *context)
{
    struct time_player *player = context;
    player_join(player);
    player_regulate(player, any_lookahead(player));
    player_constrain(player);
    player_await(player);
    for (cast_of(player)->ready++; cast_of(player)->ready < player->game->players;)
        sim_sleep(SIM_MS);
    player_synchronize(player);
    for (uint64_t steps = 5 + player_choose(player, 25); steps && !isinf(player_state(player)->time); steps--) {
        sim_sleep(sim_random(SIM_MS));
        send_some(player);
        enum request_kind request = player_choose(player, 2) ? TAR : NMR;
        player_request(player, request,
                       request == NMR && !player_choose(player, 4) ? INFINITY : any_later_time(player));
        player_await(player);
    }
    player_leave(player);
}

/* All that shapes the federation comes from the seed, and not from the simulator. */
static void cast_from(struct cast *cast, uint64_t seed, const char *algorithm)
{
    static const unsigned zero_percents[] = {0, 20, 50, 100};
    struct time_player dice = {.random = seed};
    struct game *game = &cast->game;
    game->algorithm = algorithm;
    game->time_type = player_choose(&dice, 2) ? HY_FLOAT64_TIME : HY_INTEGER64_TIME;
    game->oracle.has_integers = game->time_type == HY_INTEGER64_TIME;
    game->unit = game->time_type == HY_FLOAT64_TIME ? 0.25 : 1;
    game->players = 2 + (int)player_choose(&dice, player_choose(&dice, 2) ? 4 : ORACLE_FEDERATES - 1);
    game->local_services = 1 + (unsigned)player_choose(&dice, 4);
    game->listeners[0] = (uint16_t)player_choose(&dice, 1 << ORACLE_FEDERATES);
    game->listeners[1] = UINT16_MAX;
    cast->zero_percent = zero_percents[player_choose(&dice, COUNT_OF(zero_percents))];
    cast->dawdles_left = player_choose(&dice, 4) ? 0 : 2;
    for (int i = 0; i < game->players; i++)
        cast->players[i] = (struct time_player){game, i, player_choose(&dice, UINT32_MAX)};
}

/* Returns the trace. */
static uint64_t play_all(struct cast *cast, void (*play)(void *))
{
    struct fiber *fibers[ORACLE_FEDERATES];
    int count = cast->game.players;
    for (int i = 0; i < count; i++) {
        char place[24];
        snprintf(place, sizeof place, "player%d", i);
        fibers[i] = fiber_start(sim_place(place), play, &cast->players[i]);
    }
    uint64_t trace = 0;
    for (int i = 0; i < count; i++) {
        fiber_join(fibers[i]);
        trace = trace * 1000003 + cast->players[i].trace;
    }
    return trace;
}

static struct time_outcome finish(struct game *game, uint64_t trace)
{
    unsigned resumptions = 0;
    for (unsigned i = 0; i < game->local_services; i++)
        resumptions += machine_count_log(sim_local(i), "resumed the link");
    sim_end();
    oracle_free(&game->oracle);
    free(game->retractions);
    return (struct time_outcome){trace, game->oracle.grants, game->oracle.deliveries, game->retracted, resumptions};
}

static struct time_outcome run(uint64_t seed, uint64_t weather_seed, const char *algorithm, void (*play)(void *))
{
    static const struct weather weathers[] = {{100, 400, 5 * SIM_MS}, {50, 3 * SIM_MS, 30 * SIM_MS}, {200, 0, 0}};
    struct cast cast = {0};
    cast_from(&cast, seed, algorithm);
    sim_begin((struct sim_plan){weather_seed, cast.game.local_services, 0, weathers[weather_seed % COUNT_OF(weathers)],
                                weather_seed % 11 == 0});
    struct mischief mischief = {cast.game.local_services, 30 * SIM_MS, 30 * SIM_MS, .spares_the_network = true};
    bool has_mischief = !cast.dawdles_left && sim_chance(25);
    cast.game.oracle.patience = PATIENCE;
    if (has_mischief)
        mischief_start(&mischief);
    uint64_t trace = play_all(&cast, play);
    if (has_mischief)
        mischief_stop(&mischief);
    return finish(&cast.game, trace);
}

static struct time_outcome run_behind_firewalls(uint64_t seed, const char *algorithm, void (*play)(void *))
{
    struct cast cast = {0};
    cast_from(&cast, seed, algorithm);
    sim_begin((struct sim_plan){seed, cast.game.local_services + FIREWALL_RELAYS, 0, FAIR_WEATHER});
    struct firewalls firewalls = {cast.game.local_services, &cast.game.oracle.grants};
    cast.game.oracle.patience = 3 * PATIENCE;
    firewalls_start(&firewalls);
    uint64_t trace = play_all(&cast, play);
    firewalls_stop(&firewalls);
    return finish(&cast.game, trace);
}

struct time_outcome time_run_wild(uint64_t seed, const char *algorithm)
{
    return run(seed, seed, algorithm, play_wild);
}

struct time_outcome time_run_tame(uint64_t seed, uint64_t weather_seed, const char *algorithm)
{
    return run(seed, weather_seed, algorithm, play_tame);
}

struct time_outcome time_run_wild_behind_firewalls(uint64_t seed, const char *algorithm)
{
    return run_behind_firewalls(seed, algorithm, play_wild);
}

struct time_outcome time_run_tame_behind_firewalls(uint64_t seed, const char *algorithm)
{
    return run_behind_firewalls(seed, algorithm, play_tame);
}
