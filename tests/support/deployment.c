#include "tests/support/deployment.h"

#include <dlfcn.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "base/memory.h"

#define HTTP "http://"

enum { MOST_ARGUMENTS = 16 };

void deployment_check(hy_status status, const char *file, int line)
{
    if (!status)
        return;
    print_error("%s\n", status_text());
    _fail(file, line);
}

const char *deployment_build(void)
{
    static char path[PATH_MAX];
    Dl_info library;
    assert_true(dladdr(hy_error, &library));
    assert_non_null(realpath(library.dli_fname, path));
    return dirname(dirname(path));
}

static const char *reserve_url(struct deployment *deployment)
{
    int holder;
    unsigned port;
    assert_done(process_reserve_port(&holder, &port));
    vector_push(&deployment->ports, pool_copy(&deployment->pool, &holder, sizeof holder));
    return pool_format(&deployment->pool, HTTP "127.0.0.1:%u", port);
}

struct deployment *deployment_new(const char *wire, const char *lease)
{
    memory_abort_on_exhaustion();
    unsetenv("HALYARD_SETTINGS");
    setenv("no_proxy", "127.0.0.1", true);
    struct deployment *deployment = memory_new(sizeof *deployment);
    *deployment = (struct deployment){wire ? wire : "stream", lease ? lease : "60"};
    assert_done(process_make_directory(deployment->directory, sizeof deployment->directory));
    deployment->index = reserve_url(deployment);
    return deployment;
}

/* A server that is started again has the address that it had. */
static const char *url_for(struct deployment *deployment, const char *name)
{
    if (!map_get_text(&deployment->urls, name))
        map_put_text(&deployment->urls, pool_text(&deployment->pool, name), (void *)reserve_url(deployment));
    return map_get_text(&deployment->urls, name);
}

static void add_flags(const char **arguments, char *flags)
{
    for (size_t i = 0; flags; i++) {
        assert_true(i < MOST_ARGUMENTS);
        if (!arguments[i])
            arguments[i] = strsep(&flags, " ");
    }
}

struct process *deployment_launch(struct deployment *deployment, const char *name)
{
    struct pool *pool = &deployment->pool;
    const char *role = pool_format(pool, "%.*s", (int)strcspn(name, "0123456789"), name);
    bool is_all = !strcmp(role, "up"), has_index = is_all || !strcmp(role, "index");
    const char *url = has_index ? deployment->index : url_for(deployment, name);
    const char *arguments[MOST_ARGUMENTS + 1] = {
        pool_format(pool, "%s/bin/halyard", deployment_build()),
        is_all ? "up" : "serve",
        pool_format(pool, "--listen=%s", url + strlen(HTTP)),
        pool_format(pool, "--data=%s/%s", deployment->directory, name),
        pool_format(pool, "--lease=%s", deployment->lease),
        pool_format(pool, "--wire=%s", deployment->wire),
        "--log-level=warning",
        is_all ? NULL : role,
        has_index ? NULL : pool_format(pool, "--index=%s", deployment->index),
    };
    if (!has_index && deployment->flag)
        add_flags(arguments, pool_text(pool, deployment->flag));
    struct process *process = pool_new(pool, sizeof *process);
    assert_done(process_serve(process, arguments, deployment->log));
    map_put_text(&deployment->processes, pool_text(pool, name), process);
    return process;
}

struct process *deployment_process(struct deployment *deployment, const char *name)
{
    struct process *process = map_get_text(&deployment->processes, name);
    assert_non_null(process);
    return process;
}

void deployment_start(struct deployment *deployment, const char *names)
{
    struct vector started = {0};
    for (char *rest = pool_text(&deployment->pool, names); rest;)
        vector_push(&started, deployment_launch(deployment, strsep(&rest, " ")));
    VECTOR_EACH (struct process, process, &started)
        assert_done(process_await_ready(process));
    vector_free(&started, NULL);
}

void deployment_signal(struct deployment *deployment, const char *names, int number)
{
    for (char *rest = pool_text(&deployment->pool, names); rest;)
        process_signal(deployment_process(deployment, strsep(&rest, " ")), number);
}

const char *deployment_settings(struct deployment *deployment, const char *local)
{
    struct pool *pool = &deployment->pool;
    const char *common =
        pool_format(pool, "index=%s;wire=%s;lease=%s", deployment->index, deployment->wire, deployment->lease);
    return local ? pool_format(pool, "%s;local=%s", common, deployment_process(deployment, local)->url) : common;
}

bool deployment_free(struct deployment *deployment)
{
    bool is_clean = true;
    const char *name = map_get_text(&deployment->processes, "up") ? "up" : "index";
    struct process *index = map_take_text(&deployment->processes, name);
    if (index)
        map_put_text(&deployment->processes, name, index); /* last, so that the others can take their leave of it */
    MAP_EACH (struct process, process, &deployment->processes) {
        if (!process_stop(process))
            continue;
        print_error("the server at %s: %s\n", process->url, status_text());
        is_clean = false;
    }
    VECTOR_EACH (int, holder, &deployment->ports)
        close(*holder);
    process_remove_directory(deployment->directory);
    map_free(&deployment->processes, NULL);
    map_free(&deployment->urls, NULL);
    vector_free(&deployment->ports, NULL);
    pool_free(&deployment->pool);
    free(deployment);
    return is_clean;
}
