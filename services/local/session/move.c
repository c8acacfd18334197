#include "services/local/session/move.h"

#include <inttypes.h>
#include <nettle/memops.h>

#include "base/status.h"
#include "services/local/calls.h"
#include "services/local/durable/journal.h"
#include "services/local/mirrors.h"
#include "services/local/session/blanks.h"
#include "services/local/session/plain.h"
#include "wsdl/extension_handlers.h"

/* The token is TICKET-HOME@URL. Asking again gives the same, in case the answer was lost. */
hy_status extension_detach(struct federate *federate, const struct detach *request, struct detach_response *response)
{
    const struct channel *channel = &federate->line.channel;
    uint64_t done = federate->is_plain ? channel->forgotten : request->done;
    if (done > channel->sent)
        return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: frame %" PRIu64 " has not been sent", done);
    if (!federate->move.ticket)
        federate->move =
            (struct move){pool_format(&federate->pool, "%016" PRIx64 "%016" PRIx64, federate_draw(federate, "ticket"),
                                      federate_draw(federate, "more of it")),
                          done};
    plain_end_wait(federate);
    response->result = pool_format(&federate->call.pool, "%s-%" PRIu64 "@%s", federate->move.ticket,
                                   federate->node->journal ? federate->local->home : 0, federate->node->url);
    return HY_OK;
}

static bool is_answer(struct federate *federate, hy_bytes frame)
{
    (void)federate;
    return frame_type(frame) == &reply_frame_type || frame_type(frame) == &failure_frame_type;
}

/* The changes to the mirror stay, since some of them take callbacks back. */
void move_take_over(struct federate *federate, const struct input_arrival *arrival)
{
    struct channel *channel = &federate->line.channel;
    JOURNAL_FOR(federate, input_arrival, arrival->secret, arrival->bearer, arrival->their_epoch, arrival->process);
    line_disconnect(&federate->line);
    calls_discard_queued(federate);
    channel_forget(channel, federate->move.done);
    channel->kept_written = channel->written = channel->received = 0;
    channel->their_epoch = arrival->their_epoch;
    blanks_replace(federate, 0, is_answer);

    federate_set_secret(federate, arrival->secret);
    federate->bearer = arrival->bearer;
    federate->callbacks_disabled = false;
    federate->move = (struct move){.is_arriving = true};
    lease_watch(federate, arrival->process);
    mailbox_resume(federate);
}

static struct federate *find_detached(const struct local *local, const char *token)
{
    token += strspn(token, " \t\r\n");
    if (strlen(token) < SESSION_SECRET_LENGTH)
        return NULL;
    MAP_EACH (struct federate, federate, &local->federates)
        if (federate->move.ticket && memeql_sec(federate->move.ticket, token, SESSION_SECRET_LENGTH))
            return federate;
    return NULL;
}

hy_status move_check_settings(const char *designator)
{
    struct settings settings = {0};
    hy_status status = settings_read(&settings, designator, NULL);
    settings_free(&settings);
    return status;
}

hy_status move_claim(struct local *local, const char *token, bool is_plain, const struct input_arrival *arrival,
                     struct federate **result)
{
    struct federate *federate = find_detached(local, token);
    if (!federate || federate->loss || !federate->joined)
        return fail(HY_CONNECTION_FAILED,
                    "no federate waits at %s with that token: it has been used already, or the federate was resigned",
                    host_url(local->host));
    if (federate->is_plain != is_plain)
        return fail(HY_CONNECTION_FAILED, "the federate was detached through %s, and must be attached in the same way",
                    is_plain ? "the library" : "the Web Services API");
    if (bearer_check_federation(local->host, arrival->bearer, federate->node->name))
        return HY_CONNECTION_FAILED;
    host_log(local->host, LOG_LEVEL_INFO, "'%s' of '%s' has moved to another process", federate_name(federate),
             federate->node->name);
    move_take_over(federate, arrival);
    *result = federate;
    return HY_OK;
}

/* The session has been taken over by now. Of the settings only the lease counts, and the old one stays if there is
 * none. */
hy_status extension_attach(struct federate *federate, const struct attach *request, struct attach_response *response)
{
    if (!federate->move.is_arriving)
        return fail(HY_ALREADY_CONNECTED, "attach takes the place of connect, and this session is already connected");
    if (!federate->joined)
        return fail(HY_CONNECTION_FAILED, "the federate was resigned while it was detached");
    struct settings settings = {0};
    hy_status status = settings_read(&settings, request->settings, NULL);
    if (!status && settings.lease_ms)
        lease_start(federate, settings.lease_ms);
    settings_free(&settings);
    if (status)
        return status;
    federate->move.is_arriving = false;
    mirrors_tell_service(federate);
    mirrors_tell_all(federate);
    regions_mirror_all(federate);
    response->result = federate->handle;
    return HY_OK;
}
