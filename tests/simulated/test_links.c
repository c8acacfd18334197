/* Links across firewalls: dialled by whichever side can, relayed where neither can, and resumed after faults. */
#include <stdio.h>

#include "base/memory.h"
#include "services/local/relay.h"
#include "tests/simulated/stage.h"
#include "tests/simulated/time_run.h"

enum { MOST = 4, SEEDS = 8, BURST = 20 };

static struct place *local(unsigned number)
{
    return sim_local(number)->place;
}

static void wall_apart(unsigned a, unsigned b, enum wall wall)
{
    network_set_wall(local(a), local(b), wall);
    network_set_wall(local(b), local(a), wall);
}

static unsigned logged(unsigned number, const char *words)
{
    return machine_count_log(sim_local(number), words);
}

static struct probe *join_at(unsigned number)
{
    struct probe *probe = probe_join(sim_settings(number), FEDERATION, sim_local(number)->place->name);
    assert_ok(hy_publish_interaction(probe->rti, probe_interaction(probe, "Chatter")));
    assert_ok(hy_subscribe_interaction(probe->rti, probe_interaction(probe, "Chatter")));
    return probe;
}

static void send_burst(struct probe *probe)
{
    for (int i = 0; i < BURST; i++) {
        char values[24];
        snprintf(values, sizeof values, "Text=%d", i);
        assert_ok(probe_send(probe, "Chatter", values, HY_NO_TIME));
    }
}

static void expect_burst(struct probe *probe)
{
    for (int i = 0; i < BURST; i++)
        expect_line(probe, "receive Chatter Text=%d", i);
}

/* ---- Who can dial whom: bit from * MOST + to. */

static bool can_dial(unsigned ways, unsigned from, unsigned to)
{
    return ways >> (from * MOST + to) & 1;
}

static bool is_direct(unsigned ways, unsigned a, unsigned b)
{
    return can_dial(ways, a, b) || can_dial(ways, b, a);
}

static bool has_relay(unsigned ways, unsigned a, unsigned b)
{
    for (unsigned relay = 0; relay < MOST; relay++)
        if (can_dial(ways, a, relay) && can_dial(ways, b, relay))
            return true;
    return false;
}

static void begin_behind_walls(unsigned count, unsigned ways)
{
    sim_begin((struct sim_plan){ways + 1, count, 0, FAIR_WEATHER});
    for (unsigned from = 0; from < count; from++)
        for (unsigned to = 0; to < count; to++)
            if (!can_dial(ways, from, to))
                network_set_wall(local(from), local(to), sim_chance(50) ? WALL_DROPS : WALL_REFUSES);
}

static void expect_one_link(unsigned ways, unsigned from, unsigned to)
{
    char any[80], expected[128];
    snprintf(any, sizeof any, "%s ", sim_local(to)->url);
    snprintf(expected, sizeof expected, "linked to %s%s", any, is_direct(ways, from, to) ? "directly" : "through");
    assert_int_equal(logged(from, expected), 1);
    assert_int_equal(logged(from, any), 1);
}

static bool can_join(unsigned ways, unsigned newcomer, struct probe *const *probes)
{
    for (unsigned other = 0; other < newcomer; other++)
        if (probes[other] && !is_direct(ways, newcomer, other) && !has_relay(ways, newcomer, other))
            return false;
    return true;
}

/* The first `members` of the Local Services try to take part. */
static void play_ways(unsigned count, unsigned members, unsigned ways)
{
    struct probe *probes[MOST] = {0};
    begin_behind_walls(count, ways);
    for (unsigned i = 0; i < members; i++) {
        if (can_join(ways, i, probes)) {
            uint64_t began = sim_now();
            probes[i] = join_at(i);
            assert_true(sim_now() - began < 2 * SIM_SECOND);
            continue;
        }
        struct probe *outcast = probe_connect(sim_settings(i));
        assert_fails(hy_join(outcast->rti, FEDERATION, "outcast", "", NULL), HY_RTI_INTERNAL_ERROR, "no answer from");
        probe_close(outcast);
    }
    for (unsigned from = 0; from < members; from++) {
        if (probes[from])
            send_burst(probes[from]);
        for (unsigned to = 0; probes[from] && to < members; to++) {
            if (probes[to] && to != from) {
                expect_burst(probes[to]);
                expect_one_link(ways, from, to);
            }
        }
    }
    for (unsigned i = 0; i < members; i++)
        if (probes[i])
            probe_close(probes[i]);
    sim_end();
}

