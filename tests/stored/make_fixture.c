/* Writes the fixture of the present format: the databases of seven services that were killed in mid-run.
 *
 * ann has the ships near and far, each with a region, and regulates. bob watches where near is, is constrained, and has
 * an update for time 5 in his queue. ann has achieved the point "dusk", and bob has not. That much is in the save.
 *
 * After it, ann registers the point "night", both detach, and the services stop and start, so that local.db has a
 * snapshot. Its journal has the rest: ann attaches, registers the vehicle van and the point "dawn", sends an update for
 * time 8, and detaches. The announcements of both points wait for bob. Their tokens are in NAME.token. */
#include <sqlite3.h>
#include <stdio.h>

#include "host/store.h"
#include "tests/integration/stored.h"
#include "tests/support/probe_regions.h"

static void populate(struct probe *ann, struct probe *bob)
{
    probe_regulate(ann, 1);
    probe_constrain(bob);
    probe_publish(ann, "Ship", "Position");
    probe_publish(ann, "Vehicle", "Speed");
    hy_region here = probe_region(ann, "X=0..10 Y=0..10"), there = probe_region(ann, "X=80..90 Y=80..90");
    assert_int_equal(here, 1);
    probe_watch(bob, "Ship", "Position", "X=5..20 Y=5..20");
    hy_instance near = probe_register_in(ann, "Ship", "near", "Position", REGIONS(here));
    probe_register_in(ann, "Ship", "far", "Position", REGIONS(there));
    expect_line(bob, "discover near Ship");
    assert_ok(probe_update(ann, near, "Position=queued", hy_float64(5)));

    assert_ok(hy_register_sync_point(ann->rti, "dusk", (hy_bytes){0}, NULL, 0));
    expect_line(ann, "registered dusk");
    expect_line(ann, "announce dusk");
    expect_line(bob, "announce dusk");
    assert_ok(hy_achieve_sync_point(ann->rti, "dusk", true));
}

static void save(struct probe *ann, struct probe *bob)
{
    struct probe *both[] = {ann, bob};
    assert_ok(hy_request_save(ann->rti, STORED_LABEL, HY_NO_TIME));
    for (size_t i = 0; i < 2; i++) {
        expect_line(both[i], "save " STORED_LABEL);
        assert_ok(hy_begin_save(both[i]->rti));
        assert_ok(hy_complete_save(both[i]->rti, true));
    }
    expect_line(ann, "saved");
    expect_line(bob, "saved");
}

/* The copy has the log folded in, and no free pages. */
static void keep(const char *role, const char *directory)
{
    sqlite3 *database;
    const char *copy = TEXT("%s/%s.db", directory, role);
    unlink(copy);
    assert_int_equal(sqlite3_open(TEXT("%s/%s.db", deployment->directory, role), &database), SQLITE_OK);
    assert_int_equal(sqlite3_exec(database, TEXT("VACUUM INTO '%s'", copy), NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(database);
}

static void keep_token(const char *directory, const char *name, const char *token)
{
    FILE *file = fopen(TEXT("%s/%s.token", directory, name), "w");
    assert_non_null(file);
    fprintf(file, "%s\n", token);
    assert_int_equal(fclose(file), 0);
}

static void register_point(struct probe *ann, const char *label)
{
    assert_ok(hy_register_sync_point(ann->rti, label, HY_NO_TAG, NULL, 0));
    expect_line(ann, "registered %s", label);
    expect_line(ann, "announce %s", label);
}

/* A snapshot takes the place of all of a node's rows, and a small one fits in one. */
static int count_journal_rows(void)
{
    sqlite3 *database;
    sqlite3_stmt *count;
    assert_int_equal(sqlite3_open(TEXT("%s/local.db", deployment->directory), &database), SQLITE_OK);
    assert_int_equal(sqlite3_prepare_v2(database, "SELECT count(*) FROM state WHERE resource > 1", -1, &count, NULL),
                     SQLITE_OK);
    assert_int_equal(sqlite3_step(count), SQLITE_ROW);
    int rows = sqlite3_column_int(count, 0);
    sqlite3_finalize(count);
    sqlite3_close(database);
    return rows;
}

static void fill_journal(struct probe *ann)
{
    hy_instance near;
    probe_register(ann, "Vehicle", "van");
    probe_reserve(ann, "spare"); /* the OOMS hears of van first */
    register_point(ann, "dawn");
    assert_ok(hy_get_instance(ann->rti, "near", &near));
    assert_ok(probe_update(ann, near, "Position=journalled", hy_float64(8)));
}

TEST(make_fixture)
{
    fixture_open(NULL, NULL);
    const char *directory = TEXT(STORED_DIRECTORY "/%d", STORE_FORMAT);
    assert_int_equal(fixture_run(TEXT("mkdir -p %s", directory)).code, 0);
    stored_start();
    struct probe *ann = stored_connect(), *bob = stored_connect();
    stored_create(ann);
    stored_join(ann, "ann");
    stored_join(bob, "bob");
    populate(ann, bob);
    save(ann, bob);
    register_point(ann, "night");
    keep_token(directory, "bob", probe_detach(bob));
    const char *token = probe_detach(ann);
    assert_done(process_stop(deployment_process(deployment, "up")));
    assert_int_equal(count_journal_rows(), 1);

    stored_start();
    assert_ok(probe_attach(ann, token, deployment_settings(deployment, "up")));
    fill_journal(ann);
    keep_token(directory, "ann", probe_detach(ann));
    process_kill(deployment_process(deployment, "up"));
    assert_int_equal(fixture_run(TEXT("install -m 644 %s/local.tail %s", deployment->directory, directory)).code, 0);
    for (char *roles = TEXT(STORED_ROLES); roles;)
        keep(strsep(&roles, " "), directory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {WITH_FIXTURE(make_fixture)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
