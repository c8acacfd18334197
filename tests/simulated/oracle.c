#include "tests/simulated/oracle.h"

#include <math.h>
#include <stdlib.h>

#include "tests/sim/scheduler.h"

#define BIT(federate) ((uint16_t)(1U << (federate)))
#define NO_LIMIT ((struct limit){INFINITY, true})

static const char *const request_names[] = {"", "TAR", "TARA", "NMR", "NMRA", "FQR"};

static bool is_strict(enum request_kind request)
{
    return request == TAR || request == NMR;
}

static bool allows(struct limit limit, double stamp)
{
    return limit.open ? stamp > limit.time : stamp >= limit.time;
}

static struct limit stricter(struct limit a, struct limit b)
{
    return a.time > b.time || (a.time == b.time && a.open) ? a : b;
}

static struct limit looser(struct limit a, struct limit b)
{
    return a.time < b.time || (a.time == b.time && !a.open) ? a : b;
}

static struct limit limit_at(const struct oracle_federate *self, double time, bool strict)
{
    return stricter(self->sends, (struct limit){time + self->lookahead, strict && time + self->lookahead == time});
}

struct limit oracle_send_limit(const struct oracle *oracle, int federate)
{
    const struct oracle_federate *self = &oracle->federates[federate];
    return self->request ? limit_at(self, self->requested, is_strict(self->request)) : self->sends;
}

/* The least stamp that the federate is owed in order; the message may still be under way. */
static double next_stamp(const struct oracle *oracle, int federate, bool certain)
{
    double least = INFINITY;
    for (size_t i = 0; i < oracle->message_count; i++) {
        const struct oracle_message *message = &oracle->messages[i];
        uint16_t waiting = (certain ? message->owed_in_order : message->owed) & ~message->delivered;
        if (waiting & BIT(federate) && !message->retracted)
            least = fmin(least, message->stamp);
    }
    return least;
}

/* Where a request leads if nothing more is sent. A message that was sent before its receiver's constraint was enabled
 * may come in either order, so that is known only between the two values of `certain`. */
static double target(const struct oracle *oracle, int federate, bool certain)
{
    const struct oracle_federate *self = &oracle->federates[federate];
    if (!self->constrained || (self->request != NMR && self->request != NMRA))
        return self->requested;
    return fmin(fmin(self->requested, self->first_stamp), next_stamp(oracle, federate, certain));
}

/* What the other regulators will send if nothing more reaches them. With `at_most`, the highest that it can be. */
static struct limit others_limit(const struct oracle *oracle, int federate, bool at_most)
{
    struct limit all = NO_LIMIT;
    for (int i = 0; i < ORACLE_FEDERATES; i++) {
        const struct oracle_federate *other = &oracle->federates[i];
        if (i != federate && other->starting_to_regulate && !at_most)
            all = (struct limit){-INFINITY};
        if (i == federate || !other->regulating)
            continue;
        bool is_advancing = other->request && (other->request != FQR || at_most);
        all = looser(all, is_advancing ? limit_at(other, target(oracle, i, at_most), is_strict(other->request))
                                       : other->sends);
    }
    return isinf(all.time) && all.time > 0 ? NO_LIMIT : all; /* nobody here sends at infinity */
}

static double least_stamp(const struct oracle *oracle, struct limit limit)
{
    return !limit.open ? limit.time : oracle->has_integers ? limit.time + 1 : nextafter(limit.time, INFINITY);
}

static bool may_be_granted(const struct oracle *oracle, struct limit others, enum request_kind request, double time)
{
    return is_strict(request) ? !allows(others, time) : least_stamp(oracle, others) >= time;
}

void oracle_review(struct oracle *oracle)
{
    for (int i = 0; oracle->patience && i < ORACLE_FEDERATES; i++) {
        struct oracle_federate *self = &oracle->federates[i];
        if (self->due_since && sim_now() - self->due_since + 1 > oracle->patience)
            sim_fail("a grant that is due has not come: federate %d asked for %g", i, self->requested);
        bool is_due = self->request &&
                      (!self->constrained || self->request == FQR ||
                       may_be_granted(oracle, others_limit(oracle, i, false), self->request, target(oracle, i, true)));
        self->due_since = !is_due ? 0 : self->due_since ? self->due_since : sim_now() + 1;
    }
}

