/* What the bearer of a token may do. */
#include "base/status.h"
#include "host/hosting.h"

static hy_status find_grant(const struct gate *gate, uint64_t bearer, const struct grant **result)
{
    const struct grant *grant = map_get(&gate->tokens.grants, bearer);
    if (!grant)
        return fail(HY_RTI_INTERNAL_ERROR, "the token has been revoked");
    *result = grant;
    return HY_OK;
}

/* `kinds` has one or two. */
static hy_status fail_wrong_kind(const struct grant *grant, unsigned kinds, const char *what)
{
    unsigned others = kinds & (kinds - 1);
    return fail(HY_RTI_INTERNAL_ERROR, "%s needs a token of the kind %s%s%s, and this one is of the kind %s", what,
                token_kind_name(kinds - others), others ? " or " : "", others ? token_kind_name(others) : "",
                token_kind_name(grant->kind));
}

hy_status bearer_check_kind(const struct host *host, uint64_t bearer, unsigned kinds, const char *what)
{
    const struct gate *gate = &host->server->gate;
    const struct grant *grant;
    if (!gate->is_on)
        return HY_OK;
    hy_status status = find_grant(gate, bearer, &grant);
    return status || grant->kind & kinds ? status : fail_wrong_kind(grant, kinds, what);
}

hy_status bearer_check_federation(const struct host *host, uint64_t bearer, const char *federation)
{
    const struct gate *gate = &host->server->gate;
    const struct grant *grant;
    if (!gate->is_on)
        return HY_OK;
    hy_status status = find_grant(gate, bearer, &grant);
    if (status || !grant->federations.count)
        return status;
    LIST_EACH (const char *, name, grant->federations)
        if (!strcmp(*name, federation))
            return HY_OK;
    return fail(HY_RTI_INTERNAL_ERROR, "the token '%s' is limited to other federations than '%s'", grant->name,
                federation);
}

hy_status bearer_check_manager(const struct host *host, uint64_t bearer)
{
    const struct gate *gate = &host->server->gate;
    const struct grant *grant;
    if (!gate->is_on)
        return HY_OK;
    hy_status status = find_grant(gate, bearer, &grant);
    if (status || grant->manages)
        return status;
    return fail(HY_RTI_INTERNAL_ERROR,
                "to act for another federate takes a token made with --right manage, which '%s' is not", grant->name);
}
