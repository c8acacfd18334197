/* How libcurl's sockets are watched. */
#include "tests/unit/expect.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "wire/http.h"

enum { PATIENCE_MS = 30000 };

static unsigned uses_of_open, uses_of_closed;

/* Stands in for the C library's. By now another thread could have the number of a closed descriptor. */
int epoll_ctl(int epfd, int op, int fd, struct epoll_event *event)
{
    ++*(fcntl(fd, F_GETFD) < 0 ? &uses_of_closed : &uses_of_open);
    return (int)syscall(SYS_epoll_ctl, epfd, op, fd, event);
}

/* The listener's queue is full, so a connection to it stays in the making until one is accepted. */
struct scene {
    int listener, queued;
    struct http_client client;
    CURL *transfer;
};

static void begin(struct scene *scene, bool only_connects)
{
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    scene->listener = socket(AF_INET, SOCK_STREAM, 0);
    scene->queued = socket(AF_INET, SOCK_STREAM, 0);
    assert_return_code(bind(scene->listener, (struct sockaddr *)&address, size), 0);
    assert_return_code(listen(scene->listener, 0), 0);
    assert_return_code(getsockname(scene->listener, (struct sockaddr *)&address, &size), 0);
    assert_return_code(connect(scene->queued, (struct sockaddr *)&address, size), 0);
    assert_int_equal(poll(&(struct pollfd){scene->listener, POLLIN}, 1, PATIENCE_MS), 1);

    char url[64];
    snprintf(url, sizeof url, "http://127.0.0.1:%u", ntohs(address.sin_port));
    assert_ok(http_client_open(&scene->client));
    assert_ok(http_transfer_new(url, &(struct route){.proxy = "none"}, &scene->transfer));
    curl_easy_setopt(scene->transfer, CURLOPT_CONNECTTIMEOUT_MS, (long)PATIENCE_MS);
    curl_easy_setopt(scene->transfer, CURLOPT_CONNECT_ONLY, (long)only_connects);
    uses_of_open = uses_of_closed = 0;
    assert_ok(http_client_add(&scene->client, scene->transfer));
}

static CURLcode outcome(struct scene *scene)
{
    CURLcode code;
    while (!http_client_next_ended(&scene->client, &code)) {
        struct transport_watch watch = http_client_watch(&scene->client);
        poll(&(struct pollfd){scene->client.epoll, POLLIN}, 1, watch.timeout_ms);
        assert_ok(http_client_pump(&scene->client));
    }
    return code;
}

static void end(struct scene *scene)
{
    http_client_remove(&scene->client, scene->transfer);
    curl_easy_cleanup(scene->transfer);
    http_client_close(&scene->client);
    close(scene->queued);
    close(scene->listener);
    assert_int_not_equal(uses_of_open, 0);
    assert_int_equal(uses_of_closed, 0);
}

TEST(a_socket_that_never_connects_is_not_used_once_closed)
{
    struct scene scene;
    begin(&scene, false);
    end(&scene);

    begin(&scene, false);
    shutdown(scene.listener, SHUT_RD);
    assert_int_equal(outcome(&scene), CURLE_COULDNT_CONNECT);
    end(&scene);
}

TEST(a_socket_that_is_handed_over_stops_waking_the_client)
{
    struct scene scene;
    begin(&scene, true);
    close(accept(scene.listener, NULL, NULL));
    assert_int_equal(outcome(&scene), CURLE_OK);
    assert_ok(http_client_pump(&scene.client));
    assert_int_equal(poll(&(struct pollfd){scene.client.epoll, POLLIN}, 1, 0), 0);
    end(&scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_socket_that_never_connects_is_not_used_once_closed),
        cmocka_unit_test(a_socket_that_is_handed_over_stops_waking_the_client),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
