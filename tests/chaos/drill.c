#include "tests/chaos/drill.h"

#include <stdio.h>

#include "base/memory.h"
#include "tests/chaos/round.h"

enum { ROUNDS_OF_AN_EXECUTION = 8, MOST_POLLS = 10000 };
#define POLLING_SECONDS 0.005

/* Repeats a call while it fails only because another member is not that far yet. */
static hy_status poll_with(struct member *member, hy_status (*call)(struct member *member), hy_status too_early)
{
    hy_status status = call(member);
    for (int i = 0; i < MOST_POLLS && status == too_early && !member->board->has_failed; i++) {
        member_evoke(member, POLLING_SECONDS);
        status = call(member);
    }
    return status;
}

static hy_status join(struct member *member)
{
    return hy_join(member->rti, member->federation, name_of("member %d", member->number).text, "member", NULL);
}

static hy_status find_members(struct member *member)
{
    hy_status status = HY_OK;
    for (int i = 0; i < MEMBERS && !status; i++)
        status = hy_get_federate(member->rti, name_of("member %d", i).text, &member->federates[i]);
    return status;
}

static hy_status destroy(struct member *member)
{
    return hy_destroy_federation(member->rti, member->federation);
}

static void look_up(struct member *member)
{
    struct drill_handles *fom = &member->fom;
    CALL(member, 0, hy_get_object_class(member->rti, "Item", &fom->item));
    CALL(member, 0, hy_get_attribute(member->rti, fom->item, "Count", &fom->count));
    CALL(member, 0, hy_get_attribute(member->rti, fom->item, "Token", &fom->token));
    CALL(member, 0, hy_get_interaction_class(member->rti, "Note", &fom->note));
    CALL(member, 0, hy_get_parameter(member->rti, fom->note, "Number", &fom->number));
    CALL(member, 0, hy_get_interaction_class(member->rti, "Ping", &fom->ping));
    CALL(member, 0, hy_get_interaction_class(member->rti, "Beacon", &fom->beacon));
    CALL(member, 0, hy_get_interaction_class(member->rti, "Tick", &fom->tick));
    CALL(member, 0, hy_get_dimension(member->rti, "X", &fom->x));
}

static void declare(struct member *member)
{
    const struct drill_handles *fom = &member->fom;
    const hy_interaction_class published[] = {fom->note, fom->ping, fom->beacon, fom->tick};
    for (size_t i = 0; i < COUNT_OF(published); i++)
        CALL(member, DMS, hy_publish_interaction(member->rti, published[i]));
    CALL(member, DMS, hy_subscribe_interaction(member->rti, fom->note));
    CALL(member, DMS, hy_subscribe_interaction(member->rti, fom->tick));
    CALL(member, 0, hy_enable_asynchronous_delivery(member->rti));
}

static void enter(struct member *member)
{
    member->rti = member_connect(member, false);
    if (member->number == 0)
        CALL(member, MANAGERS, create_drill(member->rti, member->federation));
    CALL(member, FMS, poll_with(member, join, HY_FEDERATION_EXECUTION_DOES_NOT_EXIST));
    look_up(member);
    declare(member);
    CALL(member, 0, poll_with(member, find_members, HY_NAME_NOT_FOUND));
    for (int i = 0; i < MEMBERS; i++)
        member_meet_handle(member, HANDLE_OF_FEDERATE, member->federates[i]);
    member->time = 0;
}

static void leave(struct member *member)
{
    round_meet(member, "last");
    member_expect_none_before(member, member->round + 1);
    CALL(member, FMS, hy_resign(member->rti, HY_NO_ACTION));
    if (member->number == 0)
        CALL(member, FMS, poll_with(member, destroy, HY_FEDERATES_CURRENTLY_JOINED));
    member_disconnect(member, member->rti);
    member_forget_handles(member);
}

static bool is_over(const struct member *member)
{
    const struct board *board = member->board;
    return board->has_failed || (board->last_round && member->round == board->last_round);
}

/* Member 0 decides before a round's first point that it is the last, so the others know by its end. */
static void play_rounds(struct member *member)
{
    struct board *board = member->board;
    for (int i = 0; i < ROUNDS_OF_AN_EXECUTION && !is_over(member); i++) {
        member->round++;
        if (member->number == 0 && board->should_finish)
            board->last_round = member->round;
        round_play(member);
        member_expect_none_before(member, member->round);
        board->rounds += member->number == 0 && !board->has_failed;
    }
}

void drill_run(struct board *board, int number, const char *settings, int local, uint64_t seed)
{
    static const char *const algorithms[] = {"adaptive", "central", "async", "sync", "hybrid", "pull", "central"};
    struct member *member = memory_new(sizeof *member);
    *member = (struct member){board, number, local};
    for (unsigned execution = 1; !is_over(member); execution++) {
        uint64_t turn = seed + execution;
        snprintf(member->settings, sizeof member->settings, "%s;tm=%s;ddm.mode=%s", settings,
                 algorithms[turn % COUNT_OF(algorithms)], turn % 2 ? "central" : "distributed");
        snprintf(member->federation, sizeof member->federation, DRILL_PREFIX "%u", execution);
        enter(member);
        play_rounds(member);
        leave(member);
    }
    free(member);
}
