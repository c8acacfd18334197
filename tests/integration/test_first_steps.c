/* What a new user does: run the demo, install, build a federate, and forget to start the RTI. */
#include <stdio.h>

#include "tests/integration/fixture.h"

/* The make that runs the tests has built everything, and has no jobs to share. */
#define MAKE "MAKEFLAGS= make BUILD='%s' "

static const char *run(const char *command)
{
    struct outcome outcome = fixture_run(command);
    if (outcome.code)
        fprintf(stderr, "%s\n%s", command, outcome.text);
    assert_int_equal(outcome.code, 0);
    return outcome.text;
}

TEST(the_demo_sails_a_race_and_cleans_up)
{
    fixture_open(NULL, NULL);
    const char *output = run(TEXT("TMPDIR='%s' " MAKE "demo", deployment->directory, deployment_build()));
    assert_contains(output, "00:00  the start gun fires");
    assert_contains(output, "crosses the finish line in place 3\nAll 3 boats are ashore.\n");
    assert_string_equal(run(TEXT("ls -A '%s'", deployment->directory)), "");
}

/* Installs, and builds tests/integration/outsider/outsider.c as PREFIX/outsider. Returns the prefix. */
static const char *install_and_build(void)
{
    const char *prefix = TEXT("%s/prefix", deployment->directory);
    run(TEXT(MAKE "install PREFIX='%s'", deployment_build(), prefix));
    run(TEXT("cp tests/integration/outsider/outsider.c '%s' && cd '%s' && cc -std=c99 -Wall -Wextra -pedantic -Werror "
             "${SANITIZE:+-fsanitize=$SANITIZE} outsider.c -o outsider "
             "$(PKG_CONFIG_PATH=lib/pkgconfig pkg-config --cflags --libs halyard)",
             prefix, prefix));
    return prefix;
}

static struct outcome run_outsider(const char *prefix, const char *url, const char *wire)
{
    return fixture_run(TEXT("cd / && HALYARD_SETTINGS='index=%s;wire=%s' '%s/outsider'", url, wire, prefix));
}

static void check_outsider_runs(const char *prefix, const char *url, const char *wire)
{
    struct outcome outcome = run_outsider(prefix, url, wire);
    assert_string_equal(outcome.text, "Halyard " HY_VERSION " granted 42\n");
    assert_int_equal(outcome.code, 0);
}

TEST(an_outside_federate_builds_and_runs_on_an_installation)
{
    struct process server = {0};
    fixture_open(NULL, NULL);
    const char *prefix = install_and_build();
    assert_string_equal(run(TEXT("PKG_CONFIG_PATH='%s/lib/pkgconfig' pkg-config --modversion halyard", prefix)),
                        HY_VERSION "\n");
    const char *libraries = run(TEXT("ldd '%s/outsider'", prefix));
    assert_contains(libraries, TEXT("%s/lib/libhalyard.so", prefix));
    assert_null(strstr(libraries, "gsoap"));

    const char *arguments[] = {TEXT("%s/bin/halyard", prefix), "up", "--listen=127.0.0.1:0", "--log-level=warning",
                               NULL};
    assert_done(process_serve(&server, arguments, NULL));
    assert_done(process_await_ready(&server));
    check_outsider_runs(prefix, server.url, "stream");
    check_outsider_runs(prefix, server.url, "soap");
    assert_done(process_stop(&server));
}

TEST(without_the_soap_module_only_that_wire_is_missing)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "up");
    const char *prefix = install_and_build();
    assert_return_code(unlink(TEXT("%s/lib/libhalyard-soap.so", prefix)), 0);

    struct outcome outcome = run_outsider(prefix, deployment->index, "soap");
    assert_contains(outcome.text, "ConnectionFailed: the soap wire needs libhalyard-soap.so");
    assert_int_equal(outcome.code, 1);
    check_outsider_runs(prefix, deployment->index, "stream");
}

static void check_connect_fails(const char *settings, const char *advice)
{
    hy_rti *rti;
    double began = fixture_seconds();
    assert_fails(hy_connect(settings, HY_EVOKED, NULL, NULL, &rti), HY_CONNECTION_FAILED, advice);
    assert_true(fixture_seconds() - began < 5);
    assert_contains(hy_error(), deployment->index);
}

TEST(with_no_server_connect_says_how_to_start_one)
{
    fixture_open(NULL, NULL);
    check_connect_fails(deployment->index, "`halyard up`");
}

TEST(with_no_server_at_the_pinned_address_connect_says_how_to_start_one)
{
    fixture_open(*state, NULL);
    check_connect_fails(TEXT("%s;local=%s", deployment_settings(deployment, NULL), deployment->index), "`halyard up`");
}

TEST(with_only_an_index_connect_says_what_is_missing)
{
    fixture_open(NULL, NULL);
    deployment_start(deployment, "index");
    check_connect_fails(deployment->index, "`halyard serve local`");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(the_demo_sails_a_race_and_cleans_up),
        WITH_FIXTURE(an_outside_federate_builds_and_runs_on_an_installation),
        WITH_FIXTURE(without_the_soap_module_only_that_wire_is_missing),
        WITH_FIXTURE(with_no_server_connect_says_how_to_start_one),
        ON_BOTH_WIRES(with_no_server_at_the_pinned_address_connect_says_how_to_start_one),
        WITH_FIXTURE(with_only_an_index_connect_says_what_is_missing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
