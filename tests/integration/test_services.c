/* The services as processes: starting and stopping, their databases, and what the index makes of them. */
#include <sqlite3.h>

#include "base/memory.h"
#include "tests/integration/duet.h"

#define SHORT_LEASE "1.5"

static const char *const managers[] = {"fms", "dms", "ooms", "tms", "ddms"};

static int ask_database(const char *server, const char *role, const char *query, const char *argument)
{
    sqlite3 *database;
    sqlite3_stmt *statement;
    const char *path = TEXT("%s/%s/%s.db", deployment->directory, server, role);
    assert_int_equal(sqlite3_open_v2(path, &database, SQLITE_OPEN_READONLY, NULL), SQLITE_OK);
    sqlite3_busy_timeout(database, DEPLOYMENT_PATIENCE_SECONDS * 1000);
    assert_int_equal(sqlite3_prepare_v2(database, query, -1, &statement, NULL), SQLITE_OK);
    sqlite3_bind_blob(statement, 1, argument, (int)strlen(argument), SQLITE_STATIC);
    assert_int_equal(sqlite3_step(statement), SQLITE_ROW);
    int result = sqlite3_column_int(statement, 0);
    sqlite3_finalize(statement);
    sqlite3_close(database);
    return result;
}

static int rows(const char *server, const char *role)
{
    return ask_database(server, role, "SELECT count(*) FROM state", "");
}

static bool has_stored(const char *server, const char *role, const char *text)
{
    return ask_database(server, role, "SELECT count(*) FROM state WHERE instr(value, ?1)", text);
}

static int resources(const char *server, const char *role)
{
    return ask_database(server, role, "SELECT count(DISTINCT resource) FROM state", "");
}

static long health(const char *server)
{
    return fixture_request(server, "/healthz", NULL).code;
}

static bool is_registered(const char *server)
{
    struct outcome list = fixture_request("index", "/index", ENVELOPE("<hy:listServices/>"));
    assert_int_equal(list.code, 200);
    return strstr(list.text, TEXT("%s/", deployment_process(deployment, server)->url));
}

/* ---- Starting and stopping */

TEST(services_may_start_before_the_index_and_are_healthy_once_registered)
{
    const char *const servers[] = {"local1", "ddms", "tms", "local0", "ooms", "dms", "fms"};
    fixture_open(NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(servers); i++)
        deployment_launch(deployment, servers[i]);
    for (size_t i = 0; i < COUNT_OF(servers); i++)
        assert_int_equal(health(servers[i]), 503);

    deployment_start(deployment, "index");
    for (size_t i = 0; i < COUNT_OF(servers); i++) {
        AWAIT(health(servers[i]) == 200);
        assert_true(is_registered(servers[i]));
    }
    struct duet duet = duet_begin();
    duet_step(&duet);
}

TEST(a_missing_role_is_named_and_may_come_later)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "index fms dms ooms ddms local0");
    struct probe *ann = fixture_connect(NULL);
    assert_fails(hy_create_federation(ann->rti, "early", PROBE_FOM), HY_RTI_INTERNAL_ERROR, "`halyard serve tms`");
    deployment_start(deployment, "tms");
    assert_ok(hy_create_federation(ann->rti, "early", PROBE_FOM));
}

static void terminate(const char *server)
{
    assert_done(process_stop(deployment_process(deployment, server)));
}

TEST(sigterm_ends_each_service_cleanly_amid_a_federation)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, EIGHT_SERVERS);
    struct duet duet = duet_begin();
    duet_step(&duet);

    assert_ok(hy_enable_asynchronous_delivery(duet.ann->rti));
    terminate("local1");
    assert_false(is_registered("local1"));
    assert_contains(probe_next(duet.bob, DEPLOYMENT_PATIENCE_SECONDS) ?: "", "was told to stop");
    expect_line(duet.ann, "remove bus");
    assert_ok(hy_resign(duet.ann->rti, HY_DELETE_OBJECTS));
    for (size_t i = 0; i < COUNT_OF(managers); i++) {
        terminate(managers[i]);
        assert_false(is_registered(managers[i]));
    }
    terminate("index");
    terminate("local0");
    assert_contains(probe_next(duet.ann, DEPLOYMENT_PATIENCE_SECONDS) ?: "", "was told to stop");
}

TEST(sigterm_ends_all_seven_in_one_process_and_tells_the_federates)
{
    fixture_open(*state, NULL);
    deployment_start(deployment, "up");
    struct probe *ann = fixture_join(NULL, "brief", "ann");
    terminate("up");
    assert_contains(probe_next(ann, DEPLOYMENT_PATIENCE_SECONDS) ?: "", "was told to stop");
    assert_fails(hy_resign(ann->rti, HY_NO_ACTION), HY_NOT_CONNECTED, "was told to stop");
}

