/* A service for testing the host. It has the Local Service's contract, and does what it is told:
 *
 *   getObjectClassHandle   "fault" fails, "hold" is not answered, "store" writes a large row; the result is the length
 *   connect                sets the session to the settings
 *   getFederateName        returns the session
 *
 * It echoes on the pipes that it accepts, unless told not to. */
#pragma once

#include "base/buffer.h"
#include "base/vector.h"
#include "host/server.h"
#include "tests/unit/expect.h"

enum { PATIENCE_MS = 60000 };

#define BYTES(literal) ((hy_bytes){literal, sizeof(literal) - 1})

/* One end of a pipe, and what has happened to it. */
struct end {
    struct pipe *pipe; /* NULL once it is gone */
    bool echoes;
    struct buffer received;
    unsigned drained;
    char reason[STATUS_TEXT_SIZE];
};

static struct {
    struct host *host;
    struct vector held; /* requests */
    struct end accepted;
    bool is_unready, is_silent, never_leaves;
} probe;

static void end_on_packet(void *context, hy_bytes packet)
{
    struct end *end = context;
    if (end->echoes)
        pipe_send(end->pipe, (hy_bytes[2]){{0}, packet});
    else
        buffer_append(&end->received, packet.data, packet.size);
}

static void end_on_drained(void *context)
{
    ((struct end *)context)->drained++;
}

static void end_on_closed(void *context)
{
    struct end *end = context;
    end->pipe = NULL;
    snprintf(end->reason, sizeof end->reason, "%s", status_text());
}

static const struct pipe_listener end_listener = {end_on_packet, end_on_drained, end_on_closed};

static void end_free(struct end *end)
{
    if (end->pipe)
        pipe_close(end->pipe);
    buffer_free(&end->received);
    *end = (struct end){0};
}

static hy_status probe_start(struct host *host, const struct service_options *options, void **service)
{
    (void)options;
    probe.host = host;
    *service = &probe;
    return HY_OK;
}

static void probe_obey(struct request *request, const char *order)
{
    static const char large[4 << 20];
    if (!strcmp(order, "store"))
        store_put(host_store(probe.host), 1, BYTES("key"), (hy_bytes){large, sizeof large});
    if (!strcmp(order, "fault"))
        request_fail(request, fail(HY_NAME_NOT_FOUND, "no <such> & name"));
    else if (!strcmp(order, "hold"))
        vector_push(&probe.held, request);
    else
        request_reply(request, &(struct get_object_class_handle_response){strlen(order)});
}

static void probe_request(void *service, struct request *request, struct message message)
{
    (void)service;
    if (message.type == &connect_type) {
        request_set_session(request, ((const struct connect *)message.body)->settings);
        request_reply(request, &(struct connect_response){0});
    } else if (message.type == &get_federate_name_type) {
        request_reply(request, &(struct get_federate_name_response){request_session(request)});
    } else {
        probe_obey(request, ((const struct get_object_class_handle *)message.body)->name);
    }
}

static bool probe_is_ready(void *service)
{
    (void)service;
    return !probe.is_unready;
}

static void probe_accept(void *service, struct pipe *pipe)
{
    (void)service;
    end_free(&probe.accepted);
    probe.accepted = (struct end){pipe, .echoes = !probe.is_silent};
    pipe_listen(pipe, &end_listener, &probe.accepted);
}

static hy_status probe_get(void *service, const char *name, const char *site, json_t **result)
{
    (void)service;
    if (strcmp(name, "site") != 0)
        return fail(strcmp(name, "busy") ? HY_NAME_NOT_FOUND : HY_CONNECTION_FAILED, "no \"%s\"", name);
    *result = json_pack("{s:s?, s:i}", "site", site, "held", (int)probe.held.count);
    return HY_OK;
}

static void probe_leave(void *service)
{
    (void)service;
    if (!probe.never_leaves)
        host_done(probe.host);
}

static void fail_held(void *request)
{
    request_fail(request, fail(HY_NOT_CONNECTED, "the probe has stopped"));
}

static void probe_stop(void *service)
{
    (void)service;
    vector_free(&probe.held, fail_held);
    end_free(&probe.accepted);
    memset(&probe, 0, sizeof probe);
}

static const struct service_class probe_service = {
    .contract = &local_contract,
    .start = probe_start,
    .request = probe_request,
    .is_ready = probe_is_ready,
    .accept = probe_accept,
    .get = probe_get,
    .leave = probe_leave,
    .stop = probe_stop,
};

static const struct service_class *const probe_alone[] = {&probe_service, NULL};
