/* A federate's logical time as the federate itself sees it: changed by its calls, and by callbacks as it consumes them.
 * The Local Service judges calls by it. The LRC runs the same code on its mirror, which is how it can know that a call
 * will succeed. A function that fails changes nothing. Times come as raw bits, and are checked here. */
#pragma once

#include "hla/time.h"
#include "wsdl/messages.h"

/* Whether a grant for this kind of request closes its time: no more messages with that stamp, in or out. */
static inline bool advance_is_strict(enum advance advance)
{
    return advance == ADVANCE_TO_TIME || advance == ADVANCE_TO_MESSAGE;
}

static inline bool advance_is_to_message(enum advance advance)
{
    return advance == ADVANCE_TO_MESSAGE || advance == ADVANCE_TO_MESSAGE_AVAILABLE;
}

/* The least stamp that the federate could send if it stood at `time`, after a strict grant or not. */
time_bound clock_floor_at(const struct logical_clock *clock, logical_time time, bool strict);

/* Checks that these bits are a time at all. */
hy_status clock_check_time(const struct logical_clock *clock, uint64_t bits);
/* Checks the stamp of a message that a regulating federate sends in time-stamp order. */
hy_status clock_check_stamp(const struct logical_clock *clock, uint64_t bits);

/* The least stamp of a message that a regulating federate may still retract. One at the least stamp that it may
 * send can already have been delivered. */
time_bound clock_least_retractable(const struct logical_clock *clock);

hy_status clock_request_advance(struct logical_clock *clock, enum advance advance, uint64_t bits);
hy_status clock_request_regulation(struct logical_clock *clock, uint64_t lookahead_bits);
hy_status clock_request_constraint(struct logical_clock *clock);
hy_status clock_disable_regulation(struct logical_clock *clock);
hy_status clock_disable_constraint(struct logical_clock *clock);
hy_status clock_modify_lookahead(struct logical_clock *clock, uint64_t lookahead_bits);

/* The lookahead in effect: a reduction takes hold only as time advances. */
hy_status clock_query_lookahead(const struct logical_clock *clock, logical_time *result);

/* Applies a callback that the federate consumes. Only a grant and the two "enabled" callbacks change anything. */
void clock_consume(struct logical_clock *clock, struct message callback);

/* A retraction handle is the sender and the count of its time-stamp-order sends, so the LRC can make one by itself. */
enum { RETRACTION_SERIAL_BITS = HY_RETRACTION_SERIAL_BITS };

static inline hy_retraction retraction_make(hy_federate sender, uint64_t serial)
{
    return sender << RETRACTION_SERIAL_BITS | serial;
}

static inline hy_federate retraction_sender(hy_retraction retraction)
{
    return retraction >> RETRACTION_SERIAL_BITS;
}

static inline uint64_t retraction_serial(hy_retraction retraction)
{
    return retraction & ((UINT64_C(1) << RETRACTION_SERIAL_BITS) - 1);
}
