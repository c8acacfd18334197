/* Requests to one URL, and why one has failed: a sentence with advice for people, and an obstacle for code. Every
 * failure is HY_CONNECTION_FAILED, and none quotes a token or a password. */
#pragma once

#include "wire/http.h"

struct attempt {
    const char *url;
    const struct route *route;
    enum obstacle obstacle;        /* of the last failure */
    char details[CURL_ERROR_SIZE]; /* libcurl's */
};

/* As http_transfer_new. The URL, the route and the struct must outlive the transfer. */
hy_status attempt_start(struct attempt *attempt, const char *url, const struct route *route, CURL **result);

/* Explains why a transfer has ended with `code`, which is not CURLE_OK. */
hy_status attempt_fail(struct attempt *attempt, CURL *transfer, CURLcode code);

struct answer_head {
    long outcome;
    const char *refusal, *content_type; /* header values, which may run on into other headers; or NULL */
    bool is_tunnelled;                  /* so that it cannot be a forward proxy's own */
};

/* Fails if an answer is a refusal that we know, or a proxy's report of a failure. The caller judges any other. */
hy_status attempt_check_answer(struct attempt *attempt, struct answer_head head, hy_bytes body);

/* Both of the above, for an ordinary request that has ended. */
hy_status attempt_check(struct attempt *attempt, CURL *transfer, CURLcode code, hy_bytes body);
