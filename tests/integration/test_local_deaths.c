/* bob's Local Service, local1, dies or stops, in federations that are durable and that are not. */
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "tests/integration/duet.h"
#include "tests/integration/losses.h"
#include "tests/support/small_disk.h"

#define SHORT_LEASE "1.5"

enum { DISK_MEGABYTES = 32, LARGE = 500000 };

static const char *disk;

static int close_fixture(void **state)
{
    if (disk)
        small_disk_unmount(disk);
    disk = NULL;
    return fixture_close(state);
}

static void create_durable(void)
{
    assert_ok(hy_create_federation(fixture_connect_with("durable=true")->rti, DUET, PROBE_FOM));
}

static struct duet begin(void)
{
    struct duet duet = duet_begin();
    duet_step(&duet);
    assert_ok(hy_enable_asynchronous_delivery(duet.ann->rti));
    return duet;
}

static void kill_local1(void)
{
    process_kill(deployment_process(deployment, "local1"));
}

static void expect_ann_to_go_on(const struct duet *duet)
{
    expect_line(duet->ann, "remove bus");
    assert_ok(hy_request_time_advance(duet->ann->rti, hy_float64(1000)));
    expect_line(duet->ann, "grant 1000");
}

static void expect_bob_to_be_lost(const struct duet *duet, const char *reason)
{
    expect_in_any_order(duet->bob, TEXT("lost *%s*", reason));
    assert_fails(hy_request_time_advance(duet->bob->rti, hy_float64(1000)), HY_NOT_CONNECTED, reason);
}

TEST(its_federates_are_lost_when_it_restarts)
{
    fixture_open(*state, NULL);
    deployment_start(deployment, "up local0 local1");
    struct duet duet = begin();
    kill_local1();
    deployment_start(deployment, "local1");
    expect_bob_to_be_lost(&duet, "restarted");
    expect_ann_to_go_on(&duet);
    fixture_join("local1", DUET, "bob");
}

TEST(its_federates_are_lost_when_it_stays_down)
{
    fixture_open(*state, SHORT_LEASE);
    deployment_start(deployment, "up local0 local1");
    struct duet duet = begin();
    kill_local1();
    assert_fails(hy_reserve_name(duet.bob->rti, "waits"), HY_NOT_CONNECTED, "silent for the whole lease");
    expect_bob_to_be_lost(&duet, "silent for the whole lease");
    expect_ann_to_go_on(&duet);
}

TEST(a_durable_one_loses_nobody_by_a_stop_or_a_kill)
{
    fixture_open(*state, NULL);
    deployment_start(deployment, "up local0 local1");
    create_durable();
    struct duet duet = begin();
    for (int round = 0; round < 3; round++) {
        if (round == 1)
            kill_local1();
        else
            assert_done(process_stop(deployment_process(deployment, "local1")));
        assert_ok(probe_update(duet.bob, duet.bus, "Speed=meanwhile", HY_NO_TIME));
        deployment_start(deployment, "local1");
        expect_line(duet.ann, "reflect bus Speed=meanwhile");
        duet_step(&duet);
    }
}

/* The same holds for a federate that is between two processes. The new one sends without waiting, as the old one did.
 */
TEST(a_token_outlasts_a_durable_one)
{
    fixture_open(*state, NULL);
    deployment_start(deployment, "up local0 local1");
    create_durable();
    struct duet duet = begin();
    const char *token = probe_detach(duet.bob);
    kill_local1();
    deployment_start(deployment, "local1");
    assert_ok(probe_attach(duet.bob, token, deployment_settings(deployment, NULL)));
    duet_step(&duet);
    kill_local1();
    assert_ok(probe_update(duet.bob, duet.bus, "Speed=meanwhile", HY_NO_TIME));
    deployment_start(deployment, "local1");
    expect_line(duet.ann, "reflect bus Speed=meanwhile");
    duet_step(&duet);
}

TEST(a_durable_one_that_is_down_for_longer_than_the_lease_is_fenced)
{
    fixture_open(*state, SHORT_LEASE);
    deployment_start(deployment, "up local0 local1");
    deployment->lease = "60"; /* for the federates */
    create_durable();
    struct duet duet = begin();
    kill_local1();
    expect_ann_to_go_on(&duet);
    assert_ok(probe_update(duet.bob, duet.bus, "Speed=ghost", HY_NO_TIME));
    deployment_start(deployment, "local1");
    expect_bob_to_be_lost(&duet, "expelled");
    probes_fence(duet.ann, fixture_join("local1", DUET, "bob"), NULL);
    expect_no_line(duet.ann);
}

