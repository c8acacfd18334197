/* Services whose disk fills up. */
#include <sqlite3.h>
#include <sys/stat.h>

#include "tests/integration/duet.h"
#include "tests/support/small_disk.h"

#define FULL "the disk is full"

enum { DISK_MEGABYTES = 64, LARGE = 1500000, MOST_TRIES = 5000 };

static const char *disk;

/* Only this server's data is on the small disk. */
static void start_with_small_disk_at(const char *server)
{
    fixture_open(NULL, NULL);
    const char *path = TEXT("%s/%s", deployment->directory, server);
    assert_int_equal(mkdir(path, 0700), 0);
    if (!small_disk_mount(path, DISK_MEGABYTES))
        skip();
    disk = path;
    deployment_start(deployment, EIGHT_SERVERS);
}

static int close_fixture(void **state)
{
    if (disk)
        small_disk_unmount(disk); /* it lasts while the server has files open */
    disk = NULL;
    return fixture_close(state);
}

static void assert_sound(const char *role)
{
    sqlite3 *database;
    sqlite3_stmt *check;
    assert_int_equal(sqlite3_open_v2(TEXT("%s/%s.db", disk, role), &database, SQLITE_OPEN_READONLY, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_prepare_v2(database, "PRAGMA integrity_check", -1, &check, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_step(check), SQLITE_ROW);
    assert_string_equal(sqlite3_column_text(check, 0), "ok");
    sqlite3_finalize(check);
    sqlite3_close(database);
}

static const char *long_text(int size, int number)
{
    return TEXT("%0*d", size, number);
}

static void save(struct duet *duet, const char *outcome)
{
    struct probe *both[] = {duet->ann, duet->bob};
    assert_ok(hy_request_save(duet->ann->rti, "nightly", HY_NO_TIME));
    for (size_t i = 0; i < 2; i++) {
        expect_line(both[i], "save nightly");
        assert_ok(hy_begin_save(both[i]->rti));
        assert_ok(hy_complete_save(both[i]->rti, true));
    }
    expect_line(duet->ann, "%s", outcome);
    expect_line(duet->bob, "%s", outcome);
}

static void restore(struct duet *duet)
{
    assert_ok(hy_request_restore(duet->bob->rti, "nightly"));
    expect_line(duet->bob, "restore-accepted nightly");
    expect_line(duet->ann, "restore-begun");
    expect_line(duet->ann, "restore nightly 1 ann");
    expect_line(duet->bob, "restore-begun");
    expect_line(duet->bob, "restore nightly 2 bob");
    assert_ok(hy_complete_restore(duet->ann->rti, true));
    assert_ok(hy_complete_restore(duet->bob->rti, true));
    expect_line(duet->ann, "restored");
    expect_line(duet->bob, "restored");
}

/* It stays in bob's queue, and so is part of a save. */
static void send_large_update(struct duet *duet)
{
    assert_ok(probe_update(duet->ann, duet->van, TEXT("Speed=%s", long_text(LARGE, 0)), hy_float64(100)));
}

static hy_status create(struct probe *probe, const char *name)
{
    return hy_create_federation(probe->rti, name, PROBE_FOM);
}

static void end_federation(struct duet *duet)
{
    assert_ok(hy_resign(duet->ann->rti, HY_DELETE_OBJECTS));
    assert_ok(hy_resign(duet->bob->rti, HY_DELETE_OBJECTS));
    assert_ok(hy_destroy_federation(duet->ann->rti, DUET));
}

TEST(a_save_that_does_not_fit_fails_and_spares_the_last_one)
{
    start_with_small_disk_at("index");
    struct duet duet = duet_begin();
    save(&duet, "saved");
    small_disk_fill(disk);
    send_large_update(&duet);
    save(&duet, "not-saved unable");
    assert_fails(create(duet.ann, long_text(LARGE, 0)), HY_RTI_INTERNAL_ERROR, FULL);
    duet_step(&duet);

    process_kill(deployment_process(deployment, "index"));
    deployment_start(deployment, "index"); /* on the full disk */
    restore(&duet);
    duet.time = 0;
    duet_step(&duet);

    small_disk_clear(disk);
    send_large_update(&duet);
    save(&duet, "saved");
    assert_sound("index");
}

static hy_status register_point(struct probe *probe, int size, int number)
{
    const char *tag = long_text(size, 0);
    return hy_register_sync_point(probe->rti, TEXT("%d", number), (hy_bytes){tag, strlen(tag)}, NULL, 0);
}

static void await_line(struct probe *probe, const char *start)
{
    const char *line;
    do
        line = probe_next(probe, DEPLOYMENT_PATIENCE_SECONDS);
    while (line && strncmp(line, start, strlen(start)) != 0);
    assert_non_null(line);
}

TEST(a_full_fms_refuses_what_is_new_and_lets_federates_go)
{
    start_with_small_disk_at("fms");
    struct duet duet = duet_begin();
    struct probe *cy = fixture_connect("local0");
    int number = 0;
    assert_ok(register_point(duet.ann, 100000, number));
    await_line(duet.ann, "announce");
    await_line(duet.bob, "announce");
    save(&duet, "saved");
    small_disk_fill(disk);
    for (int size = LARGE; size; size /= 8) {
        while (!register_point(duet.ann, size, ++number))
            assert_in_range(number, 1, MOST_TRIES);
        assert_contains(hy_error(), FULL);
    }
    assert_fails(hy_join(cy->rti, DUET, long_text(20000, 0), "", &cy->handle), HY_RTI_INTERNAL_ERROR, FULL);
    assert_fails(create(cy, long_text(20000, 0)), HY_RTI_INTERNAL_ERROR, FULL);
    assert_ok(hy_request_restore(duet.bob->rti, "nightly"));
    await_line(duet.bob, "restore-refused");
    end_federation(&duet);

    small_disk_clear(disk);
    assert_ok(register_point(fixture_join("local0", DUET, "ann"), LARGE, 0));
    assert_sound("fms");
}

TEST(a_full_dms_refuses_modules_and_takes_declarations)
{
    start_with_small_disk_at("dms");
    struct duet duet = duet_begin();
    struct probe *cy = fixture_connect("local0");
    const char *module = TEXT("%s/padded.xml", deployment->directory);
    assert_int_equal(fixture_run(TEXT("(cat tests/data/chart.xml; printf '%%%ds') > %s", LARGE, module)).code, 0);
    small_disk_fill(disk);
    assert_fails(hy_join_with(cy->rti, DUET, "cy", "", &(hy_module){module}, 1, &cy->handle), HY_RTI_INTERNAL_ERROR,
                 FULL);
    assert_fails(hy_create_federation(cy->rti, "other", module), HY_RTI_INTERNAL_ERROR, FULL);
    probe_subscribe(duet.ann, "Vehicle", "Position");
    duet_step(&duet);

    small_disk_clear(disk);
    assert_ok(hy_join_with(cy->rti, DUET, "cy", "", &(hy_module){module}, 1, &cy->handle));
    assert_ok(hy_create_federation(cy->rti, "other", module));
    assert_sound("dms");
}

TEST(a_full_ooms_refuses_names_and_new_nodes)
{
    start_with_small_disk_at("ooms");
    struct probe *ann = fixture_join("local0", DUET, "ann"), *bob = fixture_connect("local1");
    probe_publish(ann, "Vehicle", "Speed");
    probe_register(ann, "Vehicle", long_text(LARGE, 0)); /* a node that attaches is told of it */
    probe_reserve(ann, "van");                           /* this follows the record of it */
    small_disk_fill(disk);
    assert_fails(hy_reserve_name(ann->rti, long_text(2 * LARGE, 1)), HY_RTI_INTERNAL_ERROR, FULL);
    assert_fails(hy_join(bob->rti, DUET, "bob", "", &bob->handle), HY_RTI_INTERNAL_ERROR, FULL);

    small_disk_clear(disk);
    assert_ok(hy_join(bob->rti, DUET, "bob", "", &bob->handle));
    assert_sound("ooms");
}

TEST(registrations_past_the_reserve_wait_for_room)
{
    enum { COUNT = 5, NAME_SIZE = 500000 };
    start_with_small_disk_at("ooms");
    struct probe *ann = fixture_join("local0", DUET, "ann");
    probe_publish(ann, "Vehicle", "Speed");
    for (int i = 0; i < COUNT; i++)
        probe_reserve(ann, long_text(NAME_SIZE, i));
    small_disk_fill(disk);
    for (int i = 0; i < COUNT; i++)
        assert_ok(
            hy_register_instance(ann->rti, probe_class(ann, "Vehicle"), long_text(NAME_SIZE, i), &(hy_instance){0}));
    usleep(300000); /* gives the OOMS time to go wrong */
    small_disk_clear(disk);

    struct probe *bob = fixture_connect("local1");
    assert_ok(hy_join(bob->rti, DUET, "bob", "", &bob->handle));
    probe_subscribe(bob, "Vehicle", "Speed");
    for (int i = 0; i < COUNT; i++)
        assert_contains(probe_next(bob, DEPLOYMENT_PATIENCE_SECONDS), "discover");
    assert_sound("ooms");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_save_that_does_not_fit_fails_and_spares_the_last_one, close_fixture),
        cmocka_unit_test_teardown(a_full_fms_refuses_what_is_new_and_lets_federates_go, close_fixture),
        cmocka_unit_test_teardown(a_full_dms_refuses_modules_and_takes_declarations, close_fixture),
        cmocka_unit_test_teardown(a_full_ooms_refuses_names_and_new_nodes, close_fixture),
        cmocka_unit_test_teardown(registrations_past_the_reserve_wait_for_room, close_fixture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
