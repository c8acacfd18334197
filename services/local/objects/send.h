/* 6.10, 6.12 and 6.14: checking what a federate sends, and telling its LRC enough to check the same by itself. */
#pragma once

#include "services/local/federate.h"

void send_mirror_instance(struct sighting *sighting);
void send_mirror_interaction(struct federate *federate, hy_interaction_class class);

hy_status send_check_owned(const struct sighting *sighting, hy_attribute attribute);
hy_status send_check_published(const struct federate *federate, hy_interaction_class class);
hy_status send_check_interaction(const struct federate *federate, hy_interaction_class class, struct value_list values);
/* Only its size and its time stamp can still fail. */
hy_status send_checked_interaction(struct federate *federate, const struct send_interaction *request,
                                   struct box_list regions, struct send_interaction_response *response);
