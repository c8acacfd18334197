#include "services/local/time/algorithms/rounds.h"

#include "base/memory.h"

enum { LONGEST_HOLD_MS = 5000 };

static struct report_set *set_for(struct rounds *rounds, uint64_t round)
{
    struct report_set *set = map_get(&rounds->pending, round);
    if (!set)
        map_put(&rounds->pending, round, set = memory_new(sizeof *set));
    return set;
}

void rounds_receive(void *state, struct node *node, struct peer *peer, struct message message)
{
    struct rounds *rounds = state;
    (void)node, (void)peer;
    if (message.type == &round_wanted_type)
        rounds->wanted = time_max(rounds->wanted, ((const struct round_wanted *)message.body)->round);
    if (message.type != &round_report_type)
        return;
    const struct round_report *report = message.body;
    report_set_put(set_for(rounds, report->round), &report->report);
}

static void set_free(void *set)
{
    report_set_free(set);
    free(set);
}

static bool finish_next(struct rounds *rounds, struct node *node, struct outlook own)
{
    static const struct report_set none;
    uint64_t round = rounds->finished + 1;
    struct report_set *set = map_get(&rounds->pending, round);
    if (has_regulators(node) ? rounds->joined < round : !set)
        return false;
    if (!report_set_is_complete(set ? set : &none, node))
        return false;

    struct outlook others;
    if (report_set_join(set ? set : &none, node, &others)) {
        rounds->bound = time_max(rounds->bound, outlook_bound_among(time_type_of(node), others, own));
        rounds->others_can_wake = others.has_reaction;
    }
    if (set) {
        report_set_cover(set, node);
        set_free(map_take(&rounds->pending, round));
    }
    rounds->finished = round;
    node->time.rounds++;
    return true;
}

bool rounds_estimate(void *state, struct node *node, struct outlook own, struct outlook *others)
{
    struct rounds *rounds = state;
    while (finish_next(rounds, node, own))
        continue;
    *others = outlook_unconditional(rounds->bound);
    return rounds->finished;
}

static bool is_due(const struct rounds *rounds, bool wanted)
{
    uint64_t round = rounds->finished + 1;
    return rounds->joined < round && (wanted || rounds->wanted >= round || map_get(&rounds->pending, round));
}

void rounds_take_part(struct rounds *rounds, struct node *node, struct outlook own, bool wanted)
{
    if (!is_due(rounds, wanted) || (!has_regulators(node) && !wanted))
        return;
    rounds->joined = rounds->finished + 1;
    rounds->owed_since = 0;
    if (has_regulators(node))
        time_broadcast(node, MESSAGE(round_report, node->time.view.view, rounds->joined,
                                     report_make(node, own, &rounds->reported)));
    else
        time_broadcast(node, MESSAGE(round_wanted, node->time.view.view, rounds->joined));
    timekeeper_stir(node); /* ours may have been the last report */
}

void rounds_take_part_when_idle(struct rounds *rounds, struct node *node, const struct situation *situation,
                                bool wanted)
{
    if (is_due(rounds, wanted) && situation->is_computing && rounds->finished) {
        uint64_t now = journal_now(node) + 1;
        if (!rounds->owed_since)
            rounds->owed_since = now;
        if (now - rounds->owed_since < LONGEST_HOLD_MS) {
            time_report_later(node, rounds->owed_since + LONGEST_HOLD_MS - now);
            return;
        }
    }
    rounds_take_part(rounds, node, situation->own, wanted);
}

void rounds_free(void *state)
{
    map_free(&((struct rounds *)state)->pending, set_free);
}

void rounds_keep(const void *state, struct pool *pool, struct buffer *out)
{
    const struct rounds *rounds = state;
    message_encode(out, MESSAGE(kept_rounds, rounds->finished, rounds->joined, rounds->wanted, rounds->reported,
                                rounds->bound, rounds->others_can_wake, rounds->owed_since));
    struct handle_list pending = handles_of_map(pool, &rounds->pending);
    LIST_EACH (uint64_t, round, pending)
        message_encode(out, MESSAGE(kept_round, *round, report_set_list(map_get(&rounds->pending, *round), pool)));
}

void rounds_load(void *state, struct message message)
{
    if (message.type == &kept_round_type) {
        const struct kept_round *kept = message.body;
        report_set_load(set_for(state, kept->round), kept->reports);
    } else {
        const struct kept_rounds *kept = message.body;
        *(struct rounds *)state =
            (struct rounds){kept->finished, kept->joined, kept->wanted,          {0},
                            kept->reported, kept->bound,  kept->others_can_wake, kept->owed_since};
    }
}
