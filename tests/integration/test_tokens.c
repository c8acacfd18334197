/* Federates with tokens, on a deployment that `halyard init` has set up. test_access.py has the rest. */
#include "tests/integration/fixture.h"

static struct process server;

static void halyard(const char *arguments)
{
    const char *command = TEXT("cd '%s' && '%s/bin/halyard' %s", deployment->directory, deployment_build(), arguments);
    assert_int_equal(fixture_run(command).code, 0);
}

static const char *settings_for(const char *name)
{
    return TEXT("index=%s;wire=%s;token.file=%s/%s.token", server.url, deployment->wire, deployment->directory, name);
}

static const char *new_federate(const char *name, const char *flags)
{
    halyard(TEXT("token create --secrets . --kind federate %s %s > %s.token", flags, name, name));
    return settings_for(name);
}

static void start(const char *wire)
{
    fixture_open(wire, NULL);
    halyard("init . --host localhost");
    const char *arguments[] = {TEXT("%s/bin/halyard", deployment_build()),
                               "up",
                               "--listen=127.0.0.1:0",
                               TEXT("--tokens=%s/tokens", deployment->directory),
                               TEXT("--token-file=%s/service.token", deployment->directory),
                               NULL};
    assert_done(process_serve(&server, arguments, TEXT("%s/log", deployment->directory)));
    assert_done(process_await_ready(&server));
}

static void a_limited_token_reaches_only_its_federations(void **wire)
{
    start(*wire);
    struct probe *unlimited = probe_join(new_federate("unlimited", ""), "Theirs", "unlimited");
    struct probe *limited = probe_connect(new_federate("limited", "--federation Ours"));
    hy_federate handle;
    assert_fails(hy_create_federation(limited->rti, "Third", PROBE_FOM), HY_RTI_INTERNAL_ERROR, "limited to other");
    assert_fails(hy_join(limited->rti, "Theirs", "a", "a", &handle), HY_RTI_INTERNAL_ERROR, "limited to other");
    assert_fails(hy_destroy_federation(limited->rti, "Theirs"), HY_RTI_INTERNAL_ERROR, "limited to other");
    assert_ok(hy_create_federation(limited->rti, "Ours", PROBE_FOM));
    assert_ok(hy_list_federations(limited->rti));
    expect_line(limited, "federations Ours:HLAfloat64Time");
    assert_ok(hy_destroy_federation(limited->rti, "Ours"));
    probe_close(limited);
    probe_close(unlimited);
    assert_done(process_stop(&server));
}

static void revoking_a_token_resigns_its_federate_and_no_other(void **wire)
{
    start(*wire);
    struct probe *staying = probe_join(new_federate("staying", ""), "Race", "staying");
    struct probe *leaving = probe_join(new_federate("leaving", ""), "Race", "leaving");
    halyard("token revoke --secrets . leaving");
    struct probe *late = probe_connect(new_federate("late", "")); /* which has the table read at once */
    assert_contains(probe_next(leaving, DEPLOYMENT_PATIENCE_SECONDS), "lost the token has been revoked");
    hy_federate handle;
    AWAIT(!hy_join(late->rti, "Race", "leaving", "probe", &handle));
    assert_ok(hy_list_federations(staying->rti));
    expect_line(staying, "federations Race:HLAfloat64Time");

    hy_rti *rti;
    assert_fails(hy_connect(settings_for("leaving"), HY_EVOKED, &(hy_callbacks){0}, NULL, &rti), HY_CONNECTION_FAILED,
                 "token");
    probe_close(late);
    probe_close(leaving);
    probe_close(staying);
    assert_done(process_stop(&server));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH_WIRES(a_limited_token_reaches_only_its_federations),
        ON_BOTH_WIRES(revoking_a_token_resigns_its_federate_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
