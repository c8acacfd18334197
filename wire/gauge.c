#include "wire/gauge.h"

#include <linux/sockios.h>
#include <sys/ioctl.h>
#include <time.h>

/* zlib takes several times this rate, so on a slower link it saves more time than it costs. 100 Mbit/s is slower, and
 * a gigabit is not. */
enum { SLOW_BYTES_PER_MS = 16000 };

enum {
    SHORTEST_READING_MS = 20,
    TELLING_RUN_MS = 200,
    LONGEST_READING_MS = TELLING_RUN_MS / 2, /* a longer one counts as this, so that one pause is not a run */
    FAST_FOR_MS = 1000,
    SHORTEST_VERDICT_MS = 2000,
    LONGEST_VERDICT_MS = 32000,
    VERDICT_GROWTH = 4,
};

static int64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

bool gauge_is_slow(const struct gauge *gauge)
{
    return gauge->slow_until_ms && now_ms() < gauge->slow_until_ms;
}

static void pass_verdict(struct gauge *gauge, int64_t now)
{
    if (gauge->verdict_ms < LONGEST_VERDICT_MS)
        gauge->verdict_ms = gauge->verdict_ms ? VERDICT_GROWTH * gauge->verdict_ms : SHORTEST_VERDICT_MS;
    gauge->slow_until_ms = now + gauge->verdict_ms;
    gauge->slow_run_ms = 0;
}

/* `size` bytes have left since the reading began. That shows a slow link only if it was busy all the while. */
static void judge(struct gauge *gauge, size_t size, bool was_busy, int64_t now)
{
    int64_t elapsed_ms = now - gauge->started_ms;
    if ((int64_t)(size / SLOW_BYTES_PER_MS) > elapsed_ms) {
        gauge->fast_until_ms = now + FAST_FOR_MS;
        gauge->slow_run_ms = gauge->verdict_ms = gauge->slow_until_ms = 0;
    } else if (!was_busy || now < gauge->slow_until_ms) {
        gauge->slow_run_ms = 0;
    } else {
        gauge->slow_run_ms += elapsed_ms < LONGEST_READING_MS ? elapsed_ms : LONGEST_READING_MS;
        if (gauge->slow_run_ms >= TELLING_RUN_MS && now >= gauge->fast_until_ms)
            pass_verdict(gauge, now);
    }
}

/* Bytes that are merely on their way do not count: a long link need not be a slow one. A socket that is not TCP gives
 * 0, and shows a slow link once it is full. */
static size_t unsent_in(int socket)
{
    int size = 0;
    return ioctl(socket, SIOCOUTQNSD, &size) ? 0 : (size_t)size;
}

void gauge_note_write(struct gauge *gauge, int socket, size_t written, size_t backlog)
{
    gauge->written += written;
    int64_t now = now_ms();
    if (!written || now - gauge->started_ms < SHORTEST_READING_MS)
        return;
    size_t in_socket = unsent_in(socket), given = gauge->in_socket + gauge->written;
    if (gauge->waiting && given <= in_socket)
        return; /* a standstill is one reading, however long it lasts */
    size_t gone = given > in_socket ? given - in_socket : 0;
    judge(gauge, gone, gone < gauge->waiting, now);
    gauge->started_ms = now;
    gauge->in_socket = in_socket;
    gauge->waiting = in_socket + backlog;
    gauge->written = 0;
}

void gauge_note_departure(struct gauge *gauge, size_t size)
{
    gauge->started_ms = now_ms();
    gauge->waiting = size;
}

void gauge_note_arrival(struct gauge *gauge)
{
    int64_t now = now_ms();
    if (gauge->waiting)
        judge(gauge, gauge->waiting, now - gauge->started_ms >= SHORTEST_READING_MS, now);
    gauge->waiting = 0;
}
