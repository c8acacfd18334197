/* A federate's calls and callbacks as the MOM sees them: counted, and reported if its switches say so. A federate whose
 * services are reported cannot subscribe to the reports, since each would cause another. */
#pragma once

#include "services/local/federate.h"

/* Both fail with FederateServiceInvocationsAreBeingReportedViaMOM. */
hy_status invocations_check_subscription(const struct federate *federate, hy_interaction_class class);
hy_status invocations_set_reporting(struct federate *federate, bool is_on);
