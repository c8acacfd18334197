/* Each process checks tokens against its own copy of the table, so a check costs one hash, and goes on working while
 * the index is down. The index's process reads the table from its file, and any other fetches it from the index. Both
 * do so each second, which is how a revocation spreads.
 *
 * A request with a token that is not in the copy waits for a refresh that begins after its arrival, so a token works as
 * soon as it is made. Such refreshes keep a pause between them, and only so many requests may wait, so strangers cost
 * the index little however many they are.
 *
 * A refresh that fails leaves the copy as it was. A process that has no copy yet lets nobody in. */
#include <nettle/sha2.h>
#include <strings.h>

#include "base/memory.h"
#include "base/status.h"
#include "host/exposure.h"
#include "host/hosting.h"

#define SCHEME "Bearer "

enum { PERIOD_MS = 1000, PAUSE_MS = 100, FETCH_TIMEOUT_MS = 3000, MOST_WAITING = 256 };

static const struct denial no_token = {MHD_HTTP_UNAUTHORIZED,
                                       "This service needs a token, in the header Authorization: Bearer."};
static const struct denial unknown_token = {
    MHD_HTTP_UNAUTHORIZED, "The token is not known here: it is mistyped, revoked, or of another deployment."};
static const struct denial no_table = {
    MHD_HTTP_SERVICE_UNAVAILABLE, "This service cannot check tokens yet: it has not got their table from the index."};

static struct host *first_host(const struct gate *gate)
{
    return gate->server->hosts.items[0];
}

static hy_status adopt(struct gate *gate, const char *origin, const char *text)
{
    if (gate->text && !strcmp(gate->text, text))
        return HY_OK;
    struct tokens tokens;
    hy_status status = tokens_parse(text, &tokens);
    if (status)
        return fail(status, "%s is not a table of tokens: %s", origin, status_text());
    gate_free(gate);
    gate->tokens = tokens;
    gate->text = memory_text(text);
    struct sha256_ctx context;
    sha256_init(&context);
    sha256_update(&context, strlen(text), (const uint8_t *)text);
    sha256_digest(&context, sizeof gate->digest, gate->digest);
    VECTOR_EACH (struct host, host, &gate->server->hosts)
        if (host->is_running && host->class->tokens_changed)
            host->class->tokens_changed(host->service);
    return HY_OK;
}

static hy_status read_file(struct gate *gate)
{
    const char *path = gate->server->options.tokens, *text;
    struct pool pool = {0};
    hy_status status = tokens_load_text(path, &pool, &text);
    if (!status)
        status = adopt(gate, path, text);
    pool_free(&pool);
    return status;
}

static void log_outcome(struct gate *gate, hy_status status)
{
    if (status && !gate->is_failing)
        host_log(first_host(gate), LOG_LEVEL_WARNING, "cannot get the table of tokens, so %s: %s",
                 gate->text ? "the last one stays in force" : "nobody is let in yet", status_text());
    if (!status && gate->is_failing)
        host_log(first_host(gate), LOG_LEVEL_INFO, "the table of tokens is up to date");
    gate->is_failing = status;
}

static void end_refresh(struct gate *gate, hy_status status)
{
    log_outcome(gate, status);
    gate->refreshed_at = host_now(first_host(gate));
    timer_start(gate->timer, gate->text && !gate->waiting.count ? PERIOD_MS : PAUSE_MS);
    VECTOR_EACH (struct exchange, exchange, &gate->asking)
        route_exchange(gate->server, exchange);
    vector_free(&gate->asking, NULL);
}

static void on_fetched(void *context, hy_status status, const void *body)
{
    struct gate *gate = context;
    const struct fetch_tokens_response *response = body;
    gate->call = NULL;
    if (!status && response->table)
        status = adopt(gate, "the index's answer", response->table);
    end_refresh(gate, status);
}

/* The services have had since the last refresh to say why. */
static void break_revoked_pipes(const struct gate *gate)
{
    struct pipe *pipe;
    LIST_FOREACH (pipe, &gate->server->pipes.all, all_link)
        if (pipe->bearer && bearer_check_kind(pipe->host, pipe->bearer, TOKEN_ANY, "a pipe"))
            pipe_break(pipe);
}

static void refresh(void *context)
{
    struct gate *gate = context;
    break_revoked_pipes(gate);
    gate->asking = gate->waiting;
    gate->waiting = (struct vector){0};
    if (gate->server->options.tokens)
        end_refresh(gate, read_file(gate));
    else
        gate->call =
            host_call(first_host(gate), gate->server->options.service.index,
                      MESSAGE(fetch_tokens, {gate->digest, sizeof gate->digest}), FETCH_TIMEOUT_MS, on_fetched, gate);
}

