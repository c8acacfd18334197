#include "tests/chaos/cluster.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

hy_status cluster_read_roles(char *const *names, unsigned *roles)
{
    unsigned named = 0;
    for (; *names; names++) {
        int role = 0;
        while (role < ROLES && strcmp(*names, role_names[role]) != 0)
            role++;
        if (role == ROLES)
            return fail(HY_NAME_NOT_FOUND, "'%s' is not one of the roles index, fms, dms, ooms, tms, ddms and local",
                        *names);
        named |= ONLY(role);
    }
    *roles = named ? named : ALL_ROLES;
    return HY_OK;
}

const char *cluster_name(struct cluster *cluster, int server)
{
    return server < ROLE_LOCAL ? role_names[server] : pool_format(&cluster->pool, "local%d", server - ROLE_LOCAL);
}

static const char *log_path(struct cluster *cluster, int server)
{
    return pool_format(&cluster->pool, "%s/%s.log", cluster->directory, cluster_name(cluster, server));
}

const char *cluster_settings(struct cluster *cluster, int local, bool is_durable)
{
    return pool_format(&cluster->pool, "index=%s;site=site%d;durable=%s", cluster->servers[ROLE_INDEX].url, local,
                       is_durable ? "true" : "false");
}

/* A port stays reserved until the program ends, so nobody else answers where a server used to be. */
hy_status cluster_restart(struct cluster *cluster, int server, bool is_standby)
{
    int holder;
    hy_status status = is_standby ? process_reserve_port(&holder, &cluster->ports[server]) : HY_OK;
    if (status)
        return status;
    struct pool *pool = &cluster->pool;
    const char *arguments[] = {
        cluster->halyard,
        "serve",
        role_names[server < ROLE_LOCAL ? server : ROLE_LOCAL],
        pool_format(pool, "--listen=127.0.0.1:%u", cluster->ports[server]),
        pool_format(pool, "--data=%s/%s", cluster->directory, cluster_name(cluster, server)),
        server == ROLE_INDEX ? NULL : pool_format(pool, "--index=%s", cluster->servers[ROLE_INDEX].url),
        server < ROLE_LOCAL ? NULL : pool_format(pool, "--site=site%d", server - ROLE_LOCAL),
        NULL,
    };
    return process_serve(&cluster->servers[server], arguments, log_path(cluster, server));
}

hy_status cluster_open(struct cluster *cluster, const char *halyard)
{
    unsetenv("HALYARD_SETTINGS");
    cluster->halyard = halyard;
    hy_status status = process_make_directory(cluster->directory, sizeof cluster->directory);
    for (int server = 0; server < SERVERS && !status; server++)
        status = cluster_restart(cluster, server, true);
    for (int server = 0; server < SERVERS && !status; server++)
        status = process_await_ready(&cluster->servers[server]);
    return status;
}

hy_status cluster_kill(struct cluster *cluster, int server)
{
    bool has_ended = process_has_ended(&cluster->servers[server]);
    process_kill(&cluster->servers[server]);
    return has_ended ? fail(HY_RTI_INTERNAL_ERROR, "it had ended by itself") : HY_OK;
}

static hy_status check_log(const char *path)
{
    FILE *log = fopen(path, "re");
    if (!log)
        return fail(HY_RTI_INTERNAL_ERROR, "cannot read %s: %s", path, strerror(errno));
    hy_status status = HY_OK;
    char line[2 * STATUS_TEXT_SIZE], level[16];
    while (!status && fgets(line, sizeof line, log))
        if (sscanf(line, "%*s %15s", level) == 1 && !strcmp(level, "error"))
            status = fail(HY_RTI_INTERNAL_ERROR, "it logged: %.*s", (int)strcspn(line, "\n"), line);
    fclose(log);
    return status;
}

hy_status cluster_stop(struct cluster *cluster)
{
    for (int server = SERVERS; server--;) {
        hy_status status = process_stop(&cluster->servers[server]);
        if (status || (status = check_log(log_path(cluster, server))))
            return fail(status, "%s: %s", cluster_name(cluster, server), status_text());
    }
    return HY_OK;
}

void cluster_close(struct cluster *cluster, bool keeps_directory)
{
    for (int server = 0; server < SERVERS; server++)
        process_kill(&cluster->servers[server]);
    if (!keeps_directory)
        process_remove_directory(cluster->directory);
    pool_free(&cluster->pool);
}
