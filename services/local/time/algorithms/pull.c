/* tm=pull, after the Federated Simulations Development Kit: a node that is held back calls for a round, and the others
 * answer at once, computing or not. Time never creeps, but nobody is told when there is news, so a node that waits must
 * keep asking. */
#include "services/local/time/algorithms/rounds.h"

enum { LONGEST_PAUSE_MS = 32 };

struct pull {
    struct rounds rounds; /* first, so that the functions of rounds.h take this struct too */
    uint64_t judged;      /* the last round whose outcome has set the pause */
    time_bound bound;     /* as of then */
    uint64_t fruitless;   /* rounds in a row that did not raise it */
    uint64_t next_at;
};

/* Rounds that bring nothing come less and less often, or a long wait would cost a core. */
static void set_pace(struct pull *self, uint64_t now)
{
    bool has_risen = self->rounds.bound > self->bound;
    self->fruitless = has_risen ? 0 : self->fruitless + 1;
    self->next_at = now + time_min(self->fruitless / 4, LONGEST_PAUSE_MS);
    self->judged = self->rounds.finished;
    self->bound = self->rounds.bound;
}

static void report(void *state, struct node *node, const struct situation *situation)
{
    struct pull *self = state;
    uint64_t now = journal_now(node);
    if (self->judged != self->rounds.finished)
        set_pace(self, now);
    bool wanted = situation->needs_bound && self->rounds.bound != TIME_NEVER;
    if (wanted && now < self->next_at)
        time_report_later(node, self->next_at - now);
    rounds_take_part(&self->rounds, node, situation->own, wanted && now >= self->next_at);
}

static void keep(const void *state, struct pool *pool, struct buffer *out)
{
    const struct pull *self = state;
    message_encode(out, MESSAGE(kept_pull, self->judged, self->bound, self->fruitless, self->next_at));
    rounds_keep(&self->rounds, pool, out);
}

static void load(void *state, struct message message)
{
    const struct kept_pull *kept = message.body;
    if (message.type == &kept_pull_type)
        *(struct pull *)state = (struct pull){.judged = kept->judged, kept->bound, kept->fruitless, kept->next_at};
    else
        rounds_load(state, message);
}

const struct time_algorithm pull_time = {"pull", sizeof(struct pull), rounds_receive, rounds_estimate,
                                         report, rounds_free,         keep,           load};
