/* Where pipes come in. The hello in the first packet says which session or link a pipe belongs to. */
#pragma once

#include "services/local/local.h"

void door_accept(void *service, struct pipe *pipe);
void door_tick(struct local *local);
void door_close(struct local *local);
