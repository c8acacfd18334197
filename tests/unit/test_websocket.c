/* The framing on memory buffers, and stream_transport against a server that the test plays by hand. */
#include "tests/unit/expect.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "base/memory.h"
#include "wire/codec.h"
#include "wire/transport.h"
#include "wire/websocket.h"

#define BYTES(literal) ((hy_bytes){literal, sizeof(literal) - 1})
#define NO_MASK "\0\0\0\0"

static void assert_bytes(hy_bytes actual, hy_bytes expected)
{
    assert_int_equal(actual.size, expected.size);
    assert_true(!actual.size || !memcmp(actual.data, expected.data, actual.size));
}

static void add_frame(struct buffer *frames, size_t size)
{
    assert_true(buffer_reserve(frames, FRAME_HEADER + size));
    for (size_t i = 0; i < FRAME_HEADER + size; i++)
        frames->data[frames->size++] = (uint8_t)(i < FRAME_HEADER ? size >> 8 * i : i * 7 + size);
}

/* Hands over the bytes, at most `step` at a time, and collects the messages. */
static hy_status feed(struct websocket *end, hy_bytes bytes, size_t step, struct buffer *frames)
{
    for (size_t at = 0, size; at < bytes.size; at += size) {
        uint8_t *room;
        assert_ok(websocket_make_room(end, &room, &size));
        size = size < step ? size : step;
        size = size < bytes.size - at ? size : bytes.size - at;
        memcpy(room, (const char *)bytes.data + at, size);
        websocket_add_input(end, size);
        hy_bytes packet;
        hy_status status;
        while (!(status = websocket_receive(end, &packet)) && packet.size)
            buffer_append(frames, packet.data, packet.size);
        if (status)
            return status;
    }
    return HY_OK;
}

static void pass_packet(bool from_client, size_t first, size_t second, size_t step)
{
    struct websocket sender = {.is_client = from_client}, receiver = {.is_client = !from_client};
    struct buffer sent = {0}, received = {0};
    add_frame(&sent, first);
    size_t split = sent.size;
    add_frame(&sent, second);
    add_frame(&sent, 1);
    hy_bytes parts[2] = {{sent.data, split}, {sent.data + split, sent.size - split}};
    assert_ok(websocket_send(&sender, parts));
    assert_ok(feed(&receiver, buffer_bytes(&sender.output), step, &received));
    assert_bytes(buffer_bytes(&received), buffer_bytes(&sent));
    buffer_free(&sent);
    buffer_free(&received);
    websocket_free(&sender);
    websocket_free(&receiver);
}

TEST(packets_of_any_size_arrive)
{
    static const size_t sizes[] = {0, 1, 17, 109, 110, 111, 112, 113, 65519, 65520, 65521, 65522, 65523, 300000};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        pass_packet(true, i % 4, sizes[i], 1);
        pass_packet(true, 0, sizes[i], SIZE_MAX);
        pass_packet(false, 0, sizes[i], 3);
    }
    pass_packet(true, 1, FRAME_LIMIT, SIZE_MAX);
}

TEST(the_accept_key_is_that_of_the_rfc)
{
    char accept[WEBSOCKET_ACCEPT_LENGTH + 1];
    websocket_accept_key("dGhlIHNhbXBsZSBub25jZQ==", accept);
    assert_string_equal(accept, "s3pPLMBiTxaQ9kYGzzhZRbK+xOo=");
}

TEST(a_ping_may_interrupt_a_fragmented_message)
{
    struct websocket server = {0};
    struct buffer frames = {0};
    hy_bytes input = BYTES("\x02\x83" NO_MASK "\2\0\0"
                           "\x89\x82\1\2\3\4ik"
                           "\x00\x80" NO_MASK "\x8a\x80" NO_MASK "\x80\x83" NO_MASK "\0xy"
                           "\x82\x80" NO_MASK "\x82\x85" NO_MASK "\1\0\0\0z");
    assert_ok(feed(&server, input, SIZE_MAX, &frames));
    assert_bytes(buffer_bytes(&frames), BYTES("\2\0\0\0xy\1\0\0\0z"));
    assert_bytes(buffer_bytes(&server.output), BYTES("\x8a\2hi"));
    buffer_free(&frames);
    websocket_free(&server);
}

