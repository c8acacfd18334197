#include "services/local/session/revoked.h"

#include "base/status.h"
#include "services/local/federate.h"

void sessions_end_revoked(void *service)
{
    struct local *local = service;
    MAP_EACH (struct federate, federate, &local->federates) {
        if (federate->ending || !bearer_check_kind(local->host, federate->bearer, TOKEN_FEDERATE, "a session"))
            continue;
        host_log(local->host, LOG_LEVEL_INFO, "ending a federate's session: %s", status_text());
        federate_drop(federate);
        federate_end(federate);
    }
}