TEST(a_service_that_never_found_its_index_stops_cleanly)
{
    fixture_open(NULL, NULL);
    deployment_launch(deployment, "local0");
    deployment_launch(deployment, "fms");
    assert_int_equal(health("local0"), 503);
    assert_int_equal(health("fms"), 503);
    terminate("local0");
    terminate("fms");
}

/* ---- Databases */

/* `server` is NULL where each role has its own. */
static void check_databases(const char *server)
{
    struct probe *probe = fixture_join(NULL, "Ledger", "Clerk");
    probe_publish(probe, "Vehicle", "Speed");
    probe_register(probe, "Vehicle", "Barrow");
    assert_true(has_stored(server ?: "index", "index", "Ledger"));
    assert_true(has_stored(server ?: "local", "local", "Clerk"));
    for (size_t i = 0; i < COUNT_OF(managers); i++) {
        const char *role = managers[i];
        assert_true(has_stored(server ?: role, role, "Ledger"));
        assert_int_equal(has_stored(server ?: role, role, "Clerk"), !strcmp(role, "fms"));
        assert_int_equal(has_stored(server ?: role, role, "Vehicle"), !strcmp(role, "dms"));
        assert_int_equal(has_stored(server ?: role, role, "Barrow"), !strcmp(role, "ooms"));
    }

    int before = rows(server ?: "tms", "tms");
    probe_constrain(probe);
    assert_true(rows(server ?: "tms", "tms") > before);
    before = rows(server ?: "ddms", "ddms");
    assert_ok(hy_create_region(probe->rti, NULL, 0, &(hy_region){0}));
    assert_true(rows(server ?: "ddms", "ddms") > before);

    assert_ok(hy_resign(probe->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    assert_ok(hy_destroy_federation(probe->rti, "Ledger"));
    assert_false(has_stored(server ?: "index", "index", "Ledger"));
    for (size_t i = 0; i < COUNT_OF(managers); i++)
        assert_int_equal(rows(server ?: managers[i], managers[i]), 0);
    AWAIT(rows(server ?: "local", "local") == 2); /* its home and its generation */
}

TEST(each_service_keeps_its_part_of_a_federation_until_it_is_destroyed)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "index " MANAGERS " local");
    check_databases(NULL);
}

TEST(in_one_process_each_role_still_has_its_own_database)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "up");
    check_databases("up");
}

/* ---- Several services of one role */

#define SPARES "fms2 dms2 ooms2 tms2 ddms2 local2"

TEST(two_services_of_a_role_share_the_load)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "index " MANAGERS " local " SPARES);
    fixture_join(NULL, "first", "ann");
    fixture_join(NULL, "second", "bob");
    for (size_t i = 0; i < COUNT_OF(managers); i++) {
        assert_int_equal(resources(managers[i], managers[i]), 1);
        assert_int_equal(resources(TEXT("%s2", managers[i]), managers[i]), 1);
    }
    assert_true(rows("local", "local") && rows("local2", "local"));
}

static hy_status create_under(const char *matching, const char *federation)
{
    return hy_create_federation(fixture_connect_with(matching)->rti, federation, PROBE_FOM);
}

TEST(the_index_picks_a_ddms_that_offers_the_matcher)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "index fms dms ooms tms local");
    deployment->flag = "--algorithms=sort,grid";
    deployment_start(deployment, "ddms");
    deployment->flag = "--algorithms=raczy,sort";
    deployment_start(deployment, "ddms2");
    assert_ok(create_under("ddm=grid", "first"));
    assert_ok(create_under("ddm=grid;ddm.mode=central", "second"));
    assert_ok(create_under("ddm=raczy", "third"));
    assert_int_equal(resources("ddms", "ddms"), 2);
    assert_int_equal(resources("ddms2", "ddms"), 1);

    assert_fails(create_under("ddm=hybrid", "fourth"), HY_RTI_INTERNAL_ERROR,
                 "no ddms offers the algorithm 'hybrid'; on offer are sort, grid, raczy");

    struct outcome outcome = fixture_run(TEXT("%s/bin/halyard serve ddms --index=%s --listen=127.0.0.1:0 "
                                              "--algorithms=sort,sieve",
                                              deployment_build(), deployment->index));
    assert_int_not_equal(outcome.code, 0);
    assert_contains(outcome.text, "'sieve'");
}

static void kill_server(const char *server)
{
    process_kill(deployment_process(deployment, server));
}

