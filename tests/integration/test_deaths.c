/* A federate, vic, dies or hangs in a process of its own. The reason in the MOM's report shows who judged it. */
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "tests/integration/losses.h"

#define FEDERATION "deaths"
#define ENDED "loss vic: the federate's process has ended"

static struct process victim;
static int cues; /* either end of a socket pair */

static void give_cue(void)
{
    assert_int_equal(write(cues, "", 1), 1);
}

static bool await_cue(void)
{
    return read(cues, &(char){0}, 1) == 1;
}

struct part {
    void (*play)(struct probe *vic, hy_instance bus);
    hy_resign_action directive;
    int ends[2];
};

static int run_victim(void *context)
{
    const struct part *part = context;
    setenv("CMOCKA_TEST_ABORT", "1", true);
    close(part->ends[0]);
    cues = part->ends[1];
    assert_true(await_cue());
    struct probe *vic = fixture_join("local1", FEDERATION, "vic");
    assert_ok(hy_set_automatic_resign(vic->rti, part->directive));
    probe_regulate(vic, 1);
    probe_publish(vic, "Vehicle", "Speed");
    part->play(vic, probe_register(vic, "Vehicle", "bus"));
    return 0;
}

static struct probe *enter(const char *local, const char *name)
{
    struct probe *probe = losses_join(local, FEDERATION, name);
    probe_constrain(probe);
    assert_ok(hy_enable_asynchronous_delivery(probe->rti));
    probe_subscribe(probe, "Vehicle", "Speed");
    return probe;
}

/* ann is at another Local Service than vic, and bob at the same. */
static struct probe *ann, *bob;
#define EACH_SURVIVOR(probe) for (struct probe * (probe) = ann; probe; (probe) = (probe) == ann ? bob : NULL) // NOLINT

/* The fork comes first, while this process has no threads. */
static void begin(const char *wire, const char *victims_lease, struct part part)
{
    fixture_open(wire, NULL);
    deployment_start(deployment, "up local1");
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, part.ends), 0);
    const char *usual_lease = deployment->lease;
    deployment->lease = victims_lease ?: usual_lease;
    assert_done(process_fork(&victim, run_victim, &part));
    deployment->lease = usual_lease;
    close(part.ends[1]);
    cues = part.ends[0];
    ann = enter("up", "ann");
    bob = enter("local1", "bob");
    give_cue();
    EACH_SURVIVOR(probe)
    expect_line(probe, "discover bus Vehicle");
}

static int close_fixture(void **state)
{
    close(cues);
    process_kill(&victim);
    return fixture_close(state);
}

/* ---- The parts that vic plays */

static void send_and_linger(struct probe *vic, hy_instance bus)
{
    assert_ok(probe_update(vic, bus, "Speed=last", hy_float64(3)));
    expect_line(vic, "announce dawn");
    assert_fails(hy_get_federate(vic->rti, "nobody", &(hy_federate){0}), HY_NAME_NOT_FOUND, NULL);
    give_cue();
    await_cue();
}

/* The child has all its descriptors, until the test is over. */
static void leave_a_child(struct probe *vic, hy_instance bus)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (!child)
        _exit(await_cue());
    send_and_linger(vic, bus);
}

static void begin_to_save(struct probe *vic, hy_instance bus)
{
    (void)bus;
    expect_line(vic, "save noon");
    assert_ok(hy_begin_save(vic->rti));
    give_cue();
    await_cue();
}

static void send_and_die(struct probe *vic, hy_instance bus)
{
    give_cue();
    assert_true(await_cue());
    assert_ok(probe_update(vic, bus, "Speed=last", HY_NO_TIME));
    raise(SIGKILL);
}

static void hang(struct probe *vic, hy_instance bus)
{
    (void)bus;
    assert_true(await_cue());
    assert_fails(hy_get_federate(vic->rti, "nobody", &(hy_federate){0}), HY_NAME_NOT_FOUND, NULL);
    raise(SIGSTOP);
    expect_in_any_order(vic, "lost *");
}

/* ---- Tests */

static void wait_for_vic_in_time_and_at_a_point(void)
{
    assert_ok(hy_register_sync_point(ann->rti, "dawn", HY_NO_TAG, NULL, 0));
    expect_line(ann, "registered dawn");
    EACH_SURVIVOR(probe)
    {
        expect_line(probe, "announce dawn");
        assert_ok(hy_achieve_sync_point(probe->rti, "dawn", true));
        assert_ok(hy_request_time_advance(probe->rti, hy_float64(5)));
    }
    assert_true(await_cue());
}

