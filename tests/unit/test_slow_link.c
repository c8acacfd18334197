/* The probe dials itself through a relay that is slow, and that counts what it carries. */
#include <arpa/inet.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/memory.h"
#include "tests/unit/probe_service.h"
#include "wire/codec.h"

enum { CHUNK = 16 * 1024, CHUNK_US = 5000, TAG_SIZE = 8000, BURST = 512 * 1024, MOST_BURSTS = 100, MOST_LANES = 16 };

/* One direction of one connection. */
struct lane {
    int from, to;
    atomic_size_t *count;
    pthread_t thread;
};

static struct {
    int listener;
    struct sockaddr_in target;
    pthread_t thread;
    struct lane lanes[MOST_LANES];
    size_t lane_count;
    atomic_size_t up, down;
} relay;

static void *carry(void *context)
{
    const struct lane *lane = context;
    char chunk[CHUNK];
    for (ssize_t size; (size = recv(lane->from, chunk, sizeof chunk, 0)) > 0;) {
        *lane->count += (size_t)size;
        usleep((useconds_t)(size * CHUNK_US / CHUNK));
        send(lane->to, chunk, (size_t)size, MSG_NOSIGNAL);
    }
    return NULL;
}

static void add_lane(int from, int to, atomic_size_t *count)
{
    struct lane *lane = &relay.lanes[relay.lane_count++];
    *lane = (struct lane){from, to, count};
    pthread_create(&lane->thread, NULL, carry, lane);
}

/* A large buffer would hide the relay's pace from the sender. */
static int narrow_socket(void)
{
    int descriptor = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(descriptor, SOL_SOCKET, SO_RCVBUF, &(int){CHUNK}, sizeof(int));
    return descriptor;
}

static void *accept_all(void *context)
{
    for (int client; relay.lane_count < MOST_LANES && (client = accept(relay.listener, NULL, NULL)) >= 0;) {
        int service = narrow_socket();
        if (connect(service, (struct sockaddr *)&relay.target, sizeof relay.target))
            abort();
        add_lane(client, service, &relay.up);
        add_lane(service, client, &relay.down);
    }
    return context;
}

/* Returns its port. */
static int relay_open(const char *target_url)
{
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    relay.target = address;
    relay.target.sin_port = htons((uint16_t)strtol(strrchr(target_url, ':') + 1, NULL, 10));
    relay.listener = narrow_socket();
    assert_int_equal(bind(relay.listener, (struct sockaddr *)&address, sizeof address), 0);
    assert_int_equal(getsockname(relay.listener, (struct sockaddr *)&address, &(socklen_t){sizeof address}), 0);
    assert_int_equal(listen(relay.listener, MOST_LANES), 0);
    pthread_create(&relay.thread, NULL, accept_all, NULL);
    return ntohs(address.sin_port);
}

static void relay_close(void)
{
    shutdown(relay.listener, SHUT_RDWR);
    pthread_join(relay.thread, NULL);
    close(relay.listener);
    for (size_t i = 0; i < relay.lane_count; i++)
        shutdown(relay.lanes[i].from, SHUT_RDWR);
    for (size_t i = 0; i < relay.lane_count; i++)
        pthread_join(relay.lanes[i].thread, NULL);
    for (size_t i = 0; i < relay.lane_count; i++)
        close(relay.lanes[i].from);
    relay.lane_count = 0;
}

static struct server *server;
static struct buffer sent;

static bool has_news(void *context)
{
    const struct end *end = context;
    return end->received.size || *end->reason;
}

static void send_frame(struct end *sender)
{
    static uint8_t tag[TAG_SIZE];
    tag[sent.size % TAG_SIZE]++;
    size_t start = sent.size;
    assert_ok(message_encode(&sent, MESSAGE(announce_synchronization_point, "", {tag, sizeof tag})));
    pipe_send(sender->pipe, (hy_bytes[2]){{sent.data + start, sent.size - start}});
}

/* Returns how many bytes it was. */
static size_t receive_some(struct end *receiver)
{
    assert_true(server_run_until(server, has_news, receiver, PATIENCE_MS));
    assert_string_equal(receiver->reason, "");
    size_t size = receiver->received.size;
    assert_true(size <= sent.size && !memcmp(receiver->received.data, sent.data, size));
    buffer_drop(&sent, size);
    buffer_drop(&receiver->received, size);
    return size;
}

/* Keeps the link busy until it has carried a burst in a quarter of its size. */
static void assert_comes_to_compress(struct end *sender, struct end *receiver, atomic_size_t *carried)
{
    int bursts = 0;
    do {
        assert_true(bursts++ < MOST_BURSTS);
        *carried = 0;
        for (size_t received = 0; received < BURST; received += receive_some(receiver))
            while (sent.size < BURST / 2)
                send_frame(sender);
    } while (*carried > BURST / 4);
    while (sent.size)
        receive_some(receiver);
}

static void check_both_directions(enum wire wire)
{
    char url[64];
    struct end dialled = {0};
    assert_ok(server_open(&(struct server_options){.listen = "127.0.0.1:0", .wire = wire}, probe_alone, &server));
    probe.is_silent = true;
    snprintf(url, sizeof url, "http://127.0.0.1:%d/local", relay_open(host_url(probe.host)));
    dialled.pipe = host_dial(probe.host, url, &end_listener, &dialled);
    assert_comes_to_compress(&dialled, &probe.accepted, &relay.up);
    assert_comes_to_compress(&probe.accepted, &dialled, &relay.down);
    end_free(&dialled);
    relay_close();
    server_close(server);
    buffer_free(&sent);
}

TEST(the_stream_is_compressed)
{
    check_both_directions(WIRE_STREAM);
}

TEST(the_soap_wire_is_compressed)
{
    check_both_directions(WIRE_SOAP);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stream_is_compressed),
        cmocka_unit_test(the_soap_wire_is_compressed),
    };
    memory_abort_on_exhaustion();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
