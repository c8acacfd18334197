#include "tests/chaos/havoc.h"

#include <stdlib.h>

#include "base/memory.h"

enum { POLLING_US = 200, MAGNITUDES = 6, SOON_US = 3000, PATIENCE_US = 60000000 };
enum { MOST_TOGETHER = 3, STANDBY_ONE_IN = 3 };

/* The blows come in this order, again and again, so that a short run has each kind too. */
static const struct blow {
    bool is_aimed, has_company, is_repeated;
} blows[] = {
    {.is_aimed = true}, {true, .has_company = true}, {.is_aimed = true}, {true, .is_repeated = true}, {0},
};

struct victim {
    int server;
    const struct gauge *gauge; /* of the call that the kill came in, or NULL */
    uint64_t call;
};

static uint64_t roll(struct havoc *havoc, uint64_t sides)
{
    return (uint64_t)nrand48(havoc->dice) * sides >> 31;
}

static uint64_t rest(struct havoc *havoc, uint64_t longest)
{
    uint64_t duration = 1 + roll(havoc, longest);
    havoc->world.sleep(havoc->world.context, duration);
    return duration;
}

static enum role role_of(int server)
{
    return server < ROLE_LOCAL ? (enum role)server : ROLE_LOCAL;
}

static void share_out(struct havoc *havoc)
{
    int role = (int)roll(havoc, ROLES);
    for (int left = havoc->kills; left; role = (role + 1) % ROLES)
        if (havoc->roles & ONLY(role)) {
            havoc->due[role]++;
            left--;
        }
}

/* Draws one of the kills that are due, for a server outside the mask. Returns -1 if there is none. */
static int draw(struct havoc *havoc, unsigned spared)
{
    int candidates[ROLES], total = 0;
    for (int role = 0; role < ROLES; role++) {
        candidates[role] = role == ROLE_LOCAL ? role + (int)roll(havoc, LOCAL_SERVICES) : role;
        total += spared & ONLY(candidates[role]) ? 0 : havoc->due[role];
    }
    for (int role = 0, ticket = (int)roll(havoc, (uint64_t)total); role < ROLES; role++)
        if (!(spared & ONLY(candidates[role])) && (ticket -= havoc->due[role]) < 0)
            return candidates[role];
    return -1;
}

static struct victim look_at(const struct board *board, int server)
{
    for (const struct gauge *gauge = board->gauges; gauge < board->gauges + MEMBERS; gauge++) {
        uint64_t call = gauge->calls;
        if (call % 2 && gauge->needs & ONLY(server) && gauge->calls == call)
            return (struct victim){server, gauge, call};
    }
    return (struct victim){server};
}

static bool is_in_its_call(const struct victim *victim)
{
    return victim->gauge && victim->gauge->calls == victim->call;
}

/* Rests a moment, and returns whether to go on waiting. */
static bool is_patient(struct havoc *havoc, uint64_t *waited, const char *what)
{
    struct board *board = havoc->board;
    *waited += rest(havoc, POLLING_US);
    if (*waited < PATIENCE_US)
        return !board->has_failed;
    return board_fail(board, "the run", "it waited %d s for %s", PATIENCE_US / 1000000, what);
}

/* Otherwise most kills would find the federates still waiting since the one before. */
static void await_recovery(struct havoc *havoc)
{
    const struct board *board = havoc->board;
    uint64_t waited = 0;
    int days = board->days;
    for (const struct gauge *gauge = board->gauges; gauge < board->gauges + MEMBERS; gauge++)
        for (uint64_t call = gauge->calls; gauge->calls < call + 2 && is_patient(havoc, &waited, "the drill");)
            continue;
    while (board->days == days && is_patient(havoc, &waited, "the supply chain"))
        continue;
}

/* A call that has only just begun has not reached the victim, so this lets it go on for a while of any magnitude. */
static void aim(struct havoc *havoc, int server)
{
    for (uint64_t waited = 0; is_patient(havoc, &waited, "a call to aim at");) {
        struct victim victim = look_at(havoc->board, server);
        if (victim.gauge)
            waited += rest(havoc, (uint64_t)POLLING_US << roll(havoc, MAGNITUDES));
        if (is_in_its_call(&victim))
            return;
    }
}

static struct victim kill_server(struct havoc *havoc, int server)
{
    struct victim victim = look_at(havoc->board, server);
    struct tally *tally = &havoc->tallies[role_of(server)];
    tally->in_steps += havoc->board->is_stepping;
    havoc->world.kill(havoc->world.context, server);
    havoc->due[role_of(server)]--;
    tally->kills++;
    tally->in_call += is_in_its_call(&victim);
    return victim;
}

static void restart_server(struct havoc *havoc, const struct victim *victim)
{
    struct tally *tally = &havoc->tallies[role_of(victim->server)];
    bool is_standby = victim->server >= ROLE_LOCAL && tally->kills % STANDBY_ONE_IN == 2;
    tally->held += is_in_its_call(victim);
    havoc->standbys += is_standby;
    havoc->world.restart(havoc->world.context, victim->server, is_standby);
}

static void strike(struct havoc *havoc, int server, bool has_company)
{
    struct victim victims[MOST_TOGETHER];
    int count = 0, wanted = has_company ? 2 + (int)roll(havoc, MOST_TOGETHER - 1) : 1;
    for (unsigned dead = 0; server >= 0; server = count < wanted ? draw(havoc, dead) : -1) {
        victims[count++] = kill_server(havoc, server);
        dead |= ONLY(server);
    }
    havoc->together += count > 1 ? count : 0;
    for (int i = 0, first = (int)roll(havoc, (uint64_t)count); i < count; i++) {
        rest(havoc, havoc->longest_pause / (uint64_t)count);
        restart_server(havoc, &victims[(first + i) % count]);
    }
}

static void deal(struct havoc *havoc, struct blow blow, int server)
{
    await_recovery(havoc);
    rest(havoc, havoc->longest_pause);
    if (blow.is_aimed)
        aim(havoc, server);
    if (havoc->board->has_failed)
        return;
    strike(havoc, server, blow.has_company);
    if (blow.is_repeated && havoc->due[role_of(server)] && !havoc->board->has_failed) {
        rest(havoc, SOON_US);
        strike(havoc, server, false);
        havoc->after_restart++;
    }
}

static void sum_up(struct havoc *havoc)
{
    struct tally *total = &havoc->total;
    for (const struct tally *tally = havoc->tallies; tally < havoc->tallies + ROLES; tally++) {
        total->kills += tally->kills;
        total->in_call += tally->in_call;
        total->held += tally->held;
        total->in_steps += tally->in_steps;
    }
    if (total->in_call < total->kills / 4)
        board_fail(havoc->board, "the run", "only %d of %d kills came in a call", total->in_call, total->kills);
}

void havoc_wreak(struct havoc *havoc)
{
    uint64_t state = (havoc->seed + 1) * UINT64_C(0x9e3779b97f4a7c15);
    for (int i = 0; i < 3; i++)
        havoc->dice[i] = (unsigned short)(state >> (16 + 16 * i));
    share_out(havoc);
    int server;
    for (size_t turn = 0; !havoc->board->has_failed && (server = draw(havoc, 0)) >= 0; turn++)
        deal(havoc, blows[turn % COUNT_OF(blows)], server);
    sum_up(havoc);
}