TEST(a_killed_service_is_forgotten_after_its_lease)
{
    const char *const spares[] = {"fms2", "dms2", "ooms2", "tms2", "ddms2", "local2"};
    fixture_open(NULL, SHORT_LEASE);
    deployment_start(deployment, "index " SPARES " " MANAGERS " local");
    for (size_t i = 0; i < COUNT_OF(spares); i++) {
        assert_true(is_registered(spares[i]));
        kill_server(spares[i]);
    }
    for (size_t i = 0; i < COUNT_OF(spares); i++)
        AWAIT(!is_registered(spares[i]));

    fixture_join(NULL, "first", "ann");
    fixture_join(NULL, "second", "bob");
    for (size_t i = 0; i < COUNT_OF(managers); i++)
        assert_int_equal(resources(managers[i], managers[i]), 2);
}

/* ---- Creations that fail halfway */

static void check_nothing_is_left(struct probe *probe)
{
    for (size_t i = 0; i < COUNT_OF(managers); i++)
        assert_int_equal(rows(managers[i], managers[i]), 0);
    assert_false(has_stored("index", "index", "doomed"));
    assert_fails(hy_join(probe->rti, "doomed", NULL, "", NULL), HY_FEDERATION_EXECUTION_DOES_NOT_EXIST, "'doomed'");
}

/* Only the DMS reads the FOM, while the other three create their resources. */
TEST(a_bad_fom_leaves_no_resource)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "index " MANAGERS " local");
    struct probe *ann = fixture_connect(NULL);
    assert_fails(hy_create_federation_with(ann->rti, "doomed", &(hy_module){"cut.xml", "<objectModel>", 13}, 1, NULL,
                                           HY_FLOAT64_TIME),
                 HY_ERROR_READING_FDD, "cut.xml:1:");
    check_nothing_is_left(ann);
    assert_ok(hy_create_federation(ann->rti, "doomed", PROBE_FOM));
}

TEST(a_dead_ddms_leaves_no_resource)
{
    fixture_open(NULL, SHORT_LEASE);
    deployment_start(deployment, "index " MANAGERS " local");
    struct probe *ann = fixture_connect(NULL);
    kill_server("ddms");
    assert_fails(hy_create_federation(ann->rti, "doomed", PROBE_FOM), HY_RTI_INTERNAL_ERROR, "ddms");
    for (size_t i = 0; i < COUNT_OF(managers); i++) /* the index may have given up before the FMS */
        AWAIT(rows(managers[i], managers[i]) == 0);
    check_nothing_is_left(ann);

    deployment_start(deployment, "ddms2");
    AWAIT(!is_registered("ddms"));
    fixture_join(NULL, "doomed", "bob");
}

TEST(a_service_with_a_federation_refuses_another_address)
{
    fixture_open(NULL, SHORT_LEASE);
    deployment_start(deployment, "index " MANAGERS " local");
    assert_ok(hy_create_federation(fixture_connect(NULL)->rti, "kept", PROBE_FOM));
    kill_server("ooms");
    struct outcome outcome =
        fixture_run(TEXT("%s/bin/halyard serve ooms --index=%s --data=%s/ooms --listen=127.0.0.2:0", deployment_build(),
                         deployment->index, deployment->directory));
    assert_int_not_equal(outcome.code, 0);
    assert_contains(outcome.text, "holds federation 'kept'");

    deployment_start(deployment, "ooms");
    fixture_join(NULL, "kept", "ann");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(services_may_start_before_the_index_and_are_healthy_once_registered),
        WITH_FIXTURE(a_missing_role_is_named_and_may_come_later),
        WITH_FIXTURE(sigterm_ends_each_service_cleanly_amid_a_federation),
        ON_BOTH_WIRES(sigterm_ends_all_seven_in_one_process_and_tells_the_federates),
        WITH_FIXTURE(a_service_that_never_found_its_index_stops_cleanly),
        WITH_FIXTURE(each_service_keeps_its_part_of_a_federation_until_it_is_destroyed),
        WITH_FIXTURE(in_one_process_each_role_still_has_its_own_database),
        WITH_FIXTURE(two_services_of_a_role_share_the_load),
        WITH_FIXTURE(the_index_picks_a_ddms_that_offers_the_matcher),
        WITH_FIXTURE(a_killed_service_is_forgotten_after_its_lease),
        WITH_FIXTURE(a_bad_fom_leaves_no_resource),
        WITH_FIXTURE(a_dead_ddms_leaves_no_resource),
        WITH_FIXTURE(a_service_with_a_federation_refuses_another_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
