/* Time advance requests in lock step, each a lookahead on. The board has in `counts` the step that each federate has
 * asked for, and in `count` the last step, once that is chosen. */
#include "bench/player.h"

/* A federate that has not asked for a step yet may still send a message with that stamp. */
static void take_step(struct player *player, uint64_t step)
{
    double time = (double)step * LOOKAHEAD;
    player->board->counts[player->rank] = step;
    player_advance(player, hy_request_time_advance, time);
    player_require(player, player->time == time, "a grant is not at the time that was asked for");
    for (int rank = 0; rank < player->trial->federates; rank++)
        player_require(player, player->board->counts[rank] >= step, "a grant came early");
}

void steps_play(struct player *player)
{
    struct board *board = player->board;
    player_enable_time(player);
    player_start(player);
    for (uint64_t step = 1; !board->count || step <= board->count; step++) {
        if (!player->rank && !board->count && player_elapsed(player) >= player->seconds)
            board->count = step; /* nobody gets past it before we ask for it */
        take_step(player, step);
    }
    if (player->rank)
        return;
    double rate = (double)board->count / player_elapsed(player);
    player_report(player, "steps", (double)board->count);
    player_report(player, "steps_per_s", rate);
    player_report(player, "grants_per_s", rate * player->trial->federates);
}
