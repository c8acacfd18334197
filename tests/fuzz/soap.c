/* What arrives in a POST: gzip, the envelope, and the answer to it. One codec serves all inputs, as it does a server's
 * requests. */
#include "wire/soap.h"
#include "tests/fuzz/fuzz.h"
#include "wire/compression.h"
#include "wsdl/messages.h"

enum { LARGEST_BODY = 1024 * 1024 };

static struct soap_codec *codec;

static void require_fault_arrives(hy_status status, struct pool *pool)
{
    const char *explanation = pool_text(pool, status_text());
    struct buffer xml = {0};
    const void *body;
    require(!soap_encode_fault(codec, &xml, status, explanation, true));
    require(soap_decode_response(codec, buffer_bytes(&xml), &connect_response_type, pool, &body) == status);
    require(!strcmp(status_text(), explanation));
    buffer_free(&xml);
}

static void require_message_arrives(struct message message, struct pool *pool)
{
    struct buffer xml = {0};
    struct message copy = {message.type};
    require(!soap_encode_message(codec, &xml, message));
    require(!soap_decode_response(codec, buffer_bytes(&xml), message.type, pool, &copy.body));
    require_same_message(message, copy);
    require(!message_copy(message, pool, &copy));
    buffer_free(&xml);
}

static void decode(unsigned flags, hy_bytes xml)
{
    struct pool pool = {0};
    struct message message = {&wait_for_callbacks_response_type};
    hy_status status;
    if (accepts(status = flags & SOAP_AS_RESPONSE ? soap_decode_response(codec, xml, message.type, &pool, &message.body)
                                                  : soap_decode_request(codec, xml, &pool, &message)))
        require_message_arrives(message, &pool);
    else
        require_fault_arrives(status, &pool);
    pool_free(&pool);
}

FUZZ_TARGET(flags, input)
{
    require(codec || !soap_codec_new(&codec));
    struct buffer body = {0};
    if (!(flags & SOAP_GZIPPED))
        decode(flags, input);
    else if (compression_expand(COMPRESSION_BODY, input, LARGEST_BODY, &body) == EXPANDED)
        decode(flags, buffer_bytes(&body));
    buffer_free(&body);
}