static unsigned ways_from(unsigned count, unsigned dialling)
{
    unsigned ways = 0;
    for (unsigned from = 0; from < dialling; from++)
        for (unsigned to = 0; to < count; to++)
            ways |= (unsigned)(from != to) << (from * MOST + to);
    return ways;
}

static void play_each_combination(unsigned count, unsigned members)
{
    unsigned all = ways_from(count, members), ways = 0;
    do
        play_ways(count, members, ways);
    while ((ways = (ways - all) & all));
}

static void every_pair_that_has_a_way_finds_it(void **state)
{
    (void)state;
    play_each_combination(2, 2);
    play_each_combination(3, 3);
    play_each_combination(4, 2);
}

static void four_sites_work_whichever_of_them_can_be_reached(void **state)
{
    (void)state;
    for (unsigned reachable = 0; reachable < 1 << MOST; reachable++)
        play_ways(MOST, MOST, reachable * 0x1111 & ways_from(MOST, MOST));
}

/* ---- Scripts for ann at local0 and bob at local1, who cannot dial each other. local2 and local3 can relay. */

static void play_apart(void (*script)(struct stage *stage), uint64_t seed_count)
{
    struct seeds seeds = sim_seeds(seed_count);
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
        sim_begin((struct sim_plan){seed, MOST, 0, FAIR_WEATHER});
        wall_apart(0, 1, seed % 2 ? WALL_DROPS : WALL_REFUSES);
        struct stage stage = {join_at(0), join_at(1)};
        script(&stage);
        probes_fence(stage.ann, stage.bob, NULL);
        expect_no_line(stage.bob);
        probe_close(stage.ann);
        probe_close(stage.bob);
        sim_end();
    }
}

static void play_apart_often(void (*script)(struct stage *stage))
{
    play_apart(script, SEEDS);
}

static void play_apart_once(void (*script)(struct stage *stage))
{
    play_apart(script, 1);
}

#define APART(name) STAGED_BY(play_apart_often, name)

static unsigned first_relay(void)
{
    return logged(0, "linked to http://local1/local through http://local2/local") ? 2 : 3;
}

APART(a_link_resumes_through_another_relay_when_one_dies)
{
    unsigned relay = first_relay();
    sim_sleep(2 * SIM_SECOND); /* all so far is acknowledged */
    sim_pause(local(relay));
    send_burst(stage->ann);
    sim_sleep(SLOW);
    machine_kill(sim_local(relay));
    sim_resume(local(relay));
    expect_burst(stage->bob);
    sim_sleep(SLOW);
    char line[160];
    snprintf(line, sizeof line, "resumed the link to http://local1/local through %s, replaying %d frames",
             sim_local(5 - relay)->url, BURST);
    assert_int_equal(logged(0, line), 1);
}

APART(what_arrived_but_was_not_acknowledged_is_skipped)
{
    unsigned relay = first_relay();
    sim_sleep(2 * SIM_SECOND);
    network_set_delay(local(1), local(relay), SLOW);
    send_burst(stage->ann);
    expect_burst(stage->bob);
    machine_kill(sim_local(relay));
    sim_sleep(4 * SIM_SECOND);
    assert_int_equal(logged(1, "replaying 0 frames and skipping 20 duplicates"), 1);
}

APART(a_relay_that_is_cut_off_without_a_word_is_replaced_in_seconds)
{
    network_cut(local((unsigned)sim_random(2)), local(first_relay()), true);
    uint64_t began = sim_now();
    send_burst(stage->ann);
    expect_burst(stage->bob);
    assert_true(sim_now() - began < 6 * SIM_SECOND);
}

APART(a_direct_link_takes_over_once_it_is_possible)
{
    unsigned dialler = (unsigned)sim_random(2);
    network_set_wall(local(dialler), local(1 - dialler), WALL_NONE);
    for (uint64_t began = sim_now(); sim_now() - began < 6 * SIM_SECOND; sim_sleep(SLOW / 2)) {
        send_burst(stage->ann);
        expect_burst(stage->bob);
    }
    machine_terminate(sim_local(2));
    machine_terminate(sim_local(3));
    sim_sleep(20 * SIM_SECOND);
    assert_int_equal(logged(0, "resumed the link to http://local1/local directly"), 1);
    assert_int_equal(logged(0, "http://local1/local"), 2);
}

APART(a_cut_of_ten_seconds_costs_little_more)
{
    if (sim_chance(50)) {
        network_set_wall(local(1), local(0), WALL_NONE);
        sim_sleep(6 * SIM_SECOND);
    }
    for (unsigned other = 1; other < MOST; other++)
        network_cut(local(0), local(other), true);
    send_burst(stage->ann);
    sim_sleep(10 * SIM_SECOND);
    for (unsigned other = 1; other < MOST; other++)
        network_cut(local(0), local(other), false);
    uint64_t began = sim_now();
    expect_burst(stage->bob);
    assert_true(sim_now() - began < SIM_SECOND + SLOW);
}

