#include "wire/gauge.h"

#include <linux/sockios.h>
#include <sys/ioctl.h>
#include <time.h>

/* zlib takes several times this rate, so on a slower link it saves more time than it costs. 100 Mbit/s is slower, and
 * a gigabit is not. */
enum { SLOW_BYTES_PER_MS = 16000, VERDICT_MS = 2000 };

static int64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

bool gauge_is_slow(const struct gauge *gauge)
{
    return gauge->slow_until_ms && now_ms() < gauge->slow_until_ms;
}

/* `size` bytes have left since the reading began. That tells the link's rate only if it was busy all the while. */
static void judge(struct gauge *gauge, size_t size, bool was_busy, int64_t now)
{
    bool is_slow = was_busy && (int64_t)(size / SLOW_BYTES_PER_MS) < now - gauge->started_ms;
    if (is_slow && gauge->was_slow)
        gauge->slow_until_ms = now + VERDICT_MS;
    gauge->was_slow = is_slow;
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
    if (!written || now - gauge->started_ms < GAUGE_READING_MS)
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
        judge(gauge, gauge->waiting, now - gauge->started_ms >= GAUGE_READING_MS, now);
    gauge->waiting = 0;
}