static void see_them_go_on(double killed_at)
{
    EACH_SURVIVOR(probe)
    expect_in_any_order(probe, ENDED, "reflect bus Speed=last @3", "grant 5", "synchronized dawn");
    print_message("the others went on %.2f s after the kill\n", fixture_seconds() - killed_at);
    hy_instance bus;
    assert_ok(hy_get_instance(ann->rti, "bus", &bus));
    assert_ok(hy_query_ownership(ann->rti, bus, probe_attributes(ann, "Vehicle", "Speed").items[0]));
    expect_line(ann, "owner bus Speed none");
}

static void kill_and_reap(const char *wire, void (*play)(struct probe *, hy_instance))
{
    begin(wire, NULL, (struct part){play, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES});
    wait_for_vic_in_time_and_at_a_point();
    double killed_at = fixture_seconds();
    process_kill(&victim);
    see_them_go_on(killed_at);
}

TEST(the_others_go_on_when_a_federate_is_killed)
{
    kill_and_reap(*state, send_and_linger);
}

TEST(a_child_that_holds_its_socket_does_not_keep_it_alive)
{
    kill_and_reap(*state, leave_a_child);
}

TEST(a_zombie_is_dead)
{
    begin(*state, NULL, (struct part){send_and_linger, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES});
    wait_for_vic_in_time_and_at_a_point();
    double killed_at = fixture_seconds();
    process_signal(&victim, SIGKILL);
    see_them_go_on(killed_at);
}

static void save_without_vic(void)
{
    assert_ok(hy_request_save(ann->rti, "noon", HY_NO_TIME));
    EACH_SURVIVOR(probe)
    {
        expect_line(probe, "save noon");
        assert_ok(hy_begin_save(probe->rti));
        assert_ok(hy_complete_save(probe->rti, true));
    }
}

TEST(a_death_ends_a_save_and_the_next_one_succeeds)
{
    begin(*state, NULL, (struct part){begin_to_save, HY_DELETE_OBJECTS});
    EACH_SURVIVOR(probe)
    assert_ok(hy_disable_constraint(probe->rti));
    save_without_vic();
    assert_true(await_cue());
    process_kill(&victim);
    EACH_SURVIVOR(probe)
    expect_in_any_order(probe, ENDED, "not-saved resigned", "remove bus");
    AWAIT(hy_get_federate(ann->rti, "vic", &(hy_federate){0}) == HY_NAME_NOT_FOUND); /* its last step */
    save_without_vic();
    EACH_SURVIVOR(probe)
    expect_line(probe, "saved");
}

/* The Local Service sees the message, the end of the connection and the end of the process all at once. On the soap
 * wire the message might still be waiting for the answer to an earlier request. */
TEST(a_message_that_was_sent_just_before_the_death_arrives)
{
    begin(*state, NULL, (struct part){send_and_die, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES});
    assert_true(await_cue());
    deployment_signal(deployment, "local1", SIGSTOP);
    give_cue();
    AWAIT(process_has_ended(&victim));
    deployment_signal(deployment, "local1", SIGCONT);
    EACH_SURVIVOR(probe)
    {
        expect_line(probe, "reflect bus Speed=last");
        expect_line(probe, ENDED);
    }
}

TEST(a_stopped_federate_has_its_whole_lease)
{
    begin(*state, "1.5", (struct part){hang, HY_DELETE_OBJECTS});
    double before_its_last_call = fixture_seconds();
    give_cue();
    expect_in_any_order(bob, "loss vic: nothing was heard * lease of 1.5 s", "remove bus");
    assert_true(fixture_seconds() - before_its_last_call >= 1.5);
    process_signal(&victim, SIGCONT);
    assert_done(process_wait(&victim, DEPLOYMENT_PATIENCE_SECONDS * 1000));
}

#define ON(test, wire) ((struct CMUnitTest){#test "_" wire, test, NULL, close_fixture, wire})
#define ON_BOTH(test) ON(test, "stream"), ON(test, "soap")

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH(the_others_go_on_when_a_federate_is_killed),
        ON_BOTH(a_child_that_holds_its_socket_does_not_keep_it_alive),
        ON_BOTH(a_zombie_is_dead),
        ON_BOTH(a_death_ends_a_save_and_the_next_one_succeeds),
        ON(a_message_that_was_sent_just_before_the_death_arrives, "stream"),
        ON(a_stopped_federate_has_its_whole_lease, "stream"),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
