/* What recovery does at its edges. That a recovered run equals an undisturbed one is shown by test_chaos.c, and by the
 * oracles and behaviours, which all have worlds with crashes. */
#include <stdio.h>

#include "services/local/durable/journal.h"

#undef fail
#include "tests/sim/sim.h"
#include "tests/support/probe.h"

enum { SEEDS = 5, LEASE_MS = 20000 };

static struct probe *ann, *bob;

static struct probe *join(unsigned local, const char *more, const char *federation, const char *name)
{
    char settings[160];
    snprintf(settings, sizeof settings, "%s;%s", sim_settings(local), more);
    return probe_join(settings, federation, name);
}

/* ann is at local0 and has made the federation durable. bob is at local1, has not asked for that, and hears her. */
static void play(void (*script)(void))
{
    struct seeds seeds = sim_seeds(SEEDS);
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
        sim_begin((struct sim_plan){seed, 3, LEASE_MS, FAIR_WEATHER});
        ann = join(0, "durable=true", "kept", "ann");
        bob = join(1, "", "kept", "bob");
        assert_ok(hy_publish_interaction(ann->rti, probe_interaction(ann, "Chatter")));
        assert_ok(hy_subscribe_interaction(bob->rti, probe_interaction(bob, "Chatter")));
        script();
        probe_close(ann);
        probe_close(bob);
        sim_end();
    }
}

