/* What the files of `halyard doctor` share. A step prints its line, and returns whether the walk may go on. */
#pragma once

#include "base/status.h"
#include "lrc-thin/platform.h"

struct doctor {
    const char *designator; /* may be NULL */
    uint64_t patience_ms;   /* for each step */
    struct settings settings;
    struct route route;
    bool has_fallback;          /* a federate would go on to another Local Service, so a fault is only a note */
    const char *service, *wire; /* the way that works */
    uint64_t round_trip;        /* on it; the median, in microseconds */
    struct text_list secrets;   /* never printed */
    struct pool pool;
};

/* ---- doctor_report.c. What is printed may hold a server's words. */

void doctor_hide(struct doctor *doctor, const char *secret);
void doctor_pass(struct doctor *doctor, const char *step, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void doctor_note(struct doctor *doctor, const char *step, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Reports status_text(), and returns false. The remedy is NULL where that sentence has its own. */
bool doctor_fault(struct doctor *doctor, const char *step, const char *remedy);

/* For what has no deadline of its own: unless the alarm is cleared in time, it reports this fault and exits. */
void doctor_set_alarm(struct doctor *doctor, const char *step, const char *problem, const char *remedy);
void doctor_clear_alarm(void);

/* ---- doctor_path.c: name, TCP, proxy, TLS and token, as a GET of this URL meets them. */

bool doctor_reach(struct doctor *doctor, const char *url);

/* ---- doctor_wires.c: a short session on each wire. */

bool doctor_try_wires(struct doctor *doctor, const char *url);
