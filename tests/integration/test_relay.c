/* Links between real Local Services that cannot be dialled: both advertise one address, which leads neither to the
 * other, as a private address does when two sites use it. */
#include "tests/integration/duet.h"

TEST(time_goes_on_through_another_relay_when_one_is_killed)
{
    fixture_open(*state, NULL);
    deployment_start(deployment, "index " MANAGERS " local2");
    deployment->flag = TEXT("--advertise=%s", deployment_process(deployment, "index")->url);
    deployment_start(deployment, "local0 local1");
    deployment->flag = NULL;
    struct duet duet = duet_begin();
    duet_step(&duet);
    deployment_start(deployment, "local3");
    process_kill(deployment_process(deployment, "local2"));
    duet_step(&duet);
    probes_fence(duet.ann, duet.bob, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH_WIRES(time_goes_on_through_another_relay_when_one_is_killed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
