/* GET INDEX/api/local, the one request that the LRC makes of anyone but its Local Service. */
#include <inttypes.h>
#include <jansson.h>

#include "base/status.h"
#include "lrc-thin/platform.h"
#include "wire/attempt.h"

enum { LARGEST_ANSWER = 64 * 1024, HTTP_OK = 200 };

static size_t on_body(char *data, size_t size, size_t count, void *body)
{
    size *= count;
    return ((struct buffer *)body)->size + size <= LARGEST_ANSWER && buffer_append(body, data, size) ? size : 0;
}

static hy_status fetch(const char *url, const struct route *route, uint64_t deadline, long *code, struct buffer *body,
                       enum obstacle *obstacle)
{
    CURL *transfer;
    struct attempt attempt;
    hy_status status = attempt_start(&attempt, url, route, &transfer);
    if (status)
        return status;
    uint64_t now = platform_now();
    curl_easy_setopt(transfer, CURLOPT_TIMEOUT_MS, (long)(deadline > now ? (deadline - now) / MILLISECOND : 0) + 1);
    curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(transfer, CURLOPT_WRITEDATA, body);
    CURLcode outcome = curl_easy_perform(transfer);
    if (outcome != CURLE_WRITE_ERROR) /* an answer that is too long is simply not ours */
        status = attempt_check(&attempt, transfer, outcome, buffer_bytes(body));
    *obstacle = attempt.obstacle;
    curl_easy_getinfo(transfer, CURLINFO_RESPONSE_CODE, code);
    curl_easy_cleanup(transfer);
    return status;
}

static hy_status read_answer(const char *index, long code, const json_t *answer, struct pool *pool,
                             struct text_list *result)
{
    const char *url = json_string_value(json_object_get(answer, "url"));
    const char *error = json_string_value(json_object_get(answer, "error"));
    if (code != HTTP_OK && error)
        return fail(HY_CONNECTION_FAILED, "the index at %s says: %s", index, error);
    if (code != HTTP_OK || !url)
        return fail(HY_CONNECTION_FAILED, "%s does not answer as a Halyard index does (HTTP %ld)", index, code);
    const json_t *others = json_object_get(answer, "others");
    const char **urls = pool_new(pool, (json_array_size(others) + 1) * sizeof *urls);
    size_t count = 0;
    for (; url; url = json_string_value(json_array_get(others, count++)))
        if (!urls || !(urls[count] = pool_text(pool, url)))
            return fail_out_of_memory();
    *result = (struct text_list){urls, count};
    return HY_OK;
}

static const char *request_url(const char *index, struct wanted_local wanted, struct pool *pool)
{
    if (wanted.home)
        return pool_format(pool, "%s/api/local/%" PRIu64, index, wanted.home);
    if (!wanted.site)
        return pool_format(pool, "%s/api/local", index);
    char *escaped = curl_easy_escape(NULL, wanted.site, 0);
    const char *url = escaped ? pool_format(pool, "%s/api/local?site=%s", index, escaped) : NULL;
    curl_free(escaped);
    return url;
}

hy_status platform_find_local(const char *index, struct wanted_local wanted, const struct route *route,
                              uint64_t deadline, struct pool *pool, struct text_list *urls, enum obstacle *obstacle)
{
    *obstacle = OBSTACLE_NETWORK;
    const char *request = request_url(index, wanted, pool);
    struct buffer body = {0};
    long code = 0;
    hy_status status = request ? fetch(request, route, deadline, &code, &body, obstacle) : fail_out_of_memory();
    if (!status) {
        json_t *answer = json_loadb((const char *)body.data, body.size, 0, NULL);
        status = read_answer(index, code, answer, pool, urls);
        json_decref(answer);
    }
    buffer_free(&body);
    return status;
}
