/* How entities travel. Each station subscribes to the time-stamped interaction class that bears its letter, whose one
 * parameter, `message`, is an entity. */
#pragma once

#include "federation.h"

extern const hy_module transfer_fom;

/* Subscribes to the federate's own class, and publishes the others. */
bool transfer_declare(struct federate *federate);

/* The emulator's output, and the RTI's callback, which adds to the arrivals. The context is the federate. */
void transfer_send(void *context, struct transfer transfer, int64_t time);
void transfer_receive(void *context, hy_interaction_class interaction_class, const hy_message *message);
