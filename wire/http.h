/* libcurl's multi interface behind one descriptor, for users that neither block nor own a loop. Every failure is
 * HY_CONNECTION_FAILED. */
#pragma once

#include <curl/curl.h>

#include "wire/transport.h"

/* How long either transport waits for its pipe to be accepted. */
enum { OPENING_TIMEOUT_MS = 30000 };

struct http_client {
    CURLM *multi;
    int epoll; /* of libcurl's sockets */
    int transfer_count;
    bool has_ended; /* a transfer has, and the user has not been told */
};

/* The struct must stay where it is until it is closed. A zeroed one may be closed; no transfer may be left in it. */
hy_status http_client_open(struct http_client *client);
void http_client_close(struct http_client *client);

/* Adds a transfer, and takes it as far as it goes without waiting. On failure it is not added. */
hy_status http_client_add(struct http_client *client, CURL *transfer);
/* A transfer that has not ended is cut off. */
void http_client_remove(struct http_client *client, CURL *transfer);

struct transport_watch http_client_watch(const struct http_client *client);
hy_status http_client_pump(struct http_client *client);
/* The next transfer that has ended, and how; or NULL. It is still in the client. */
CURL *http_client_next_ended(struct http_client *client, CURLcode *code);

/* A transfer to an http or https URL. It raises no signal, its sockets close on exec, and beyond loopback it fails once
 * the network has been silent for a few seconds. */
hy_status http_transfer_new(const char *url, const struct route *route, CURL **result);
/* A few words on why a transfer ended with `code`. wire/attempt.h gives whole sentences. */
const char *http_transfer_cause(CURL *transfer, CURLcode code);
