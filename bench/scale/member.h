/* A federate of a scale case. The FOM has one class, Item, and time is in whole steps, with a lookahead of one. */
#pragma once

#include "bench/scale/scale.h"

struct member {
    const struct run *run;
    hy_rti *rti;
    hy_object_class item;
    hy_attribute payload;
    hy_instance instance;               /* the last that it registered */
    uint64_t registered, sent;          /* instances, and updates */
    uint64_t discovered, received;      /* likewise */
    uint64_t registered_sum, found_sum; /* of the instances' handles, mixed: equal sets give equal sums */
    int64_t time;                       /* that it has, or has asked for */
    atomic_bool awaits_time;
};

/* `local` is the number of its Local Service. */
void member_connect(struct member *member, const struct run *run, int local);
void member_create(struct member *member, const char *federation);
void member_join(struct member *member, const char *federation);
void member_leave(struct member *member);

void member_publish(struct member *member);
void member_subscribe(struct member *member);
void member_register(struct member *member);
/* Sends the next update. A receiver checks its content and its place in the sequence, so it may have only one sender.
 */
void member_send(struct member *member, hy_time time);
/* Evokes until one of its counters has reached a value. */
void member_await(struct member *member, const uint64_t *counter, uint64_t value);

/* It becomes regulating and constrained. */
void member_enable_time(struct member *member);
void member_request_step(struct member *member);
void member_await_time(struct member *member);
