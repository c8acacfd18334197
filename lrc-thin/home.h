/* Where a durable session lives: a data directory, which a standby may take over at another address. The index knows
 * which Local Service has it now. A zeroed struct is a session that is not durable. */
#pragma once

#include "halyard.h"
#include "wsdl/messages.h"

struct home {
    uint64_t number;
    const char *url;   /* as the index last knew its Local Service */
    const char *index; /* the base URL to ask */
    uint64_t next_inquiry;
};

void home_learn(hy_rti *rti, const struct mirror_service *service);

/* Reads a token from hy_detach, as far as it says where to go. Fails with ConnectionFailed. */
hy_status home_read_token(hy_rti *rti, const char *token, const char *designator);

/* For the helper, when the service cannot be reached: asks the index, if that is due, and turns the dialer to any new
 * address. It releases the mutex meanwhile. */
void home_inquire(hy_rti *rti, uint64_t now);
