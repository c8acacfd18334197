#include "tests/integration/stored.h"

#include "base/memory.h"
#include "tests/support/probe_regions.h"

void stored_launch(const char *name)
{
    bool is_all = !strcmp(name, "up");
    const char *arguments[] = {
        TEXT("%s/bin/halyard", deployment_build()),
        is_all ? "up" : "serve",
        "--listen=127.0.0.1:0",
        "--advertise=http://stored.invalid", /* the services of one process never dial it */
        "--insecure",
        "--proxy=none",
        TEXT("--data=%s", deployment->directory),
        "--log-level=error",
        is_all ? NULL : name,
        strcmp(name, "index") ? TEXT("--index=%s", deployment->index) : NULL,
        NULL,
    };
    struct process *process = pool_new(&deployment->pool, sizeof *process);
    assert_done(process_serve(process, arguments, NULL));
    map_put_text(&deployment->processes, name, process);
}

void stored_start(void)
{
    stored_launch("up");
    assert_done(process_await_ready(deployment_process(deployment, "up")));
}

struct probe *stored_connect(void)
{
    return fixture_connect_with(TEXT("local=%s;durable=true", deployment_process(deployment, "up")->url));
}

struct probe *stored_attach(const char *token)
{
    struct probe *probe = fixture_keep(memory_new(sizeof *probe));
    assert_ok(probe_attach(probe, token, deployment_settings(deployment, "up")));
    return probe;
}

void stored_create(struct probe *probe)
{
    const hy_module modules[] = {{PROBE_FOM}, {CHART_FOM}};
    assert_ok(hy_create_federation_with(probe->rti, STORED_FEDERATION, modules, 2, NULL, HY_FLOAT64_TIME));
}

void stored_join(struct probe *probe, const char *name)
{
    assert_ok(hy_join(probe->rti, STORED_FEDERATION, name, "probe", &probe->handle));
}
