/* Child processes for tests and benchmarks. A child is killed when the thread that started it ends, so none is left
 * behind by a crash. Failures are explained by status_text(). A zeroed struct is a process that is not running. */
#pragma once

#include <sys/types.h>

#include "base/status.h"

struct process {
    pid_t pid;
    int output;    /* our end of a server's standard output; 0 for any other child */
    char url[128]; /* a server's, such as http://127.0.0.1:41873 */
};

/* Runs a function in a child, whose exit status is what it returns. */
hy_status process_fork(struct process *process, int (*run)(void *context), void *context);

/* Runs a server, and reads its `listening on URL` line. The arguments start with the program's path and end with NULL.
 * Its standard error is appended to `log_path`, or is ours if that is NULL. */
hy_status process_serve(struct process *process, const char *const *arguments, const char *log_path);
/* Waits until the server's /healthz gives 200. Fails if it exits first, or after 30 s. */
hy_status process_await_ready(struct process *process);

/* Does nothing to a process that is not running. */
void process_signal(const struct process *process, int number);

/* Whether it has ended. It still has to be waited for. */
bool process_has_ended(const struct process *process);
/* Waits for the process to end, and kills it if it takes longer. Fails unless it exited with 0. */
hy_status process_wait(struct process *process, int timeout_ms);
/* SIGTERM, also to a process that is stopped, and then process_wait. */
hy_status process_stop(struct process *process);
/* SIGKILL, and waits. */
void process_kill(struct process *process);

/* Binds a socket to a free loopback port, and does not listen. Until it is closed, it refuses connections and keeps the
 * kernel from giving the port to another test. A server may still ask for that port by number. */
hy_status process_reserve_port(int *holder, unsigned *port);

/* Makes a fresh directory under TMPDIR, for a server's data; and removes one with all that is in it. */
hy_status process_make_directory(char *path, size_t size);
void process_remove_directory(const char *path);
