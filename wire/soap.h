/* Messages as SOAP 1.1 envelopes, in memory. The descriptors in wire/type.h drive it; docs/protocol.md gives the rules.
 */
#pragma once

#include "base/buffer.h"
#include "base/pool.h"
#include "wire/type.h"

#define SOAP_CONTENT_TYPE "text/xml; charset=utf-8"

/* The largest envelope: room for the largest frame in base64. */
enum { SOAP_BODY_LIMIT = 96 * 1024 * 1024 };

/* A codec is 164 KB, and keeps nothing from one call to the next: share one among all that a thread does. */
struct soap_codec;

hy_status soap_codec_new(struct soap_codec **result);
void soap_codec_free(struct soap_codec *codec);

/* How deep the elements of what it decodes may be; the envelope is at 1. No message of ours is deeper than 16. */
enum { SOAP_USUAL_DEPTH = 100 };
void soap_codec_limit_depth(struct soap_codec *codec, unsigned depth);

/* Append one envelope. On failure (invalid text or enum, too large, no memory) the buffer is as it was. */
hy_status soap_encode_message(struct soap_codec *codec, struct buffer *out, struct message message);
hy_status soap_encode_fault(struct soap_codec *codec, struct buffer *out, hy_status status, const char *explanation,
                            bool blames_client);

/* Reads a request for any operation. All of the result is made in the pool. */
hy_status soap_decode_request(struct soap_codec *codec, hy_bytes xml, struct pool *pool, struct message *result);
/* Reads a response of this type. A fault gives its status and explanation; anything else is HY_CONNECTION_FAILED. */
hy_status soap_decode_response(struct soap_codec *codec, hy_bytes xml, const struct type *type, struct pool *pool,
                               const void **result);
