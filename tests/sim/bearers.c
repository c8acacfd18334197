/* Simulated machines have no access control. It is tested on real processes, where there are headers. */
#include "host/host.h"

uint64_t request_bearer(const struct request *request)
{
    (void)request;
    return 0;
}

uint64_t pipe_bearer(const struct pipe *pipe)
{
    (void)pipe;
    return 0;
}

hy_status bearer_check_kind(const struct host *host, uint64_t bearer, unsigned kinds, const char *what)
{
    (void)host, (void)bearer, (void)kinds, (void)what;
    return HY_OK;
}

hy_status bearer_check_federation(const struct host *host, uint64_t bearer, const char *federation)
{
    (void)host, (void)bearer, (void)federation;
    return HY_OK;
}

hy_status bearer_check_manager(const struct host *host, uint64_t bearer)
{
    (void)host, (void)bearer;
    return HY_OK;
}
