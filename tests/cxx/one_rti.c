#include "tests/cxx/one_rti.h"

#include "tests/support/deployment.h"

static struct deployment *deployment;

const char *one_rti_start(const char *wire, const char *lease)
{
    deployment = deployment_new(wire, lease);
    deployment_start(deployment, "up");
    return deployment_settings(deployment, NULL);
}

void one_rti_kill(void)
{
    process_kill(deployment_process(deployment, "up"));
}

int one_rti_stop(void)
{
    return deployment_free(deployment) ? 0 : -1;
}