void gate_serve_table(struct gate *gate, struct request *request, const struct fetch_tokens *operation)
{
    if (!gate->is_on) {
        request_fail(request, fail(HY_RTI_INTERNAL_ERROR, "the index was started without --secrets or --tokens"));
        return;
    }
    log_outcome(gate, read_file(gate));
    hy_bytes known = operation->known;
    bool is_known = known.size == sizeof gate->digest && !memcmp(known.data, gate->digest, known.size);
    request_reply(request, &(struct fetch_tokens_response){is_known ? NULL : gate->text});
}

static hy_status check_options(const struct server *server)
{
    const struct server_options *options = &server->options;
    bool has_index = false;
    VECTOR_EACH (struct host, host, &server->hosts)
        has_index |= host->class->contract == &index_contract;
    if (options->tokens && !has_index)
        return fail(HY_RTI_INTERNAL_ERROR, "only the index takes --tokens; other services get the table from it");
    if (has_index && !options->tokens != !options->route.token)
        return fail(HY_RTI_INTERNAL_ERROR, "the index needs both --tokens and --token-file; --secrets DIR gives both");
    return HY_OK;
}

static hy_status read_first_table(struct gate *gate)
{
    const struct server_options *options = &gate->server->options;
    hy_status status = read_file(gate);
    if (status)
        return status;
    const struct grant *own = tokens_find(&gate->tokens, options->route.token);
    if (!own || own->kind != TOKEN_SERVICE)
        return fail(HY_RTI_INTERNAL_ERROR, "this service's own token is not among the service tokens of %s",
                    options->tokens);
    return HY_OK;
}

hy_status gate_open(struct gate *gate, struct server *server)
{
    *gate = (struct gate){server, .is_on = server->options.route.token};
    hy_status status = check_options(server);
    if (status || !gate->is_on || (server->options.tokens && (status = read_first_table(gate))))
        return status;
    gate->timer = timer_new(first_host(gate), refresh, gate);
    timer_start(gate->timer, 0);
    return HY_OK;
}

static void turn_away(void *exchange)
{
    exchange_turn_away(exchange);
}

void gate_stop(struct gate *gate)
{
    if (gate->call)
        call_cancel(gate->call);
    timer_free(gate->timer);
    gate->call = NULL;
    gate->timer = NULL;
    vector_free(&gate->asking, turn_away);
    vector_free(&gate->waiting, turn_away);
}

void gate_free(struct gate *gate)
{
    tokens_free(&gate->tokens);
    free(gate->text);
}

bool gate_is_ready(const struct gate *gate)
{
    return !gate->is_on || gate->text;
}

static const char *token_of(struct exchange *exchange)
{
    const char *header = exchange_value(exchange, MHD_HEADER_KIND, MHD_HTTP_HEADER_AUTHORIZATION);
    if (!header || strncasecmp(header, SCHEME, strlen(SCHEME)) != 0)
        return NULL;
    char *token = pool_text(&exchange->pool, header + strlen(SCHEME)), *end = token + strlen(token);
    while (end > token && strchr(" \t", end[-1]))
        *--end = 0;
    return token + strspn(token, " ");
}

struct denial gate_screen(struct gate *gate, struct exchange *exchange)
{
    if (!gate->is_on)
        return exposure_screen(gate->server, exchange);
    const char *token = token_of(exchange);
    if (!token)
        return no_token;
    const struct grant *grant = tokens_find(&gate->tokens, token);
    if (!grant)
        return gate->text ? unknown_token : no_table;
    exchange->bearer = grant_bearer(grant);
    return (struct denial){0};
}

static void wait_for_refresh(struct gate *gate, struct exchange *exchange)
{
    uint64_t since = host_now(first_host(gate)) - gate->refreshed_at;
    exchange->has_waited = true;
    vector_push(&gate->waiting, exchange);
    if (!gate->call)
        timer_start(gate->timer, since < PAUSE_MS ? PAUSE_MS - since : 0);
}

bool gate_admit(struct gate *gate, struct exchange *exchange)
{
    struct denial denial = gate_screen(gate, exchange);
    if (!denial.outcome)
        return true;
    if (gate->timer && token_of(exchange) && !exchange->has_waited && gate->waiting.count < MOST_WAITING)
        wait_for_refresh(gate, exchange);
    else
        exchange_deny(exchange, denial);
    return false;
}

bool gate_permit(const struct gate *gate, struct exchange *exchange, unsigned kinds, const char *what)
{
    if (!bearer_check_kind(first_host(gate), exchange->bearer, kinds, what))
        return true;
    exchange_answer_text(exchange, MHD_HTTP_FORBIDDEN, "%s.", status_text());
    return false;
}
