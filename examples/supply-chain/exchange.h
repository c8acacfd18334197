/* Events as the FOM has them: orders and products are updates of the sender's one instance, and reports interactions.
 */
#pragma once

#include "federate.h"

/* Publishes and subscribes as the federate's trade requires, and registers its instance. */
bool exchange_declare(struct chain_federate *federate);

/* For the model's outlet, and for the callbacks. The context is the federate, which keeps any failure. */
void exchange_send(void *context, const struct chain_event *event);
void exchange_reflect(void *context, hy_instance instance, const hy_message *message);
void exchange_receive(void *context, hy_interaction_class interaction_class, const hy_message *message);
