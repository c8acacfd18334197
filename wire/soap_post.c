#include "wire/soap_post.h"

#include "base/memory.h"
#include "base/status.h"
#include "wire/proxy.h"

enum { HTTP_OK = 200, HTTP_FAULT = 500, RECEIVE_BUFFER = 64 * 1024 };

/* libcurl only reads the list. A header with no value is left out. */
static struct curl_slist headers[] = {
    {"Content-Type: " SOAP_CONTENT_TYPE, &headers[1]},
    {"SOAPAction: \"\"", &headers[2]},
    {"Accept:", &headers[3]},
    {"Expect:", NULL},
};
static struct curl_slist compressed_headers = {"Content-Encoding: " COMPRESSION_CODING, headers};

static size_t on_response(char *data, size_t size, size_t count, void *context)
{
    struct buffer *response = context;
    size *= count;
    return response->size + size <= SOAP_BODY_LIMIT && buffer_append(response, data, size) ? size : 0;
}

/* When a kept connection breaks with no answer, libcurl quietly sends the request again. The first may have been
 * carried out, and a pipe would then repeat or lose frames. */
static int before_request(void *context, char *their_address, char *our_address, int their_port, int our_port)
{
    (void)their_address, (void)our_address, (void)their_port, (void)our_port;
    struct soap_post *post = context;
    if (post->was_sent)
        return CURL_PREREQFUNC_ABORT;
    post->was_sent = true;
    return CURL_PREREQFUNC_OK;
}

/* tinyproxy closes the connection after each answer without saying so, and a request sent meanwhile would be lost. So
 * where a proxy handles our requests itself, a connection is kept only if its last answer promised that. */
static void choose_reuse(struct soap_post *post)
{
    struct curl_header *header;
    if (!post->is_forwarded)
        return;
    bool is_promised = !curl_easy_header(post->transfer, "Connection", 0, CURLH_HEADER, -1, &header) &&
                       curl_strequal(header->value, "keep-alive");
    curl_easy_setopt(post->transfer, CURLOPT_FORBID_REUSE, (long)!is_promised);
}

hy_status soap_post_open(struct soap_post *post, struct http_client *client, struct soap_codec *codec, const char *url,
                         const struct route *route)
{
    *post = (struct soap_post){client, codec, memory_text(url)};
    if (!post->url)
        return fail(HY_CONNECTION_FAILED, "out of memory");
    hy_status status = attempt_start(&post->attempt, post->url, route, &post->transfer);
    if (status)
        return status;
    post->is_forwarded = curl_strnequal(url, "http:", strlen("http:")) && proxy_for(url, route);
    curl_easy_setopt(post->transfer, CURLOPT_BUFFERSIZE, (long)RECEIVE_BUFFER);
    curl_easy_setopt(post->transfer, CURLOPT_WRITEFUNCTION, on_response);
    curl_easy_setopt(post->transfer, CURLOPT_WRITEDATA, &post->response);
    curl_easy_setopt(post->transfer, CURLOPT_PREREQFUNCTION, before_request);
    curl_easy_setopt(post->transfer, CURLOPT_PREREQDATA, post);
    return HY_OK;
}

void soap_post_abandon(struct soap_post *post)
{
    if (post->is_started)
        http_client_remove(post->client, post->transfer);
    post->is_started = false;
    buffer_drop(&post->request, post->request.size);
    buffer_drop(&post->response, post->response.size);
}

void soap_post_close(struct soap_post *post)
{
    soap_post_abandon(post);
    curl_easy_cleanup(post->transfer);
    buffer_free(&post->prepared);
    buffer_free(&post->request);
    buffer_free(&post->response);
    free(post->url);
}

hy_status soap_post_prepare(struct soap_post *post, struct message request)
{
    post->prepared.size = 0;
    post->is_compressed = false;
    post->prepared_type = request.type;
    return soap_encode_message(post->codec, &post->prepared, request);
}

void soap_post_compress(struct soap_post *post, struct compressor *compressor, const char *secret)
{
    struct buffer *body = &post->prepared;
    const uint8_t *at = memmem(body->data, body->size, secret, strlen(secret));
    post->is_compressed = at && compressor_send_body(compressor, body, (size_t)(at - body->data) + strlen(secret));
}

bool soap_post_may_compress(const struct soap_post *post)
{
    struct curl_header *header;
    return !curl_easy_header(post->transfer, "Accept-Encoding", 0, CURLH_HEADER, -1, &header) &&
           compression_is_accepted(header->value);
}

hy_status soap_post_start(struct soap_post *post)
{
    struct buffer spare = post->request;
    post->request = post->prepared;
    post->request_type = post->prepared_type;
    post->prepared = spare;
    curl_easy_setopt(post->transfer, CURLOPT_HTTPHEADER, post->is_compressed ? &compressed_headers : headers);
    curl_easy_setopt(post->transfer, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)post->request.size);
    curl_easy_setopt(post->transfer, CURLOPT_POSTFIELDS, post->request.data);
    choose_reuse(post);
    post->was_sent = false;
    post->attempt.obstacle = OBSTACLE_NETWORK;
    hy_status status = http_client_add(post->client, post->transfer);
    post->is_started = !status;
    return status;
}

bool soap_post_is_written(const struct soap_post *post)
{
    curl_off_t written = 0;
    curl_easy_getinfo(post->transfer, CURLINFO_SIZE_UPLOAD_T, &written);
    return (size_t)written == post->request.size;
}

static hy_status read_answer(struct soap_post *post, CURLcode code, struct pool *pool, const void **response)
{
    if (code == CURLE_ABORTED_BY_CALLBACK || code == CURLE_GOT_NOTHING)
        return fail(HY_CONNECTION_FAILED, "%s closed the connection", post->url);
    if (code == CURLE_WRITE_ERROR)
        return fail(HY_CONNECTION_FAILED, "the answer from %s is too large to hold", post->url);
    hy_status status = attempt_check(&post->attempt, post->transfer, code, buffer_bytes(&post->response));
    if (status)
        return status;
    long outcome = 0;
    curl_easy_getinfo(post->transfer, CURLINFO_RESPONSE_CODE, &outcome);
    if (outcome != HTTP_OK && outcome != HTTP_FAULT)
        return fail(HY_CONNECTION_FAILED, "%s answered with HTTP %ld", post->url, outcome);
    return soap_decode_response(post->codec, buffer_bytes(&post->response), post->request_type->response, pool,
                                response);
}

hy_status soap_post_finish(struct soap_post *post, CURLcode code, struct pool *pool, const void **response)
{
    hy_status status = read_answer(post, code, pool, response);
    soap_post_abandon(post);
    return status;
}
