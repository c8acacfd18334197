/* One process and eight, each on both wires. */
#include "tests/behaviour/world.h"

#include "base/memory.h"
#include "tests/support/deployment.h"

static const struct world {
    const char *name, *servers, *wire;
    const char *locals[2]; /* NULL where the index picks */
} worlds[] = {
    {"halyard up, stream", "up", "stream"},
    {"halyard up, soap", "up", "soap"},
    {"eight processes, stream", EIGHT_SERVERS, "stream", {"local0", "local1"}},
    {"eight processes, soap", EIGHT_SERVERS, "soap", {"local0", "local1"}},
};

static const struct world *present;
static struct deployment *deployment;

unsigned world_count(void)
{
    return COUNT_OF(worlds);
}

const char *world_start(unsigned world)
{
    present = &worlds[world];
    deployment = deployment_new(present->wire, NULL);
    deployment_start(deployment, present->servers);
    return present->name;
}

const char *world_settings(unsigned federate)
{
    return deployment_settings(deployment, present->locals[federate % COUNT_OF(present->locals)]);
}

bool world_stop(void)
{
    return deployment_free(deployment);
}
