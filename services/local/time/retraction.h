/* 8.21 and 8.22. A retracted message that still waits in a queue is dropped; a federate that has had it is told. */
#pragma once

#include "base/buffer.h"
#include "base/map.h"
#include "wsdl/messages.h"

struct federate;
struct peer;
struct sighting;

/* The messages that a federate has sent or been given, and that their senders may yet retract. One that is sent at its
 * sender's time plus lookahead, as most are, can never be retracted and costs nothing here. */
struct retractables {
    struct map by_handle;
    size_t sweep_at;
};

/* For any message. `deleted` is given when the federate itself deletes an instance, so that it can be restored. */
void retractables_note(struct federate *federate, const struct envelope *envelope, const struct sighting *deleted);
void retractables_add(struct retractables *retractables, const struct saved_retractable *message);
void retractables_save(const struct retractables *retractables, struct buffer *image);
/* A federate that stops regulating lets the others move past its messages, so it can never retract those. */
void retractables_settle_own(struct federate *federate);
void retractables_free(struct retractables *retractables);

hy_status retraction_receive(struct peer *peer, const struct peer_retract *retraction);
