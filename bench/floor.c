#include "bench/floor.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/process.h"

enum { WARM_UP = 200, LARGEST_MESSAGE = 100000, EXIT_TIMEOUT_MS = 10000 };

/* The path is SENDER to RELAY_IN, and RELAY_OUT to RECEIVER. */
enum end { SENDER, RELAY_IN, RELAY_OUT, RECEIVER, END_COUNT };

struct chain {
    int ends[END_COUNT];
    size_t bytes;
    struct process relay, receiver;
};

static char message[LARGEST_MESSAGE];

static hy_status fail_tcp(void)
{
    return fail(HY_RTI_INTERNAL_ERROR, "cannot measure the TCP floor: %s", strerror(errno));
}

static bool put(int socket, size_t size)
{
    return send(socket, message, size, MSG_NOSIGNAL) == (ssize_t)size;
}

static bool get(int socket, size_t size)
{
    return recv(socket, message, size, MSG_WAITALL) == (ssize_t)size;
}

static bool connect_pair(int *near, int *far)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int on = 1, listener = socket(AF_INET, SOCK_STREAM, 0);
    *near = socket(AF_INET, SOCK_STREAM, 0);
    bool is_connected = !bind(listener, (struct sockaddr *)&address, size) && !listen(listener, 1) &&
                        !getsockname(listener, (struct sockaddr *)&address, &size) &&
                        !connect(*near, (struct sockaddr *)&address, size) &&
                        (*far = accept(listener, NULL, NULL)) >= 0 &&
                        !setsockopt(*near, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) &&
                        !setsockopt(*far, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    close(listener);
    return is_connected;
}

static void keep_only(struct chain *chain, int first, int last)
{
    for (int end = 0; end < END_COUNT; end++) {
        if ((end < first || end > last) && chain->ends[end] >= 0) {
            close(chain->ends[end]);
            chain->ends[end] = -1;
        }
    }
}

static int relay_both_ways(void *context)
{
    struct chain *chain = context;
    keep_only(chain, RELAY_IN, RELAY_OUT);
    int in = chain->ends[RELAY_IN], out = chain->ends[RELAY_OUT];
    while (get(in, chain->bytes))
        if (!put(out, chain->bytes) || !get(out, chain->bytes) || !put(in, chain->bytes))
            return 1;
    return 0;
}

static int echo(void *context)
{
    struct chain *chain = context;
    keep_only(chain, RECEIVER, RECEIVER);
    while (get(chain->ends[RECEIVER], chain->bytes))
        if (!put(chain->ends[RECEIVER], chain->bytes))
            return 1;
    return 0;
}

static int relay_one_way(void *context)
{
    struct chain *chain = context;
    keep_only(chain, RELAY_IN, RELAY_OUT);
    for (ssize_t size; (size = recv(chain->ends[RELAY_IN], message, sizeof message, 0));)
        if (size < 0 || !put(chain->ends[RELAY_OUT], (size_t)size))
            return 1;
    return 0;
}

static int drain(void *context)
{
    struct chain *chain = context;
    keep_only(chain, RECEIVER, RECEIVER);
    ssize_t size;
    while ((size = recv(chain->ends[RECEIVER], message, sizeof message, 0)) > 0)
        continue;
    return size < 0;
}

static hy_status chain_open(struct chain *chain, size_t bytes, int (*relay)(void *), int (*receiver)(void *))
{
    *chain = (struct chain){{-1, -1, -1, -1}, bytes};
    if (bytes > LARGEST_MESSAGE)
        return fail(HY_RTI_INTERNAL_ERROR, "the floor is measured up to %d bytes, not %zu", LARGEST_MESSAGE, bytes);
    int *ends = chain->ends;
    if (!connect_pair(&ends[SENDER], &ends[RELAY_IN]) || !connect_pair(&ends[RELAY_OUT], &ends[RECEIVER]))
        return fail_tcp();
    hy_status status = process_fork(&chain->relay, relay, chain);
    if (!status)
        status = process_fork(&chain->receiver, receiver, chain);
    keep_only(chain, SENDER, SENDER);
    return status;
}

/* Returns once the receiver has read everything. */
static hy_status chain_close(struct chain *chain, hy_status status)
{
    keep_only(chain, END_COUNT, END_COUNT);
    if (!status && !(status = process_wait(&chain->relay, EXIT_TIMEOUT_MS)))
        status = process_wait(&chain->receiver, EXIT_TIMEOUT_MS);
    process_kill(&chain->relay);
    process_kill(&chain->receiver);
    return status;
}

hy_status floor_latency(size_t bytes, double seconds, double *result)
{
    struct chain chain;
    struct samples samples = {0};
    hy_status status = chain_open(&chain, bytes, relay_both_ways, echo);
    double end = seconds_now() + seconds;
    for (int round = 0; !status && (!samples.count || seconds_now() < end); round++) {
        double start = seconds_now();
        if (!put(chain.ends[SENDER], bytes) || !get(chain.ends[SENDER], bytes))
            status = fail_tcp();
        else if (round >= WARM_UP)
            samples_add(&samples, (seconds_now() - start) / 2 * 1e6);
    }
    if (!(status = chain_close(&chain, status)))
        *result = samples_percentile(&samples, 50);
    samples_free(&samples);
    return status;
}

hy_status floor_throughput(size_t bytes, double seconds, double *result)
{
    struct chain chain;
    hy_status status = chain_open(&chain, bytes, relay_one_way, drain);
    double start = seconds_now();
    size_t count = 0;
    for (; !status && (!count || seconds_now() < start + seconds); count++)
        if (!put(chain.ends[SENDER], bytes))
            status = fail_tcp();
    if (!(status = chain_close(&chain, status)))
        *result = (double)count / (seconds_now() - start);
    return status;
}
