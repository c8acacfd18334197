/* Clause 7 at the Local Service. The OOMS decides who owns what. Here a call is judged by what the federate has been
 * told, which gives the standard's exceptions, and is then passed on. */
#pragma once

#include "services/local/federate.h"

/* Fails if the federate has a claim open on one of these attributes or, with NULL, on any. */
hy_status ownership_check_no_claims(const struct sighting *sighting, const struct handle_list *attributes);

/* Before the instance's holdings change: a loss takes effect at once, and a gain when its callback is consumed. */
void ownership_foresee(struct sighting *sighting, struct holding_list after);
/* After a divestiture. It matters only for a deleted instance, which the OOMS forgets before the federate does. */
void ownership_let_go(struct sighting *sighting, struct handle_list attributes);
void ownership_consume(struct sighting *sighting, struct message callback);
