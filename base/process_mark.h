/* A mark names one process for good: the boot of its kernel, the namespaces that give its id and start their meaning,
 * its id, and when it started. With it, a Local Service on the same machine can be certain that a federate has died. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

struct process_mark {
    char text[128];
};

/* These return false where /proc does not tell. */
bool process_mark_of(pid_t process, struct process_mark *result);
/* The id in a mark, if it was made under this kernel and in our namespaces. */
bool process_mark_is_from_here(const char *mark, pid_t *process);
