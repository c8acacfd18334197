#include "tests/simulated/time_player.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "tests/sim/sim.h"
#include "tests/support/probe.h"

static uint64_t mix(uint64_t digest, uint64_t value)
{
    digest = (digest ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return digest ^ digest >> 29;
}

uint64_t player_choose(struct time_player *player, uint64_t bound)
{
    player->random = mix(player->random + 1, 0x5851f42d);
    return (player->random >> 16) % bound;
}

static void trace(struct time_player *player, double time, uint64_t detail)
{
    uint64_t bits;
    memcpy(&bits, &time, sizeof bits);
    player->trace = mix(mix(player->trace, bits), detail);
}

/* The greatest integer stands for infinity. */
static hy_time to_time(const struct time_player *player, double time)
{
    if (player->game->time_type == HY_FLOAT64_TIME)
        return hy_float64(time);
    return hy_integer64(isinf(time) ? INT64_MAX : (int64_t)time);
}

static double from_time(hy_time time)
{
    if (!time.is_set || time.type == HY_FLOAT64_TIME)
        return time.is_set ? time.as.float64 : NAN;
    return time.as.integer64 > INT64_MAX / 2 ? INFINITY : (double)time.as.integer64;
}

struct payload {
    size_t message;
    uint64_t mark; /* the same in every run of a deterministic federation */
};

static void on_interaction(void *context, hy_interaction_class class, const hy_message *message)
{
    struct time_player *player = context;
    struct payload payload;
    (void)class;
    memcpy(&payload, message->values[0].data, sizeof payload);
    oracle_deliver(&player->game->oracle, player->number, payload.message, from_time(message->time),
                   message->received_order == HY_TIME_STAMP);
    player->game->retractions[payload.message] = message->retraction;
    trace(player, from_time(message->time), payload.mark);
}

static void on_retraction(void *context, hy_retraction retraction)
{
    struct time_player *player = context;
    size_t message = 0;
    while (message < player->game->oracle.message_count && player->game->retractions[message] != retraction)
        message++;
    if (message == player->game->oracle.message_count)
        sim_fail("federate %d was told to retract a message that nobody sent", player->number);
    oracle_tell_retraction(&player->game->oracle, player->number, message);
}

static void on_regulating(void *context, hy_time time)
{
    struct time_player *player = context;
    oracle_regulating(&player->game->oracle, player->number, from_time(time));
    player->awaited--;
}

static void on_constrained(void *context, hy_time time)
{
    struct time_player *player = context;
    oracle_constrained(&player->game->oracle, player->number, from_time(time));
    player->awaited--;
}

static void on_grant(void *context, hy_time time)
{
    struct time_player *player = context;
    oracle_grant(&player->game->oracle, player->number, from_time(time));
    trace(player, from_time(time), 0);
    player->random ^= player->trace; /* so that any difference between two runs grows */
    player->awaited--;
}

static void on_announced(void *context, const char *label, hy_bytes tag)
{
    (void)label, (void)tag;
    ((struct time_player *)context)->announced = true;
}

static void on_synchronized(void *context, const char *label, const hy_federate *failed, size_t count)
{
    (void)label, (void)failed, (void)count;
    ((struct time_player *)context)->synchronized = true;
}

void player_join(struct time_player *player)
{
    static const hy_callbacks callbacks = {.receive_interaction = on_interaction,
                                           .request_retraction = on_retraction,
                                           .regulation_enabled = on_regulating,
                                           .constraint_enabled = on_constrained,
                                           .time_granted = on_grant,
                                           .sync_point_announced = on_announced,
                                           .synchronized = on_synchronized};
    struct game *game = player->game;
    char settings[160], name[16];
    snprintf(settings, sizeof settings, "%s;tm=%s", sim_settings((unsigned)sim_random(game->local_services)),
             game->algorithm);
    snprintf(name, sizeof name, "player%02d", player->number);
    must(hy_connect(settings, HY_EVOKED, &callbacks, player, &player->rti));
    hy_status status =
        hy_create_federation_with(player->rti, "game", &(hy_module){PROBE_FOM}, 1, NULL, game->time_type);
    must(status != HY_FEDERATION_EXECUTION_ALREADY_EXISTS && status);
    must(hy_join(player->rti, "game", name, "player", NULL));
    must(hy_get_interaction_class(player->rti, "Signal", &player->classes[0]));
    must(hy_get_interaction_class(player->rti, "Signal.Alarm", &player->classes[1]));
    must(hy_get_parameter(player->rti, player->classes[0], "Text", &player->text));
    must(hy_publish_interaction(player->rti, player->classes[0]));
    must(hy_publish_interaction(player->rti, player->classes[1]));
    must(hy_subscribe_interaction(player->rti, player->classes[game->listeners[0] >> player->number & 1 ? 0 : 1]));
    player_state(player)->listening = true;
}

void player_leave(struct time_player *player)
{
    oracle_resign(&player->game->oracle, player->number);
    must(hy_resign(player->rti, HY_NO_ACTION));
    must(hy_close(player->rti));
}

static void evoke(struct time_player *player, uint64_t began)
{
    if (sim_now() - began > 3000 * SIM_SECOND)
        sim_fail("a deadlock: federate %d, at %g, has waited for ever", player->number, player_state(player)->time);
    must(hy_evoke(player->rti, 5, NULL));
}

void player_synchronize(struct time_player *player)
{
    if (!player->number)
        must(hy_register_sync_point(player->rti, "start", HY_NO_TAG, NULL, 0));
    for (uint64_t began = sim_now(); !player->announced;)
        evoke(player, began);
    must(hy_achieve_sync_point(player->rti, "start", true));
    for (uint64_t began = sim_now(); !player->synchronized;)
        evoke(player, began);
}

void player_await(struct time_player *player)
{
    for (uint64_t began = sim_now(); player->awaited; oracle_review(&player->game->oracle))
        evoke(player, began);
}

void player_regulate(struct time_player *player, double lookahead)
{
    oracle_start_regulating(&player->game->oracle, player->number, lookahead);
    player->awaited++;
    player->send_count = 0;
    must(hy_enable_regulation(player->rti, to_time(player, lookahead)));
}

void player_constrain(struct time_player *player)
{
    player->awaited++;
    must(hy_enable_constraint(player->rti));
}

void player_request(struct time_player *player, enum request_kind request, double time)
{
    static hy_status (*const calls[])(hy_rti *, hy_time) = {[TAR] = hy_request_time_advance,
                                                            [TARA] = hy_request_time_advance_available,
                                                            [NMR] = hy_request_next_message,
                                                            [NMRA] = hy_request_next_message_available,
                                                            [FQR] = hy_request_flush_queue};
    oracle_request(&player->game->oracle, player->number, request, time);
    player->awaited++;
    must(calls[request](player->rti, to_time(player, time)));
}

void player_stop_regulating(struct time_player *player)
{
    oracle_stop_regulating(&player->game->oracle, player->number);
    must(hy_disable_regulation(player->rti));
}

void player_stop_constraint(struct time_player *player)
{
    oracle_stop_constraint(&player->game->oracle, player->number);
    must(hy_disable_constraint(player->rti));
}

void player_set_lookahead(struct time_player *player, double lookahead)
{
    oracle_set_lookahead(&player->game->oracle, player->number, lookahead);
    must(hy_modify_lookahead(player->rti, to_time(player, lookahead)));
}

static hy_status send_at(struct time_player *player, size_t class, double stamp, size_t message,
                         hy_retraction *retraction)
{
    struct payload payload = {message, player->random};
    hy_value value = {player->text, &payload, sizeof payload};
    return hy_send_interaction(player->rti, player->classes[class], &value, 1, HY_NO_TAG, to_time(player, stamp),
                               retraction);
}

void player_send(struct time_player *player)
{
    struct game *game = player->game;
    struct limit limit = oracle_send_limit(&game->oracle, player->number);
    if (isinf(limit.time))
        return;
    if (!player_choose(player, 20) &&
        send_at(player, 0, limit.time - (limit.open ? 0 : game->unit), 0, NULL) != HY_INVALID_LOGICAL_TIME)
        sim_fail("federate %d could send before %g", player->number, limit.time);

    double units = player_choose(player, 2) ? 0 : (double)player_choose(player, 12);
    double stamp = limit.time + game->unit * (units + limit.open);
    size_t class = player_choose(player, 2);
    size_t message = oracle_send(&game->oracle, player->number, stamp, game->listeners[class]);
    hy_retraction retraction = 0;
    game->retractions = memory_resize(game->retractions, (message + 1) * sizeof retraction);
    game->retractions[message] = 0;
    must(send_at(player, class, stamp, message, &retraction));
    game->retractions[message] = retraction;
    player->sends[player->send_count++ % REMEMBERED_SENDS] = message;
}

void player_retract(struct time_player *player)
{
    struct game *game = player->game;
    if (!player->send_count)
        return;
    size_t message = player->sends[player_choose(player, player->send_count < REMEMBERED_SENDS ? player->send_count
                                                                                               : REMEMBERED_SENDS)];
    bool allowed = oracle_may_retract(&game->oracle, message);
    if (allowed)
        oracle_retract(&game->oracle, message);
    hy_status status = hy_retract(player->rti, game->retractions[message]);
    if (status != (allowed ? HY_OK : HY_MESSAGE_CAN_NO_LONGER_BE_RETRACTED))
        sim_fail("federate %d, at %g, got %s for retracting a message at %g", player->number,
                 player_state(player)->time, hy_status_name(status), game->oracle.messages[message].stamp);
    game->retracted += allowed;
}

void player_query(struct time_player *player)
{
    hy_time time;
    uint64_t asked_at = sim_now();
    must(hy_query_galt(player->rti, &time));
    oracle_galt(&player->game->oracle, player->number, from_time(time), asked_at);
    must(hy_query_lits(player->rti, &time));
    oracle_lits(&player->game->oracle, player->number, from_time(time), asked_at);
    must(hy_query_logical_time(player->rti, &time));
    if (from_time(time) != player_state(player)->time)
        sim_fail("federate %d, at %g, was told that it is at %g", player->number, player_state(player)->time,
                 from_time(time));
}
