#include "lrc-thin/dialer.h"

#include <stdio.h>

#include "hla/time.h"

static void note_failure(struct dialer *dialer, const char *explanation)
{
    snprintf(dialer->failure, sizeof dialer->failure, "%s", explanation);
    dialer->has_failed = true;
}

bool dialer_dial(struct dialer *dialer, uint64_t now, uint64_t longest_pause)
{
    dialer->dialled_at = now;
    dialer->pause = time_min(time_max(2 * dialer->pause, DIALER_SHORTEST_PAUSE_MS * MILLISECOND), longest_pause);
    if (platform_transport(dialer->wire, &dialer->class))
        note_failure(dialer, status_text());
    else if (dialer->class->open(dialer->urls.items[dialer->chosen], &dialer->route, &dialer->pipe))
        note_failure(dialer, dialer->class->explanation());
    return dialer->pipe != NULL;
}

void dialer_succeed(struct dialer *dialer)
{
    dialer->pause = DIALER_SHORTEST_PAUSE_MS * MILLISECOND;
    dialer->has_worked = true;
    if (dialer->pipe)
        dialer->failure[0] = 0;
}

void dialer_move_on(struct dialer *dialer)
{
    if (!dialer->has_failed)
        return;
    dialer->chosen = (dialer->chosen + 1) % dialer->urls.count;
    dialer->has_tried_all |= !dialer->chosen;
}

void dialer_redirect(struct dialer *dialer, const char *const *url)
{
    dialer->urls = (struct text_list){url, 1};
    dialer->chosen = dialer->pause = 0;
    dialer->has_moved = true;
}

/* Once a wire has worked, a proxy's failure to reach the service says nothing against it. */
static bool should_switch_wire(const struct dialer *dialer)
{
    if (dialer->wire_is_fixed)
        return false;
    return dialer->has_worked ? dialer->obstacle == OBSTACLE_WIRE : obstacle_may_spare_other_wire(dialer->obstacle);
}

static void switch_wire(struct dialer *dialer)
{
    enum wire other = dialer->wire == WIRE_STREAM ? WIRE_SOAP : WIRE_STREAM;
    const struct transport_class *class;
    if (platform_transport(other, &class)) {
        status_explain("%s, and %s", dialer->failure, status_text());
        note_failure(dialer, status_text());
        return;
    }
    dialer->wire = other;
    if (!dialer->has_switched) {
        dialer->has_switched = true;
        dialer->has_failed = false;
        dialer->pause = 0;
    }
}

void dialer_break(struct dialer *dialer)
{
    note_failure(dialer, dialer->class->explanation());
    dialer->obstacle = dialer->class->obstacle(dialer->pipe);
    dialer->lasting_failures += obstacle_is_lasting(dialer->obstacle);
    if (should_switch_wire(dialer))
        switch_wire(dialer);
    dialer_hang_up(dialer);
}

void dialer_hang_up(struct dialer *dialer)
{
    if (dialer->pipe)
        dialer->class->close(dialer->pipe);
    dialer->pipe = NULL;
}

struct transport_watch dialer_watch(const struct dialer *dialer)
{
    return dialer->pipe ? dialer->class->watch(dialer->pipe) : NOTHING_TO_WATCH;
}

bool dialer_has_backlog(const struct dialer *dialer)
{
    return dialer->pipe && dialer->class->backlog(dialer->pipe);
}
