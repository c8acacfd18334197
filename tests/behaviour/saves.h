/* Saves and restores in which ann, bob and cid take part. */
#pragma once

#include "tests/behaviour/cast.h"

#define EACH_MEMBER(probe) \
    for (struct probe * all[] = {ann, bob, cid, NULL}, **at = all, *(probe); ((probe) = *at); at++) // NOLINT

void all_expect(const char *line);

/* Up to the callback that tells each to save, or to restore. */
void start_save(const char *label);
void start_restore(const char *label);
/* One federate's part in a save. */
void do_save(struct probe *probe);
/* Everyone's part, up to the callback that says it is over. */
void finish_save(void);

void save(const char *label);
void restore(const char *label);