APART(a_relayed_link_resumes_while_the_index_is_down)
{
    machine_kill(machine_named("index"));
    machine_kill(sim_local(first_relay()));
    send_burst(stage->ann);
    expect_burst(stage->bob);
    machine_restart(machine_named("index"));
}

APART(a_message_crosses_a_relay_once_for_all_who_subscribe_behind_it)
{
    struct probe *cid = probe_join(sim_settings(1), FEDERATION, "cid");
    assert_ok(hy_subscribe_interaction(cid->rti, probe_interaction(cid, "Chatter")));
    send_burst(stage->ann);
    expect_burst(stage->bob);
    expect_burst(cid);
    assert_int_equal(network_count(&peer_interaction_type), 2 * BURST); /* to the relay, and from it */
    probe_close(cid);
}

/* local0 has two pairs at the one relay: the stalled one with local1, and one with local3 in another federation. */
STAGED_BY(play_apart_once, a_stalled_pair_fills_one_window_and_holds_up_no_other)
{
    enum { SIZE = 1024 * 1024, COUNT = RELAY_WINDOW / SIZE + 4 };
    unsigned relay = first_relay(), other = 5 - relay;
    wall_apart(0, other, WALL_DROPS);
    wall_apart(1, other, WALL_DROPS);
    struct probe *cid = probe_join(sim_settings(0), "other", "cid");
    struct probe *dot = probe_join(sim_settings(other), "other", "dot");
    char *values = memory_new(SIZE);
    memset(stpcpy(values, "Text="), 'x', SIZE - sizeof "Text=");

    sim_pause(local(1));
    for (int i = 0; i < COUNT; i++)
        assert_ok(probe_send(stage->ann, "Chatter", values, HY_NO_TIME));
    sim_sleep(SLOW);
    assert_in_range(network_count(&peer_interaction_type), RELAY_WINDOW / SIZE, RELAY_WINDOW / SIZE + 1);
    probes_fence(cid, dot, NULL);
    sim_resume(local(1));
    for (int i = 0; i < COUNT; i++)
        assert_int_equal(strlen(probe_next(stage->bob, 10)), strlen("receive Chatter ") + SIZE - 1);
    assert_int_equal(logged(0, "resumed"), 0);
    free(values);
    probe_close(cid);
    probe_close(dot);
}

STAGED(a_direct_link_turns_to_a_relay_while_the_index_is_down)
{
    machine_kill(machine_named("index"));
    network_cut(local(0), local(1), true);
    probes_fence(stage->ann, stage->bob, NULL);
    sim_sleep(SLOW);
    assert_int_equal(logged(0, "resumed the link to http://local1/local through"), 1);
    machine_restart(machine_named("index"));
}

/* ---- Private addresses */

static void move_to(unsigned number, const char *address, const char *site)
{
    struct host *host = sim_local(number);
    machine_terminate(host);
    snprintf(host->url, sizeof host->url, "http://%s/local", address);
    host->options.site = site;
    machine_restart(host);
    sim_await_ready(host);
}

static size_t count_locals(void)
{
    struct pool pool = {0};
    const void *response;
    assert_int_equal(machine_call("index", MESSAGE(list_relays, 0), &pool, &response), HY_OK);
    size_t count = ((const struct list_relays_response *)response)->services.count;
    pool_free(&pool);
    return count;
}

static void two_sites_may_use_one_private_address(void **state)
{
    (void)state;
    sim_begin((struct sim_plan){1, 3, 0, FAIR_WEATHER});
    for (unsigned site = 0; site < 2; site++) {
        move_to(site, "192.168.1.10", NULL);
        network_set_address(local(site), sim_place("192.168.1.10"), local(site));
    }
    assert_int_equal(count_locals(), 3);
    struct probe *ann = join_at(0), *bob = join_at(1);
    send_burst(ann);
    expect_burst(bob);
    assert_int_equal(logged(0, "linked to http://192.168.1.10/local through http://local2/local"), 1);
    probe_close(ann);
    probe_close(bob);
    machine_terminate(sim_local(0));
    assert_int_equal(count_locals(), 2);
    sim_end();
}

