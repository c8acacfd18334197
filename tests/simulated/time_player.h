/* One federate of a random time-managed federation: it makes each call on the RTI and tells the oracle. */
#pragma once

#include "halyard.h"
#include "tests/simulated/oracle.h"

enum { REMEMBERED_SENDS = 4 };

struct game {
    struct oracle oracle;
    const char *algorithm;
    hy_time_type time_type;
    double unit; /* all lookaheads and steps are multiples of this */
    int players;
    unsigned local_services;
    uint16_t listeners[2];      /* of Signal, and of Signal.Alarm, which includes the former */
    hy_retraction *retractions; /* by message */
    uint64_t retracted;
};

struct time_player {
    struct game *game;
    int number;
    uint64_t random; /* its own, so that its choices do not depend on scheduling */
    uint64_t trace;
    hy_rti *rti;
    hy_interaction_class classes[2];
    hy_parameter text;
    size_t sends[REMEMBERED_SENDS], send_count;
    int awaited; /* callbacks that move its clock */
    bool announced, synchronized;
};

static inline struct oracle_federate *player_state(const struct time_player *player)
{
    return &player->game->oracle.federates[player->number];
}

uint64_t player_choose(struct time_player *player, uint64_t bound);

void player_join(struct time_player *player);
void player_leave(struct time_player *player);
void player_synchronize(struct time_player *player);

/* These three leave a callback to be awaited. */
void player_regulate(struct time_player *player, double lookahead);
void player_constrain(struct time_player *player);
void player_request(struct time_player *player, enum request_kind request, double time);
void player_await(struct time_player *player);

void player_stop_regulating(struct time_player *player);
void player_stop_constraint(struct time_player *player);
void player_set_lookahead(struct time_player *player, double lookahead);
/* Sends as early as it may, or some units later. Now and then it first tries a stamp that is too early. */
void player_send(struct time_player *player);
/* Tries one of its last messages, and checks that the RTI refuses exactly if it should. */
void player_retract(struct time_player *player);
void player_query(struct time_player *player);