void oracle_request(struct oracle *oracle, int federate, enum request_kind request, double time)
{
    sim_log("oracle", "%d asks by %s for %g", federate, request_names[request], time);
    struct oracle_federate *self = &oracle->federates[federate];
    self->request = request;
    self->requested = time;
    self->first_stamp = self->last_stamp = NAN;
    oracle_review(oracle);
}

size_t oracle_send(struct oracle *oracle, int federate, double stamp, uint16_t receivers)
{
    sim_log("oracle", "%d sends message %zu at %g", federate, oracle->message_count, stamp);
    struct oracle_message message = {federate, stamp, .sent_at = sim_now()};
    for (int i = 0; i < ORACLE_FEDERATES; i++) {
        const struct oracle_federate *receiver = &oracle->federates[i];
        if (i == federate || !(receivers & BIT(i)))
            continue;
        message.owed |= BIT(i);
        message.owed_at_once |= receiver->listening && !receiver->constrained ? BIT(i) : 0;
        message.owed_in_order |= receiver->listening && receiver->constrained ? BIT(i) : 0;
        if (receiver->constrained && !allows(receiver->receives, stamp))
            sim_fail("federate %d may send at %g, which is in the past of federate %d", federate, stamp, i);
    }
    struct oracle_message *grown = realloc(oracle->messages, (oracle->message_count + 1) * sizeof message);
    if (!grown)
        abort();
    oracle->messages = grown;
    oracle->messages[oracle->message_count] = message;
    return oracle->message_count++;
}

bool oracle_may_retract(const struct oracle *oracle, size_t message)
{
    const struct oracle_message *sent = &oracle->messages[message];
    return !sent->retracted && sent->stamp > least_stamp(oracle, oracle_send_limit(oracle, sent->sender));
}

void oracle_retract(struct oracle *oracle, size_t message)
{
    sim_log("oracle", "message %zu is retracted", message);
    oracle->messages[message].retracted = true;
    oracle_review(oracle);
}

void oracle_set_lookahead(struct oracle *oracle, int federate, double lookahead)
{
    sim_log("oracle", "%d sets its lookahead to %g", federate, lookahead);
    struct oracle_federate *self = &oracle->federates[federate];
    self->lookahead = lookahead;
    self->sends = limit_at(self, self->time, self->time_is_closed);
    oracle_review(oracle);
}

void oracle_start_regulating(struct oracle *oracle, int federate, double lookahead)
{
    sim_log("oracle", "%d asks to regulate with lookahead %g", federate, lookahead);
    oracle->federates[federate].starting_to_regulate = true;
    oracle->federates[federate].lookahead = lookahead;
    oracle->federates[federate].last_stamp = NAN;
    oracle_review(oracle);
}

void oracle_stop_regulating(struct oracle *oracle, int federate)
{
    sim_log("oracle", "%d stops regulating", federate);
    oracle->federates[federate].regulating = false;
    oracle_review(oracle);
}

void oracle_stop_constraint(struct oracle *oracle, int federate)
{
    sim_log("oracle", "%d stops being constrained", federate);
    oracle->federates[federate].constrained = false;
    for (size_t i = 0; i < oracle->message_count; i++)
        oracle->messages[i].owed_in_order &= ~BIT(federate);
    oracle_review(oracle);
}

void oracle_resign(struct oracle *oracle, int federate)
{
    sim_log("oracle", "%d resigns", federate);
    oracle->federates[federate] = (struct oracle_federate){0};
    oracle_review(oracle);
}

static void move_to(struct oracle *oracle, int federate, double time, bool strict)
{
    struct oracle_federate *self = &oracle->federates[federate];
    struct limit promise = {time, strict};
    if (time < self->time)
        sim_fail("federate %d was moved back from %g to %g", federate, self->time, time);
    if (self->constrained && next_stamp(oracle, federate, true) < INFINITY &&
        !allows(promise, next_stamp(oracle, federate, true)))
        sim_fail("an early grant: federate %d was moved to %g before its message at %g", federate, time,
                 next_stamp(oracle, federate, true));
    if (self->constrained && !may_be_granted(oracle, others_limit(oracle, federate, true), strict ? TAR : TARA, time))
        sim_fail("an early grant: federate %d was moved to %g, and others may send at %g", federate, time,
                 others_limit(oracle, federate, true).time);
    self->time_is_closed = strict || (self->time_is_closed && time == self->time);
    self->time = time;
    self->sends = limit_at(self, time, self->time_is_closed);
    if (self->constrained)
        self->receives = stricter(self->receives, promise);
}