static void a_federate_is_sent_first_where_it_is_likeliest_to_get(void **state)
{
    static const struct {
        const char *site, *expected;
    } cases[] = {
        {NULL, "[\"http://local3/local\", \"http://203.0.113.7/local\", \"http://10.1.2.3/local\"]"},
        {"east", "[\"http://10.1.2.3/local\", \"http://local3/local\", \"http://203.0.113.7/local\"]"},
        {"west", "[\"http://203.0.113.7/local\", \"http://local3/local\", \"http://10.1.2.3/local\"]"},
    };
    (void)state;
    sim_begin((struct sim_plan){1, MOST, 0, FAIR_WEATHER});
    move_to(0, "10.1.2.3", "east");
    move_to(1, "10.1.2.3", NULL);
    move_to(2, "203.0.113.7", "west");
    struct host *index = machine_named("index");
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        json_t *answer;
        assert_int_equal(index->class->get(index->service, "local", cases[i / 2].site, &answer), HY_OK);
        json_t *urls = json_object_get(answer, "others");
        json_array_insert(urls, 0, json_object_get(answer, "url"));
        char *text = json_dumps(urls, 0);
        assert_string_equal(text, cases[i / 2].expected);
        free(text);
        json_decref(answer);
    }
    sim_end();
}

static void connect_gets_past_local_services_that_it_cannot_reach(void **state)
{
    (void)state;
    for (unsigned open = 0; open < MOST; open++) {
        sim_begin((struct sim_plan){1, MOST, 0, FAIR_WEATHER});
        for (unsigned i = 0; i < MOST; i++)
            if (i != open)
                network_set_wall(sim_place("test"), local(i), i == 1 ? WALL_REFUSES : WALL_DROPS);
        probe_close(probe_join("index=http://index", FEDERATION, "ann"));
        sim_end();
    }
}

STAGED(a_session_says_what_it_replays)
{
    assert_ok(hy_publish_interaction(stage->ann->rti, probe_interaction(stage->ann, "Chatter")));
    assert_ok(hy_subscribe_interaction(stage->bob->rti, probe_interaction(stage->bob, "Chatter")));
    sim_sleep(5 * SIM_SECOND);
    network_cut(sim_place("test"), local(1), true);
    send_burst(stage->ann);
    sim_sleep(SLOW);
    network_cut(sim_place("test"), local(1), false);
    network_reset(sim_place("test"), local(1));
    expect_burst(stage->bob);
    assert_int_equal(logged(1, "resumed a federate's session, replaying 20 frames and skipping 0 duplicates"), 1);
}

static void time_keeps_its_rules_and_its_trace_while_relays_die_and_links_are_cut(void **state)
{
    struct seeds seeds = sim_seeds(SEEDS / 2);
    unsigned resumptions = 0;
    (void)state;
    for (const char *const *algorithm = settings_time_algorithms; *algorithm; algorithm++) {
        for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
            struct time_outcome walled = time_run_tame_behind_firewalls(seed, *algorithm);
            assert_int_equal(walled.trace, time_run_tame(seed, seed, *algorithm).trace);
            resumptions += walled.resumptions + time_run_wild_behind_firewalls(seed, *algorithm).resumptions;
        }
    }
    assert_true(resumptions > seeds.last - seeds.first);
}

int main(int count, char **arguments)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pair_that_has_a_way_finds_it),
        cmocka_unit_test(four_sites_work_whichever_of_them_can_be_reached),
        cmocka_unit_test(a_link_resumes_through_another_relay_when_one_dies),
        cmocka_unit_test(what_arrived_but_was_not_acknowledged_is_skipped),
        cmocka_unit_test(a_relay_that_is_cut_off_without_a_word_is_replaced_in_seconds),
        cmocka_unit_test(a_direct_link_takes_over_once_it_is_possible),
        cmocka_unit_test(a_cut_of_ten_seconds_costs_little_more),
        cmocka_unit_test(a_relayed_link_resumes_while_the_index_is_down),
        cmocka_unit_test(a_message_crosses_a_relay_once_for_all_who_subscribe_behind_it),
        cmocka_unit_test(a_stalled_pair_fills_one_window_and_holds_up_no_other),
        cmocka_unit_test(a_direct_link_turns_to_a_relay_while_the_index_is_down),
        cmocka_unit_test(two_sites_may_use_one_private_address),
        cmocka_unit_test(a_federate_is_sent_first_where_it_is_likeliest_to_get),
        cmocka_unit_test(connect_gets_past_local_services_that_it_cannot_reach),
        cmocka_unit_test(a_session_says_what_it_replays),
        cmocka_unit_test(time_keeps_its_rules_and_its_trace_while_relays_die_and_links_are_cut),
    };
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
