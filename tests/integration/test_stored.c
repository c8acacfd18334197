/* The databases of every format still open. tests/stored/make_fixture.c says what they hold. */
#include <sqlite3.h>
#include <stdlib.h>

#include "host/store.h"
#include "tests/integration/stored.h"
#include "tests/support/probe_lines.h"

static void unpack(int format)
{
    fixture_open(NULL, NULL);
    struct outcome copied = fixture_run(TEXT("cp " STORED_DIRECTORY "/%d/* %s", format, deployment->directory));
    if (copied.code)
        print_error("format %d has no fixture; `make fixture` writes the present one: %s", format, copied.text);
    assert_int_equal(copied.code, 0);
}

static const char *call(const char *role, const char *body)
{
    struct outcome answer = fixture_request(role, TEXT("/%s", role), TEXT(ENVELOPE("%s"), body));
    assert_string_equal(answer.code == 200 ? "" : answer.text, "");
    return answer.text;
}

/* Starts the role alone, and returns the elements that name a new node there. */
static const char *attach(const char *role, long federation)
{
    stored_launch(role);
    const char *node = TEXT("<hy:federation>%ld</hy:federation><hy:node>7</hy:node>", federation);
    call(role, TEXT("<hy:attachNode>%s<hy:service>7</hy:service><hy:url/></hy:attachNode>", node));
    return node;
}

static const char *facts_at(const char *role, long federation)
{
    return call(role, TEXT("<hy:fetchNotices>%s<hy:after>0</hy:after><hy:stable>0</hy:stable></hy:fetchNotices>",
                           attach(role, federation)));
}

static int count_of(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

TEST(the_running_federation_is_whole)
{
    unpack(*(int *)*state);
    stored_launch("index");
    const char *found =
        call("index", "<hy:findFederation><hy:name>" STORED_FEDERATION "</hy:name></hy:findFederation>");
    long federation = strtol(strstr(found, "federation>") + strlen("federation>"), NULL, 10);

    const char *facts = facts_at("fms", federation);
    assert_contains(facts, "<hy:name>ann</hy:name><hy:type>probe<");
    assert_contains(facts, "<hy:name>bob</hy:name><hy:type>probe<");
    assert_contains(facts, "<hy:lastSaveFact><hy:label>" STORED_LABEL "<");
    facts = facts_at("dms", federation);
    assert_contains(facts, "Tug<");
    assert_int_equal(count_of(facts, "<hy:objectInterest>"), 3);
    facts = facts_at("ooms", federation);
    assert_contains(facts, ">near<");
    assert_contains(facts, ">far<");
    assert_contains(facts, ">van<");
    assert_contains(facts_at("tms", federation), "<hy:nodes>"); /* those that regulate */
    call("ddms", TEXT("<hy:checkRegion><hy:caller>%s<hy:number>1</hy:number></hy:caller>"
                      "<hy:federate>1</hy:federate><hy:region>AAAAAAAAAAE=</hy:region></hy:checkRegion>",
                      attach("ddms", federation)));
}

static void restore(struct probe *ann, struct probe *bob)
{
    assert_ok(hy_request_restore(bob->rti, STORED_LABEL));
    expect_line(bob, "restore-accepted " STORED_LABEL);
    expect_line(ann, "restore-begun");
    expect_line(ann, "restore " STORED_LABEL " 1 ann");
    expect_line(bob, "restore-begun");
    expect_line(bob, "restore " STORED_LABEL " 2 bob");
    assert_ok(hy_complete_restore(ann->rti, true));
    assert_ok(hy_complete_restore(bob->rti, true));
    expect_line(ann, "restored");
    expect_line(bob, "restored");
}

static hy_instance recall_ship(struct probe *probe, const char *name)
{
    hy_instance ship;
    assert_ok(hy_get_instance(probe->rti, name, &ship));
    probe_remember(probe, ship, probe_class(probe, "Ship"), name);
    return ship;
}

static void send_and_advance(struct probe *ann, struct probe *bob)
{
    recall_ship(bob, "near");
    assert_ok(probe_update(ann, recall_ship(ann, "far"), "Position=unseen", hy_float64(6)));
    assert_ok(probe_update(ann, recall_ship(ann, "near"), "Position=seen", hy_float64(7)));
    assert_ok(hy_request_time_advance(ann->rti, hy_float64(10)));
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(10)));
    expect_line(ann, "grant 10");
    expect_line(bob, "reflect near Position=queued @5");
    expect_line(bob, "reflect near Position=seen @7");
}