void oracle_regulating(struct oracle *oracle, int federate, double time)
{
    sim_log("oracle", "%d regulates at %g", federate, time);
    struct oracle_federate *self = &oracle->federates[federate];
    self->sends = (struct limit){0};
    move_to(oracle, federate, time, false);
    self->starting_to_regulate = false;
    self->regulating = true;
    self->regulating_since = sim_now();
    for (int i = 0; i < ORACLE_FEDERATES; i++) {
        const struct oracle_federate *other = &oracle->federates[i];
        double least = least_stamp(oracle, self->sends);
        if (i != federate && other->constrained && least < INFINITY && !allows(other->receives, least))
            sim_fail("federate %d regulates from %g, which is in the past of federate %d", federate, least, i);
    }
    oracle_review(oracle);
}

void oracle_constrained(struct oracle *oracle, int federate, double time)
{
    sim_log("oracle", "%d is constrained at %g", federate, time);
    struct oracle_federate *self = &oracle->federates[federate];
    if (time != self->time)
        sim_fail("federate %d became constrained at %g, and not at its time of %g", federate, time, self->time);
    self->constrained = true;
    self->receives = (struct limit){0};
    move_to(oracle, federate, time, false);
}

/* Federates are named in the order of their numbers. An "available" grant may split equal stamps, but not within
 * itself. */
static void check_order(const struct oracle_federate *self, int federate, size_t index,
                        const struct oracle_message *message)
{
    bool tie_is_wrong =
        message->sender != self->last_sender ? message->sender < self->last_sender : index < self->last_message;
    if (message->stamp < self->last_stamp || (message->stamp == self->last_stamp && tie_is_wrong))
        sim_fail("federate %d got a message at %g from %d after one at %g from %d", federate, message->stamp,
                 message->sender, self->last_stamp, self->last_sender);
}

static void deliver_in_order(struct oracle_federate *self, int federate, size_t index,
                             const struct oracle_message *message)
{
    if (!self->constrained || (!self->request && !self->starting_to_regulate))
        sim_fail("federate %d got a message in time-stamp order while it was not advancing under constraint", federate);
    if (!allows(self->receives, message->stamp))
        sim_fail("a message in the past: federate %d, at %g, got one at %g", federate, self->time, message->stamp);
    if (self->request != FQR && message->retracted)
        sim_fail("federate %d got a message that was retracted", federate);
    if (self->request && self->request != FQR && message->stamp > self->requested)
        sim_fail("federate %d asked for %g, and got a message at %g", federate, self->requested, message->stamp);
    check_order(self, federate, index, message);
    self->first_stamp = fmin(self->first_stamp, message->stamp);
    self->last_stamp = message->stamp;
    self->last_sender = message->sender;
    self->last_message = index;
}

void oracle_deliver(struct oracle *oracle, int federate, size_t index, double stamp, bool in_order)
{
    sim_log("oracle", "%d gets message %zu at %g%s", federate, index, stamp, in_order ? "" : ", in receive order");
    struct oracle_message *message = &oracle->messages[index];
    if (message->delivered & BIT(federate) || !(message->owed & BIT(federate)) || stamp != message->stamp)
        sim_fail("federate %d got message %zu twice, unasked, or with the wrong stamp", federate, index);
    if (in_order)
        deliver_in_order(&oracle->federates[federate], federate, index, message);
    else if (message->owed_in_order & BIT(federate))
        sim_fail("federate %d is constrained, and got the message at %g in receive order", federate, stamp);
    message->delivered |= BIT(federate);
    oracle->deliveries++;
}