TEST(bad_input_is_answered_with_a_close)
{
    const struct {
        hy_bytes input;
        int code;
        const char *cause;
    } cases[] = {
        {BYTES("\x82\x00"), 1002, "a client must mask"},
        {BYTES("\xc2\x80" NO_MASK), 1002, "reserved bit"},
        {BYTES("\x83\x80" NO_MASK), 1002, "opcode is unknown"},
        {BYTES("\x81\x80" NO_MASK), 1003, "text, not binary"},
        {BYTES("\x80\x80" NO_MASK), 1002, "out of order"},
        {BYTES("\x02\x80" NO_MASK "\x82\x80" NO_MASK), 1002, "out of order"},
        {BYTES("\x09\x80" NO_MASK), 1002, "fragmented or too long"},
        {BYTES("\x89\xfe\0\x7e" NO_MASK), 1002, "fragmented or too long"},
        {BYTES("\x82\xff\xff\xff\xff\xff\xff\xff\xff\xff" NO_MASK), 1009, "over the limit"},
        {BYTES("\x02\x81" NO_MASK "x\x80\xff\0\0\0\0\4\0\0\4" NO_MASK), 1009, "over the limit"},
        {BYTES("\x82\x85" NO_MASK "\2\0\0\0x"), 1007, "in the middle of a frame"},
        {BYTES("\x88\x85" NO_MASK "\3\xe9why"), 1000, "closed the connection: why"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct websocket server = {0};
        struct buffer frames = {0};
        assert_int_equal(feed(&server, cases[i].input, 1, &frames), HY_CONNECTION_FAILED);
        assert_contains(status_text(), cases[i].cause);
        assert_int_equal(frames.size, 0);
        assert_int_equal(server.output.data[0], 0x88);
        assert_int_equal(server.output.data[2] << 8 | server.output.data[3], cases[i].code);
        websocket_free(&server);
    }
}

struct scene {
    int listener, socket;
    struct transport *transport;
    struct buffer frames;
    char request[1024];
};

static void dial(struct scene *scene, bool is_listening)
{
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    *scene = (struct scene){.listener = socket(AF_INET, SOCK_STREAM, 0), .socket = -1};
    assert_int_equal(bind(scene->listener, (struct sockaddr *)&address, sizeof address), 0);
    assert_int_equal(getsockname(scene->listener, (struct sockaddr *)&address, &(socklen_t){sizeof address}), 0);
    assert_int_equal(is_listening ? listen(scene->listener, 1) : 0, 0);
    char url[64];
    snprintf(url, sizeof url, "http://127.0.0.1:%d/local", ntohs(address.sin_port));
    static const struct route route;
    assert_ok(stream_transport.open(url, &route, &scene->transport));
}

/* Pumps until the transport fails or has frames, or until `descriptor` has input. */
static hy_status pump_until(struct scene *scene, int descriptor)
{
    for (;;) {
        struct transport_watch watch = stream_transport.watch(scene->transport);
        struct pollfd waits[] = {{watch.descriptor, watch.events}, {descriptor, POLLIN}};
        poll(waits, COUNT_OF(waits), watch.timeout_ms);
        if (waits[1].revents)
            return HY_OK;
        hy_status status = stream_transport.pump(scene->transport, &scene->frames);
        if (status || scene->frames.size)
            return status;
    }
}

static void take_request(struct scene *scene)
{
    assert_ok(pump_until(scene, scene->listener));
    scene->socket = accept(scene->listener, NULL, NULL);
    assert_ok(pump_until(scene, scene->socket));
    assert_true(read(scene->socket, scene->request, sizeof scene->request - 1) > 0);
}

static void consent(struct scene *scene)
{
    char key[WEBSOCKET_KEY_LENGTH + 1], accept[WEBSOCKET_ACCEPT_LENGTH + 1];
    assert_int_equal(sscanf(strstr(scene->request, "Sec-WebSocket-Key:"), "%*s %24s", key), 1);
    websocket_accept_key(key, accept);
    dprintf(scene->socket, "HTTP/1.1 101 OK\r\nsec-websocket-accept:%s \r\nSec-WebSocket-Protocol: halyard\r\n\r\n",
            accept);
}

static void end_scene(struct scene *scene)
{
    stream_transport.close(scene->transport);
    close(scene->listener);
    close(scene->socket);
    buffer_free(&scene->frames);
}

TEST(a_packet_waits_for_the_upgrade)
{
    struct scene scene;
    setenv("http_proxy", "unusable://", 1); /* loopback is reached without it */
    dial(&scene, true);
    assert_ok(stream_transport.send(scene.transport, (hy_bytes[2]){BYTES("\1\0\0\0a")}));
    take_request(&scene);
    assert_memory_equal(scene.request, "GET /local HTTP/1.1\r\nHost: 127.0.0.1:", 37);
    assert_string_equal(strstr(scene.request, "\r\n\r\n"), "\r\n\r\n");
    assert_true(stream_transport.backlog(scene.transport) > 0);
    consent(&scene);
    assert_ok(pump_until(&scene, scene.socket));
    assert_int_equal(stream_transport.backlog(scene.transport), 0);
    assert_true(fcntl(stream_transport.watch(scene.transport).descriptor, F_GETFD) & FD_CLOEXEC);

    char bytes[64];
    struct websocket server = {0};
    hy_bytes input = {bytes, (size_t)read(scene.socket, bytes, sizeof bytes)};
    assert_ok(feed(&server, input, SIZE_MAX, &scene.frames));
    assert_bytes(buffer_bytes(&scene.frames), BYTES("\1\0\0\0a"));
    websocket_free(&server);
    end_scene(&scene);
}

TEST(last_words_outlast_a_failed_write)
{
    struct scene scene;
    dial(&scene, true);
    assert_ok(stream_transport.send(scene.transport, (hy_bytes[2]){BYTES("\1\0\0\0a")}));
    take_request(&scene);
    consent(&scene);
    assert_ok(pump_until(&scene, scene.socket));
    assert_int_equal(write(scene.socket, "\x82\5\1\0\0\0z", 7), 7);
    close(scene.socket);
    scene.socket = -1;
    while (!stream_transport.backlog(scene.transport))
        assert_ok(stream_transport.send(scene.transport, (hy_bytes[2]){BYTES("\1\0\0\0a")}));

    while (!pump_until(&scene, -1))
        continue;
    assert_bytes(buffer_bytes(&scene.frames), BYTES("\1\0\0\0z"));
    assert_int_equal(stream_transport.obstacle(scene.transport), OBSTACLE_NETWORK);
    end_scene(&scene);
}

TEST(a_refusal_is_told_from_other_failures)
{
    static const struct {
        const char *answer, *cause;
        enum obstacle obstacle;
    } cases[] = {
        {"HTTP/1.0 403 Not Here\r\n\r\n", "refused a WebSocket with HTTP 403 Not Here", OBSTACLE_WIRE},
        {"HTTP/1.1 101 OK\r\nSec-WebSocket-Accept: x\r\n\r\n", "did not accept our WebSocket key", OBSTACLE_WIRE},
        {"HTTP/1.1 403 No\r\nHalyard-Refusal: access\r\n\r\nNot you.\n", "HTTP 403, \"Not you.\"", OBSTACLE_TOKEN},
        {"HTTP/1.1 502 Bad Gateway\r\n\r\n", "a proxy on the way cannot reach", OBSTACLE_GATEWAY},
        {"220 mail is ready\r\n", "did not answer in HTTP", OBSTACLE_NETWORK},
        {"", "closed the connection", OBSTACLE_NETWORK},
    };
    struct scene scene;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dial(&scene, true);
        take_request(&scene);
        dprintf(scene.socket, "%s", cases[i].answer);
        shutdown(scene.socket, SHUT_WR);
        assert_int_equal(pump_until(&scene, -1), HY_CONNECTION_FAILED);
        assert_contains(status_text(), cases[i].cause);
        assert_int_equal(stream_transport.obstacle(scene.transport), cases[i].obstacle);
        end_scene(&scene);
    }
    dial(&scene, false);
    assert_int_equal(pump_until(&scene, -1), HY_CONNECTION_FAILED);
    assert_contains(status_text(), "/local: Connection refused");
    assert_int_equal(stream_transport.obstacle(scene.transport), OBSTACLE_NETWORK);
    end_scene(&scene);

    assert_int_equal(stream_transport.open("no URL", DEFAULT_ROUTE, &scene.transport), HY_CONNECTION_FAILED);
    assert_contains(status_text(), "cannot use the URL 'no URL'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(packets_of_any_size_arrive),
        cmocka_unit_test(the_accept_key_is_that_of_the_rfc),
        cmocka_unit_test(a_ping_may_interrupt_a_fragmented_message),
        cmocka_unit_test(bad_input_is_answered_with_a_close),
        cmocka_unit_test(a_packet_waits_for_the_upgrade),
        cmocka_unit_test(last_words_outlast_a_failed_write),
        cmocka_unit_test(a_refusal_is_told_from_other_failures),
    };
    alarm(120);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
