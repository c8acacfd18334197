/* Moving a federate to another process. Nothing moves here: the session waits, with its callbacks, for whoever shows
 * its ticket within the lease, and then goes by that one's secret. So the ticket works once, and the old secret no
 * more. */
#pragma once

#include "host/host.h"

struct federate;
struct local;

struct move {
    const char *ticket; /* from detach until the session is taken over */
    uint64_t done;      /* the last frame that the old process had dealt with */
    bool is_arriving;   /* from then until the new one's attach */
};

/* An attach that is bound to fail must not use the token up. */
hy_status move_check_settings(const char *designator);
/* Gives the session that the token's ticket stands for to a new client. The arrival's own `session` is ignored. */
hy_status move_claim(struct local *local, const char *token, bool is_plain, const struct input_arrival *arrival,
                     struct federate **result);
/* The part of that which a journal replays. */
void move_take_over(struct federate *federate, const struct input_arrival *arrival);