void oracle_tell_retraction(struct oracle *oracle, int federate, size_t index)
{
    struct oracle_message *message = &oracle->messages[index];
    if (!message->retracted || !(message->delivered & ~message->told_of_retraction & BIT(federate)))
        sim_fail("federate %d was told to retract message %zu, which stands, or which it does not have", federate,
                 index);
    message->told_of_retraction |= BIT(federate);
}

/* A federate that has passed a retracted message's stamp must have been told. */
static void check_retractions(const struct oracle *oracle, int federate, double time)
{
    for (size_t i = 0; i < oracle->message_count; i++) {
        const struct oracle_message *message = &oracle->messages[i];
        if (message->retracted && message->stamp < time &&
            message->delivered & ~message->told_of_retraction & BIT(federate))
            sim_fail("federate %d was never told that its message at %g is retracted", federate, message->stamp);
    }
}

/* Whatever reached an unconstrained federate's Local Service long ago was queued ahead of this grant. */
static void check_arrivals(const struct oracle *oracle, int federate)
{
    for (size_t i = 0; i < oracle->message_count; i++) {
        const struct oracle_message *message = &oracle->messages[i];
        if (message->owed_at_once & ~message->delivered & BIT(federate) && !message->retracted &&
            sim_now() - message->sent_at > oracle->patience)
            sim_fail("federate %d never got message %zu", federate, i);
    }
}

void oracle_grant(struct oracle *oracle, int federate, double time)
{
    sim_log("oracle", "%d is granted %g", federate, time);
    struct oracle_federate *self = &oracle->federates[federate];
    enum request_kind request = self->request;
    double expected = request == TAR || request == TARA ? self->requested : fmin(self->requested, self->first_stamp);
    bool may_fall_short = request == FQR && self->constrained;
    bool has_mixed_stamps = (request == NMR || request == NMRA) && self->last_stamp > self->first_stamp;
    if (!request || has_mixed_stamps || (may_fall_short ? time > expected : time != expected))
        sim_fail("federate %d was granted %g, and not %g", federate, time, expected);
    move_to(oracle, federate, time, is_strict(request));
    if (self->constrained)
        check_retractions(oracle, federate, time);
    else
        check_arrivals(oracle, federate);
    self->request = NO_REQUEST;
    self->due_since = 0;
    oracle->grants++;
    oracle_review(oracle);
}

static void check_defined(const struct oracle *oracle, int federate, double answer, uint64_t asked_at)
{
    for (int i = 0; i < ORACLE_FEDERATES && isnan(answer); i++)
        if (i != federate && oracle->federates[i].regulating && oracle->federates[i].regulating_since < asked_at)
            sim_fail("federate %d was told of no bound, though federate %d regulates", federate, i);
}

/* One that began to regulate while an answer was on its way may have lowered it. */
static bool has_newcomer(const struct oracle *oracle, uint64_t since)
{
    for (int i = 0; i < ORACLE_FEDERATES; i++)
        if (oracle->federates[i].regulating_since >= since)
            return true;
    return false;
}

void oracle_galt(struct oracle *oracle, int federate, double galt, uint64_t asked_at)
{
    sim_log("oracle", "%d is told a GALT of %g", federate, galt);
    struct oracle_federate *self = &oracle->federates[federate];
    check_defined(oracle, federate, galt, asked_at);
    if (galt < INFINITY && !has_newcomer(oracle, asked_at) &&
        !may_be_granted(oracle, others_limit(oracle, federate, true), TARA, galt))
        sim_fail("federate %d was told a GALT of %g, and others may send at %g", federate, galt,
                 others_limit(oracle, federate, true).time);
    if (self->constrained && galt < self->time)
        sim_fail("federate %d, at %g, was told a GALT of %g", federate, self->time, galt);
}

void oracle_lits(struct oracle *oracle, int federate, double lits, uint64_t asked_at)
{
    check_defined(oracle, federate, lits, asked_at);
    struct oracle_federate *self = &oracle->federates[federate];
    if (self->constrained && !has_newcomer(oracle, asked_at) && lits > next_stamp(oracle, federate, true))
        sim_fail("federate %d was told a LITS of %g, and is owed a message at %g", federate, lits,
                 next_stamp(oracle, federate, true));
}

void oracle_free(struct oracle *oracle)
{
    free(oracle->messages);
}