#define DURABLE(name)                \
    static void name##_script(void); \
    static void name(void **state)   \
    {                                \
        (void)state;                 \
        play(name##_script);         \
    }                                \
    static void name##_script(void)

static void say(const char *values)
{
    assert_ok(probe_send(ann, "Chatter", values, HY_NO_TIME));
}

static void expect_loss(struct probe *probe, const char *words)
{
    const char *line = probe_next(probe, 200);
    assert_non_null(line);
    if (strncmp(line, "lost ", 5) != 0 || !strstr(line, words))
        fail_msg("'%s' is not a loss for '%s'", line, words);
}

static struct node *node_at(unsigned local)
{
    MAP_EACH (struct node, node, &((struct local *)sim_local(local)->service)->nodes)
        return node;
    return NULL;
}

DURABLE(only_the_durable_federation_of_a_service_survives_it)
{
    struct probe *cid = join(0, "", "fleeting", "cid"), *dot = join(1, "durable=true", "fleeting", "dot");
    say("Text=before");
    machine_kill(sim_local(0));
    say("Text=meanwhile");
    sim_sleep(SIM_SECOND);
    machine_restart(sim_local(0));
    expect_line(bob, "receive Chatter Text=before");
    expect_line(bob, "receive Chatter Text=meanwhile");
    expect_loss(cid, "no longer has the session");
    probes_fence(dot, NULL);
    probe_close(cid);
    probe_close(dot);
}

DURABLE(both_ends_can_move_to_standbys_at_once)
{
    say("Text=before");
    machine_fail_over(sim_local(0), "local10");
    machine_fail_over(sim_local(1), "local11");
    say("Text=after");
    expect_line(bob, "receive Chatter Text=before");
    expect_line(bob, "receive Chatter Text=after");

    struct probe *cid = join(2, "", "kept", "cid");
    probes_fence(ann, bob, cid, NULL);
    probe_close(cid);
}

/* As when a machine loses its power: no connection is closed, and no dial is refused. */
DURABLE(a_standby_is_found_although_the_old_address_only_falls_silent)
{
    say("Text=before");
    expect_line(bob, "receive Chatter Text=before");
    network_cut(sim_place("local1"), sim_place("test"), true);
    network_cut(sim_place("local1"), sim_place("local0"), true);
    machine_fail_over(sim_local(1), "local11");
    say("Text=after");
    expect_line(bob, "receive Chatter Text=after");
}

DURABLE(a_peer_takes_a_new_pipe_at_once_although_its_old_one_has_not_closed)
{
    say("Text=before");
    expect_line(bob, "receive Chatter Text=before");
    network_cut(sim_place("local1"), sim_place("local0"), true);
    machine_fail_over(sim_local(1), "local11");
    uint64_t began = sim_now();
    say("Text=after");
    expect_line(bob, "receive Chatter Text=after");
    assert_in_range(sim_now() - began, 0, SIM_SECOND);
}

DURABLE(a_standby_that_cannot_dial_is_found_by_its_peers)
{
    network_set_wall(sim_place("local11"), sim_place("local0"), WALL_DROPS);
    network_set_wall(sim_place("local11"), sim_place("local2"), WALL_DROPS);
    machine_fail_over(sim_local(1), "local11");
    say("Text=found");
    expect_line(bob, "receive Chatter Text=found");
}

DURABLE(a_durable_link_can_be_relayed)
{
    network_set_wall(sim_place("local0"), sim_place("local1"), WALL_REFUSES);
    network_set_wall(sim_place("local1"), sim_place("local0"), WALL_REFUSES);
    machine_kill(sim_local(1));
    machine_restart(sim_local(1));
    say("Text=round");
    expect_line(bob, "receive Chatter Text=round");
    sim_sleep(SIM_SECOND);
    assert_true(machine_count_log(sim_local(0), "through http://local2/local"));
}

DURABLE(a_service_that_is_told_to_stop_leaves_a_snapshot_and_loses_nobody)
{
    sim_sleep(SIM_SECOND);
    machine_terminate(sim_local(1));
    say("Text=meanwhile");
    machine_restart(sim_local(1));
    assert_int_equal(node_at(1)->journal->rows, 1);
    expect_line(bob, "receive Chatter Text=meanwhile");
}

DURABLE(a_service_that_stays_down_past_its_lease_is_fenced)
{
    struct probe *cid = probe_join("index=http://index;local=http://local1;lease=3600", "kept", "cid");
    machine_kill(sim_local(1));
    sim_sleep(2 * (LEASE_MS * SIM_MS));
    probes_fence(ann, NULL);
    machine_restart(sim_local(1));
    expect_loss(cid, "as gone from federation 'kept'");
    expect_loss(bob, "silent for the whole lease");
    probes_fence(ann, NULL);
    probe_close(cid);
}

static void query_without_end(void *context)
{
    for (int i = 0; i < 3000; i++)
        must(hy_list_federations(((struct probe *)context)->rti));
}

/* With two that are always in a call, there is no quiet moment unless calls are held back for one. */
DURABLE(a_journal_stays_short_while_calls_overlap)
{
    struct probe *cid = join(0, "", "kept", "cid");
    size_t longest = 0;
    ((struct local *)sim_local(0)->service)->journal_bytes = 1000;
    journal_want_snapshot(node_at(0));
    network_set_delay(sim_place("local0"), sim_place("index"), 20 * SIM_MS);
    struct fiber *first = fiber_start(sim_place("ann"), query_without_end, ann);
    sim_sleep(10 * SIM_MS);
    struct fiber *second = fiber_start(sim_place("cid"), query_without_end, cid);
    for (int i = 0; i < 500; i++, sim_sleep(100 * SIM_MS))
        longest = node_at(0)->journal->size > longest ? node_at(0)->journal->size : longest;
    assert_in_range(longest, 1000, 70000);
    fiber_join(first);
    fiber_join(second);
    probe_close(cid);
}

/* The node is made to send what its journal does not account for, as another release might. */
DURABLE(a_replay_that_differs_is_given_up)
{
    struct host *host = sim_local(0);
    ((struct local *)host->service)->journal_bytes = SIZE_MAX / 4;
    journal_want_snapshot(node_at(0));
    probes_fence(ann, bob, NULL);
    sim_sleep(SIM_SECOND);
    journal_witness(node_at(0), (hy_bytes){"surprise", 8});
    say("Text=last");
    expect_line(bob, "receive Chatter Text=last");
    machine_kill(host);
    host->may_log_errors = true;
    machine_restart(host);
    assert_int_equal(machine_count_log(host, "does not replay as it ran"), 1);
    expect_loss(ann, "no longer has the session");
    probes_fence(bob, NULL);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_durable_federation_of_a_service_survives_it),
        cmocka_unit_test(both_ends_can_move_to_standbys_at_once),
        cmocka_unit_test(a_standby_is_found_although_the_old_address_only_falls_silent),
        cmocka_unit_test(a_peer_takes_a_new_pipe_at_once_although_its_old_one_has_not_closed),
        cmocka_unit_test(a_standby_that_cannot_dial_is_found_by_its_peers),
        cmocka_unit_test(a_durable_link_can_be_relayed),
        cmocka_unit_test(a_service_that_is_told_to_stop_leaves_a_snapshot_and_loses_nobody),
        cmocka_unit_test(a_service_that_stays_down_past_its_lease_is_fenced),
        cmocka_unit_test(a_journal_stays_short_while_calls_overlap),
        cmocka_unit_test(a_replay_that_differs_is_given_up),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
