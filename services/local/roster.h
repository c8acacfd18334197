/* What the Local Service stores: its nodes, and the federates that have joined at each. That is enough for it to
 * withdraw them when it restarts, so that their federations need not wait out its lease; or to
 * find their journals. */
#pragma once

#include "services/local/node.h"

/* Withdraws a node that the last process left behind, and says who is lost with it. */
void roster_give_up_node(struct local *local, uint64_t node);
/* Nodes with a journal do not count. */
bool roster_is_empty(const struct local *local);

void roster_put_node(const struct node *node, bool has_journal);
/* Tells the FMS that the node has gone, and then forgets it and its federates. */
void roster_withdraw_node(struct local *local, uint64_t node);

void roster_add_federate(const struct node *node, hy_federate federate, const char *name);
void roster_remove_federate(const struct node *node, hy_federate federate);