TEST(one_without_a_data_directory_refuses_what_is_durable)
{
    fixture_open(*state, NULL);
    deployment_start(deployment, "up");
    create_durable();
    struct process *local = pool_new(&deployment->pool, sizeof *local);
    const char *command[] = {TEXT("%s/bin/halyard", deployment_build()),
                             "serve",
                             "local",
                             "--listen=127.0.0.1:0",
                             TEXT("--index=%s", deployment->index),
                             "--log-level=warning",
                             NULL};
    assert_done(process_serve(local, command, NULL));
    assert_done(process_await_ready(local));

    hy_rti *rti;
    const char *settings = TEXT("local=%s;wire=%s", local->url, deployment->wire);
    assert_fails(hy_connect(TEXT("%s;durable=true", settings), HY_EVOKED, NULL, NULL, &rti), HY_CONNECTION_FAILED,
                 "without --data");
    assert_ok(hy_connect(settings, HY_EVOKED, NULL, NULL, &rti));
    assert_fails(hy_join(rti, DUET, "bob", "probe", NULL), HY_RTI_INTERNAL_ERROR, "without --data");
    assert_ok(hy_create_federation(rti, "fleeting", PROBE_FOM));
    assert_ok(hy_join(rti, "fleeting", "bob", "probe", NULL));
    assert_ok(hy_resign(rti, HY_NO_ACTION));
    assert_ok(hy_close(rti));
    assert_done(process_stop(local));
}

static long count_descriptors(const char *server)
{
    const char *command = TEXT("ls /proc/%d/fd | wc -l", (int)deployment_process(deployment, server)->pid);
    return strtol(fixture_run(command).text, NULL, 10);
}

static void come_and_go(const char *federation)
{
    struct probe *ann =
        probe_join(TEXT("%s;durable=true", deployment_settings(deployment, "local0")), federation, "ann");
    struct probe *bob = probe_join(deployment_settings(deployment, "local1"), federation, "bob");
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    probe_close(ann);
    probe_close(bob);
}

/* With this lease, a link that is merely unused would stay for longer than the test waits. */
TEST(the_links_of_durable_nodes_end_with_them)
{
    enum { FEDERATIONS = 30, KEPT_FOR_REUSE = 20 };
    fixture_open(NULL, NULL);
    deployment_start(deployment, "up local0 local1");
    come_and_go("first");
    long before = count_descriptors("local1");
    for (int i = 0; i < FEDERATIONS; i++)
        come_and_go(TEXT("run %d", i));
    AWAIT(count_descriptors("local1") <= before + KEPT_FOR_REUSE);
}

/* ---- A full disk */

static bool is_logged(const char *words)
{
    return !fixture_run(TEXT("grep -q '%s' %s", words, deployment->log)).code;
}

/* A node looks for room four times in the FMS's lease. */
static struct duet begin_and_fill_the_disk(void)
{
    fixture_open(NULL, "6");
    const char *path = TEXT("%s/local1", deployment->directory);
    assert_int_equal(mkdir(path, 0700), 0);
    if (!small_disk_mount(path, DISK_MEGABYTES))
        skip();
    disk = path;
    deployment_start(deployment, "up local0");
    deployment->log = TEXT("%s/log", deployment->directory);
    deployment->flag = "--log-level=info";
    deployment_start(deployment, "local1");
    create_durable();
    struct duet duet = begin();

    small_disk_fill(disk);
    const char *large = TEXT("Speed=%0*d", LARGE, 0);
    for (int sent = 0; !is_logged("is not durable here"); sent++) {
        assert_in_range(sent, 0, DISK_MEGABYTES * 1000000 / LARGE);
        assert_ok(probe_update(duet.bob, duet.bus, large, HY_NO_TIME));
        assert_string_equal(probe_next(duet.ann, DEPLOYMENT_PATIENCE_SECONDS) ?: "", TEXT("reflect bus %s", large));
    }
    duet_step(&duet);
    return duet;
}

TEST(a_durable_one_outlasts_a_full_disk)
{
    struct duet duet = begin_and_fill_the_disk();
    small_disk_clear(disk);
    AWAIT(is_logged("is durable here again"));
    duet_step(&duet);
    kill_local1();
    deployment_start(deployment, "local1");
    duet_step(&duet);
}

TEST(a_journal_that_a_full_disk_cut_short_is_not_believed)
{
    struct duet duet = begin_and_fill_the_disk();
    kill_local1();
    deployment_start(deployment, "local1");
    expect_bob_to_be_lost(&duet, "restarted");
    expect_ann_to_go_on(&duet);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH_WIRES(its_federates_are_lost_when_it_restarts),
        ON_BOTH_WIRES(its_federates_are_lost_when_it_stays_down),
        ON_BOTH_WIRES(a_durable_one_loses_nobody_by_a_stop_or_a_kill),
        ON_WIRE(a_token_outlasts_a_durable_one, "stream"),
        ON_WIRE(a_durable_one_that_is_down_for_longer_than_the_lease_is_fenced, "stream"),
        ON_BOTH_WIRES(one_without_a_data_directory_refuses_what_is_durable),
        cmocka_unit_test_teardown(the_links_of_durable_nodes_end_with_them, fixture_close),
        cmocka_unit_test_teardown(a_durable_one_outlasts_a_full_disk, close_fixture),
        cmocka_unit_test_teardown(a_journal_that_a_full_disk_cut_short_is_not_believed, close_fixture),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
