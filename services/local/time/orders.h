/* 8.23 and 8.24: the order in which a federate prefers to send. It is the FOM's until the federate changes it. */
#pragma once

#include "services/local/federate.h"

hy_order orders_of_attribute(const struct sighting *sighting, hy_attribute attribute);
hy_order orders_of_interaction(const struct federate *federate, hy_interaction_class class);
