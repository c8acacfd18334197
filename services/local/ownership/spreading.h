/* A registration travels from its node to each peer and, in a batch, to the OOMS. Before an instance changes hands it
 * must have reached them all, or they would hear from its new owner of an instance that they lack. */
#pragma once

#include "services/local/federate.h"

struct peer;

/* Two steps of a task whose call starts with an instance that the federate knows. */
hy_status spreading_begin(struct federate *federate);
hy_status spreading_await(struct federate *federate);
/* In place of the first, for any call: has the OOMS catch up with every node's registrations and deletions. */
hy_status spreading_begin_if(struct federate *federate, bool is_needed);

void spreading_receive(struct peer *peer, struct message message);
void spreading_settle(struct peer *peer);
