/* What the nomad and its partner share. Any failure ends the program. */
#pragma once

#include <halyard.h>

enum { DAYS = 12, PAYMENTS_A_DAY = 5 };

/* They are the same in every process. */
struct handles {
    hy_object_class ledger;
    hy_attribute total;
    hy_interaction_class payment;
    hy_parameter amount;
};

__attribute__((noreturn, format(printf, 1, 2))) void die(const char *format, ...);
void check(hy_status status);
/* A connection_lost callback. */
void die_of_loss(void *context, const char *reason);

/* Joins, regulates with a lookahead of a day, and is constrained. */
hy_rti *enter(const char *fom, const char *name, hy_callbacks callbacks);
void leave(hy_rti *rti);
struct handles look_up(hy_rti *rti);
/* Waits for the next callback, and runs it. */
void evoke(hy_rti *rti);

/* The value lasts until the next call. */
hy_value encode(hy_handle handle, int64_t number);
int64_t decode(const hy_message *message, hy_handle handle);

void run_partner(const char *fom);
/* With a FOM the nomad joins, and without one it attaches. */
void run_nomad(const char *fom, const char *luggage);
