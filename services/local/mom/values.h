/* The attributes of HLAfederate (federate_values.c) and of HLAfederation (federation_values.c). */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"

#define MOM_RTI_VERSION "Halyard " HY_VERSION
#define MOM_ATTRIBUTE(row) ((mom_attributes)1 << (row))

/* Those among a list of handles, in any order. */
mom_attributes federate_values_among(const struct node *node, struct handle_list attributes);
mom_attributes federation_values_among(const struct node *node, struct handle_list attributes);

/* From now on only changes from the present state are news; or all the conditional attributes are. */
void federate_values_take_as_told(struct federate *federate);
void federate_values_retell(struct federate *federate);
/* HLAsetTiming; 0 stops the periodic updates. */
void federate_values_set_period(struct federate *federate, uint64_t seconds);
/* Adds the time since the last call to that spent granted or advancing, and goes on in this state. */
void federate_values_account(struct federate *federate, bool is_advancing);
/* Queues an update of all that is due or has changed, as far as anyone subscribes to it. */
void federate_values_settle(struct federate *federate);

/* Notes what the notice changes. */
void federation_values_follow(struct node *node, struct message notice);
void federation_values_settle(struct node *node);
