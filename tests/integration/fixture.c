#include "tests/integration/fixture.h"

#include <stdio.h>
#include <sys/wait.h>
#include <time.h>

#include "base/buffer.h"
#include "wire/http.h"

struct deployment *deployment;
static struct vector probes;

void fixture_open(const char *wire, const char *lease)
{
    deployment = deployment_new(wire, lease);
}

int fixture_close(void **state)
{
    (void)state;
    VECTOR_EACH (struct probe, probe, &probes)
        probe_close(probe);
    vector_free(&probes, NULL);
    bool is_clean = !deployment || deployment_free(deployment);
    deployment = NULL;
    assert_true(is_clean);
    return 0;
}

struct probe *fixture_keep(struct probe *probe)
{
    vector_push(&probes, probe);
    return probe;
}

struct probe *fixture_connect(const char *local)
{
    return fixture_keep(probe_connect(deployment_settings(deployment, local)));
}

struct probe *fixture_connect_with(const char *more_settings)
{
    return fixture_keep(probe_connect(TEXT("%s;%s", deployment_settings(deployment, NULL), more_settings)));
}

struct probe *fixture_join(const char *local, const char *federation, const char *name)
{
    return fixture_keep(probe_join(deployment_settings(deployment, local), federation, name));
}

double fixture_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void fixture_check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part))
        return;
    fprintf(stderr, "'%s' is not in: %s\n", part, text);
    _fail(file, line);
}

static size_t gather(char *data, size_t size, size_t count, void *buffer)
{
    return buffer_append(buffer, data, size * count) ? size * count : 0;
}

static struct outcome conclude(long code, struct buffer *text)
{
    struct outcome outcome = {code, TEXT("%.*s", (int)text->size, text->size ? (const char *)text->data : "")};
    buffer_free(text);
    return outcome;
}

struct outcome fixture_request(const char *server, const char *path, const char *body)
{
    struct buffer text = {0};
    long code = 0;
    CURL *transfer;
    assert_done(
        http_transfer_new(TEXT("%s%s", deployment_process(deployment, server)->url, path), DEFAULT_ROUTE, &transfer));
    struct curl_slist *headers = curl_slist_append(NULL, "Content-Type: text/xml; charset=utf-8");
    if (body) {
        curl_easy_setopt(transfer, CURLOPT_POSTFIELDS, body);
        curl_easy_setopt(transfer, CURLOPT_HTTPHEADER, headers);
    }
    curl_easy_setopt(transfer, CURLOPT_TIMEOUT, (long)DEPLOYMENT_PATIENCE_SECONDS);
    curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, gather);
    curl_easy_setopt(transfer, CURLOPT_WRITEDATA, &text);
    CURLcode failure = curl_easy_perform(transfer);
    curl_easy_getinfo(transfer, CURLINFO_RESPONSE_CODE, &code);
    curl_easy_cleanup(transfer);
    curl_slist_free_all(headers);
    assert_string_equal(curl_easy_strerror(failure), curl_easy_strerror(CURLE_OK));
    return conclude(code, &text);
}

struct outcome fixture_run(const char *command)
{
    struct buffer text = {0};
    char piece[4096];
    FILE *output = popen(TEXT("exec 2>&1; %s", command), "r");
    assert_non_null(output);
    for (size_t size; (size = fread(piece, 1, sizeof piece, output));)
        buffer_append(&text, piece, size);
    int status = pclose(output);
    return conclude(WIFEXITED(status) ? WEXITSTATUS(status) : -1, &text);
}
