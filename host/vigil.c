/* A process descriptor becomes readable when all the threads of its process have ended, whoever its parent is. */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/pidfd.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/process_mark.h"
#include "host/hosting.h"
#include "host/watcher.h"

struct vigil {
    int descriptor;
    struct watcher watcher;
    struct timer *timer; /* reports the death */
};

static void on_death(void *context)
{
    struct vigil *vigil = context;
    watcher_clear(&vigil->watcher);
    timer_start(vigil->timer, 0);
}

/* Gives -1 for a process that is gone, and fails if nothing can be said. The id may be another's by now, which the mark
 * shows. */
static bool open_process(const char *mark, int *descriptor)
{
    pid_t process;
    struct process_mark present;
    if (!process_mark_is_from_here(mark, &process))
        return false;
    if ((*descriptor = pidfd_open(process, 0)) < 0)
        return errno == ESRCH;
    bool is_visible = process_mark_of(process, &present);
    if (!is_visible || strcmp(present.text, mark) != 0) {
        close(*descriptor);
        *descriptor = -1;
    }
    return is_visible;
}

bool vigil_can_see(const char *process)
{
    pid_t id;
    struct process_mark present;
    return process_mark_is_from_here(process, &id) && process_mark_of(id, &present) && !strcmp(present.text, process);
}

struct vigil *vigil_new(struct host *host, const char *process, void (*died)(void *context), void *context)
{
    int descriptor;
    if (!open_process(process, &descriptor))
        return NULL;
    struct vigil *vigil = memory_new(sizeof *vigil);
    *vigil = (struct vigil){descriptor, {&host->server->loop, on_death, vigil}, timer_new(host, died, context)};
    if (descriptor < 0)
        on_death(vigil);
    else
        watcher_set(&vigil->watcher, (struct transport_watch){descriptor, POLLIN, -1});
    return vigil;
}

void vigil_free(struct vigil *vigil)
{
    if (!vigil)
        return;
    watcher_clear(&vigil->watcher);
    timer_free(vigil->timer);
    if (vigil->descriptor >= 0)
        close(vigil->descriptor);
    free(vigil);
}
