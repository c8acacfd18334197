/* cycles COUNT [TESTS]
 *
 * Two federates at two Local Services connect, create, join, exchange an update, resign, destroy and close, over and
 * over, with the default lease. From the end of the first quarter to the end of the run, no service may grow. */
#include <dirent.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "tests/integration/fixture.h"

/* Over 7,500 cycles, these are 70 and 9 bytes a cycle. Connections that are kept for reuse come and go. */
enum { MEMORY_SLACK_KB = 512, DATABASE_SLACK_KB = 64, DESCRIPTOR_SLACK = 16, LONGEST_LOG_KB = 40 * 1024 };

static const char *const servers[] = {"index", "fms", "dms", "ooms", "tms", "ddms", "local0", "local1"};
static long cycle_count;

struct footprint {
    long memory_kb, descriptors, database_kb, log_kb;
};

static long resident_kb(pid_t pid)
{
    const char *line = strstr(fixture_run(TEXT("cat /proc/%d/status", pid)).text, "VmRSS:");
    assert_non_null(line);
    return line ? strtol(line + strlen("VmRSS:"), NULL, 10) : 0;
}

static long descriptors_of(pid_t pid)
{
    DIR *directory = opendir(TEXT("/proc/%d/fd", pid));
    long count = 0;
    assert_non_null(directory);
    for (const struct dirent *entry; directory && (entry = readdir(directory));)
        count += entry->d_name[0] != '.';
    assert_true(directory && !closedir(directory));
    return count;
}

static long file_kb(const char *server, const char *ending)
{
    struct stat about;
    const char *path = TEXT("%s/%s/%.*s%s", deployment->directory, server, (int)strcspn(server, "01"), server, ending);
    assert_int_equal(stat(path, &about), 0);
    return about.st_size / 1024;
}

static void measure(struct footprint *footprints)
{
    sleep(3); /* for the logs to be folded into the databases */
    for (size_t i = 0; i < COUNT_OF(servers); i++) {
        pid_t pid = deployment_process(deployment, servers[i])->pid;
        footprints[i] = (struct footprint){resident_kb(pid), descriptors_of(pid), file_kb(servers[i], ".db"),
                                           file_kb(servers[i], ".db-wal")};
    }
}

static void cycle(const char *const settings[2], long number)
{
    char federation[32];
    snprintf(federation, sizeof federation, "run %ld", number);
    struct probe *ann = probe_join(settings[0], federation, "ann"), *bob = probe_join(settings[1], federation, "bob");
    probe_publish(ann, "Vehicle", "Speed");
    probe_subscribe(bob, "Vehicle", "Speed");
    assert_ok(probe_update(ann, probe_register(ann, "Vehicle", "van"), "Speed=3", HY_NO_TIME));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=3");
    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS));
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_destroy_federation(bob->rti, federation));
    probe_close(ann);
    probe_close(bob);
}

static bool report(const char *server, struct footprint early, struct footprint late)
{
    bool is_flat = late.memory_kb <= early.memory_kb + MEMORY_SLACK_KB &&
                   late.descriptors <= early.descriptors + DESCRIPTOR_SLACK &&
                   late.database_kb <= early.database_kb + DATABASE_SLACK_KB && late.log_kb <= LONGEST_LOG_KB;
    printf("%-8s %7ld %7ld %7ld %5ld %7ld %5ld %7ld %6ld  %s\n", server, early.memory_kb, late.memory_kb,
           early.descriptors, late.descriptors, early.database_kb, late.database_kb, early.log_kb, late.log_kb,
           is_flat ? "flat" : "GROWS");
    return is_flat;
}

TEST(nothing_grows)
{
    struct footprint early[COUNT_OF(servers)], late[COUNT_OF(servers)];
    fixture_open(NULL, NULL);
    deployment_start(deployment, EIGHT_SERVERS);
    const char *more = *state;
    const char *settings[] = {TEXT("%s;%s", deployment_settings(deployment, "local0"), more),
                              TEXT("%s;%s", deployment_settings(deployment, "local1"), more)};
    double began = fixture_seconds();
    for (long number = 0; number < cycle_count; number++) {
        if (number == cycle_count / 4)
            measure(early);
        cycle(settings, number);
    }
    measure(late);
    printf("%s: after %ld cycles and after %ld, in %.0f s\n%24s %13s %13s %14s\n", more, cycle_count / 4, cycle_count,
           fixture_seconds() - began, "memory, KB", "descriptors", "database, KB", "its log, KB");
    bool is_flat = true;
    for (size_t i = 0; i < COUNT_OF(servers); i++)
        is_flat &= report(servers[i], early[i], late[i]);
    assert_true(is_flat);
}

int main(int count, char **arguments)
{
    if (count < 2 || (cycle_count = strtol(arguments[1], NULL, 10)) < 1) {
        fprintf(stderr, "Usage: cycles COUNT [TESTS]\n");
        return 2;
    }
    const struct CMUnitTest tests[] = {
        {"nothing_grows", nothing_grows, NULL, fixture_close, "durable=false"},
        {"nothing_grows_when_durable", nothing_grows, NULL, fixture_close, "durable=true"},
    };
    cmocka_set_test_filter(arguments[2]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
