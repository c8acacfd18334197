/* SOAP requests to one endpoint, one at a time: prepare, start, and finish once the client says that it has ended.
 * A request is sent at most once. */
#pragma once

#include "wire/attempt.h"
#include "wire/compression.h"
#include "wire/soap.h"

struct soap_post {
    struct http_client *client;
    struct soap_codec *codec;
    char *url;
    CURL *transfer;
    struct attempt attempt;
    struct buffer prepared, request, response;
    const struct type *prepared_type, *request_type;
    bool is_compressed; /* `prepared` */
    bool is_forwarded;  /* by a proxy, rather than tunnelled */
    bool is_started, was_sent;
};

/* The struct must stay where it is until it is closed, which it must be even if this fails. So must the route. */
hy_status soap_post_open(struct soap_post *post, struct http_client *client, struct soap_codec *codec, const char *url,
                         const struct route *route);
/* A zeroed struct may be closed too. */
void soap_post_close(struct soap_post *post);

/* Encodes the request for the next start, in place of any other. One may be under way meanwhile. */
hy_status soap_post_prepare(struct soap_post *post, struct message request);
/* Just before the start: compresses the request if that pays. All up to the end of `secret` is kept apart. */
void soap_post_compress(struct soap_post *post, struct compressor *compressor, const char *secret);
hy_status soap_post_start(struct soap_post *post);
/* Whether all of the request under way has been written. */
bool soap_post_is_written(const struct soap_post *post);
/* Makes the response in the pool. Fails with the fault's status, or with HY_CONNECTION_FAILED if there was no answer.
 */
hy_status soap_post_finish(struct soap_post *post, CURLcode code, struct pool *pool, const void **response);
/* Whether the last answer said that requests may be compressed (RFC 7694). */
bool soap_post_may_compress(const struct soap_post *post);
/* Cuts off the request, if one is under way. */
void soap_post_abandon(struct soap_post *post);
