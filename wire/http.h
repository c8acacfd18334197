/* libcurl's multi interface behind one descriptor, for users that neither block nor own a loop. Every failure is
 * HY_CONNECTION_FAILED. */
#pragma once

#include <curl/curl.h>

#include "wire/transport.h"

struct http_client {
    CURLM *multi;
    int epoll; /* of libcurl's sockets */
};

/* The struct must stay where it is until it is closed. A zeroed one may be closed; no transfer may be left in it. */
hy_status http_client_open(struct http_client *client);
void http_client_close(struct http_client *client);

/* Adds a transfer; the next pump begins it. */
hy_status http_client_add(struct http_client *client, CURL *transfer);
struct transport_watch http_client_watch(const struct http_client *client);
hy_status http_client_pump(struct http_client *client);
/* The next transfer that has ended, and how; or NULL. It is still in the client. */
CURL *http_client_next_ended(struct http_client *client, CURLcode *code);

/* A transfer to an http or https URL. It raises no signal, its sockets close on exec, and it ignores the environment's
 * proxy if the URL is on loopback. */
hy_status http_transfer_new(const char *url, CURL **result);
/* Explains why a transfer to `url` ended with `code`. */
hy_status http_transfer_failure(CURL *transfer, const char *url, CURLcode code);

/* Milliseconds since some fixed moment. */
uint64_t http_now(void);
/* The watch, with its timeout cut short at a moment of that clock, which must be within days. */
struct transport_watch http_watch_until(struct transport_watch watch, uint64_t deadline);