static void finish_the_day(struct probe *ann, struct probe *bob)
{
    expect_line(bob, "grant 10");
    assert_ok(hy_achieve_sync_point(bob->rti, "dusk", true));
    expect_line(ann, "synchronized dusk");
    expect_line(bob, "synchronized dusk");
}

static struct probe *take_over(const char *name)
{
    return stored_attach(fixture_run(TEXT("cat %s/%s.token", deployment->directory, name)).text);
}

TEST(the_durable_federates_come_back_whole)
{
    unpack(*(int *)*state);
    stored_start();
    struct probe *ann = take_over("ann"), *bob = take_over("bob");
    assert_int_equal(ann->handle, 1);
    assert_int_equal(bob->handle, 2);
    expect_line(bob, "announce night");
    expect_line(bob, "announce dawn");
    assert_ok(hy_get_instance(ann->rti, "van", &(hy_instance){0}));
    send_and_advance(ann, bob);
    expect_line(bob, "reflect near Position=journalled @8");
    finish_the_day(ann, bob);
}

TEST(the_save_can_be_restored)
{
    unpack(*(int *)*state);
    stored_start();
    struct probe *ann = take_over("ann"), *bob = take_over("bob");
    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS));
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_destroy_federation(ann->rti, STORED_FEDERATION));
    stored_create(ann);
    stored_join(bob, "bob");
    stored_join(ann, "ann");
    restore(ann, bob);
    send_and_advance(ann, bob);
    finish_the_day(ann, bob);
}

TEST(a_newer_format_is_refused_and_left_alone)
{
    unpack(STORE_FORMAT);
    const char *path = TEXT("%s/tms.db", deployment->directory);
    sqlite3 *database;
    assert_int_equal(sqlite3_open(path, &database), SQLITE_OK);
    assert_int_equal(sqlite3_exec(database, TEXT("PRAGMA user_version = %d", STORE_FORMAT + 1), NULL, NULL, NULL), 0);
    sqlite3_close(database);
    const char *before = fixture_run(TEXT("cksum %s", path)).text;
    struct outcome start = fixture_run(
        TEXT("timeout 60 %s/bin/halyard up --listen=127.0.0.1:0 --data=%s", deployment_build(), deployment->directory));
    assert_int_equal(start.code, 1);
    assert_contains(start.text, TEXT("tms.db has format %d, from a newer Halyard", STORE_FORMAT + 1));
    assert_string_equal(fixture_run(TEXT("cksum %s", path)).text, before);
}

int main(void)
{
    const struct CMUnitTest once[] = {WITH_FIXTURE(a_newer_format_is_refused_and_left_alone)};
    int failures = cmocka_run_group_tests(once, NULL, NULL);
    for (int format = 1; format <= STORE_FORMAT; format++) {
        const struct CMUnitTest tests[] = {
            cmocka_unit_test_prestate_setup_teardown(the_running_federation_is_whole, NULL, fixture_close, &format),
            cmocka_unit_test_prestate_setup_teardown(the_durable_federates_come_back_whole, NULL, fixture_close,
                                                     &format),
            cmocka_unit_test_prestate_setup_teardown(the_save_can_be_restored, NULL, fixture_close, &format),
        };
        print_message("format %d\n", format);
        failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    return failures;
}
