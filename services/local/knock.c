#include "services/local/knock.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/status.h"
#include "services/local/line.h"

void knock_send(struct pipe *pipe, struct knock knock)
{
    char identity[64];
    if (knock.relay)
        snprintf(identity, sizeof identity, "%" PRIu64 ">%" PRIu64 "@%" PRIu64, knock.from, knock.to, knock.relay);
    else
        snprintf(identity, sizeof identity, "%" PRIu64 ">%" PRIu64, knock.from, knock.to);
    pipe_send_message(pipe, MESSAGE(hello, PROTOCOL_VERSION, PEER_LINK, identity, .first = knock.start));
}

hy_status knock_read(const struct hello *hello, struct knock *result)
{
    char *rest;
    struct knock knock = {strtoull(hello->identity, &rest, 10), .start = hello->first};
    if (*rest == '>')
        knock.to = strtoull(rest + 1, &rest, 10);
    if (*rest == '@')
        knock.relay = strtoull(rest + 1, &rest, 10);
    if (*rest || !knock.from || !knock.to || knock.from == knock.to)
        return fail(HY_CONNECTION_FAILED, "malformed frame: a link's identity must be FROM>TO or FROM>TO@RELAY");
    *result = knock;
    return HY_OK;
}
