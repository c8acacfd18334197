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

/* The last word may be NULL. */
static void serve(struct process *process, const char *flag, const char *command, const char *role)
{
    const char *program = TEXT("%s/bin/halyard", deployment_build());
    const char *token_file = TEXT("--token-file=%s/service.token", deployment->directory);
    const char *wire = TEXT("--wire=%s", deployment->wire);
    const char *arguments[] = {program, command, "--listen=127.0.0.1:0", token_file, wire, flag, role, NULL};
    assert_done(process_serve(process, arguments, TEXT("%s/log", deployment->directory)));
    assert_done(process_await_ready(process));
}

static void start(const char *wire)
{
    fixture_open(wire, NULL);
    halyard("init . --host localhost");
    serve(&server, TEXT("--tokens=%s/tokens", deployment->directory), "up", NULL);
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
    struct process remote = {0};
    serve(&remote, TEXT("--index=%s", server.url), "serve", "local");
    struct probe *leaving = probe_join(TEXT("%s;local=%s", new_federate("leaving", ""), remote.url), "Race", "leaving");
    probe_subscribe(staying, "Vehicle", "Speed");
    probe_publish(leaving, "Vehicle", "Speed");
    probe_register(leaving, "Vehicle", "car");
    expect_line(staying, "discover car Vehicle");

    halyard("token revoke --secrets . leaving");
    /* An unknown token has the table fetched at once. */
    struct probe *late = probe_connect(TEXT("%s;local=%s", new_federate("late", ""), remote.url));
    assert_contains(probe_next(leaving, DEPLOYMENT_PATIENCE_SECONDS), "lost the token has been revoked");
    hy_federate handle;
    AWAIT(!hy_join(late->rti, "Race", "leaving", "probe", &handle));
    expect_line(staying, "remove car");

    hy_rti *rti;
    assert_fails(hy_connect(settings_for("leaving"), HY_EVOKED, &(hy_callbacks){0}, NULL, &rti), HY_CONNECTION_FAILED,
                 "revoked");
    probe_close(late);
    probe_close(leaving);
    probe_close(staying);
    assert_done(process_stop(&remote));
    assert_done(process_stop(&server));
}

#define MOM "HLAmanager.HLAfederate."

static void order_resignation(struct probe *manager, const struct probe *subject)
{
    hy_interaction_class class = probe_interaction(manager, MOM "HLAservice.HLAresignFederationExecution");
    uint8_t federate[12] = {[3] = 8, [11] = (uint8_t)subject->handle}, action[4] = {[3] = 1};
    hy_value values[] = {{0, federate, sizeof federate}, {0, action, sizeof action}};
    assert_ok(hy_get_parameter(manager->rti, class, "HLAfederate", &values[0].handle));
    assert_ok(hy_get_parameter(manager->rti, class, "HLAresignAction", &values[1].handle));
    assert_ok(hy_publish_interaction(manager->rti, class));
    assert_ok(hy_send_interaction(manager->rti, class, values, 2, HY_NO_TAG, HY_NO_TIME, NULL));
}

TEST(only_a_manager_acts_for_another_federate)
{
    start("stream");
    const char *settings = new_federate("plain", "");
    struct probe *subject = probe_join(settings, "Race", "subject"), *rival = probe_join(settings, "Race", "rival");
    struct probe *manager = probe_join(new_federate("manager", "--right manage"), "Race", "manager");
    assert_ok(hy_subscribe_interaction(rival->rti, probe_interaction(rival, MOM "HLAreport.HLAreportMOMexception")));
    order_resignation(rival, subject);
    assert_contains(probe_next(rival, DEPLOYMENT_PATIENCE_SECONDS), "receive HLAreportMOMexception");
    probes_fence(subject, rival, manager, NULL);

    order_resignation(manager, subject);
    AWAIT(hy_get_federate(manager->rti, "subject", &(hy_federate){0}) == HY_NAME_NOT_FOUND);
    probe_close(manager);
    probe_close(rival);
    probe_close(subject);
    assert_done(process_stop(&server));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH_WIRES(a_limited_token_reaches_only_its_federations),
        WITH_FIXTURE(only_a_manager_acts_for_another_federate),
        ON_BOTH_WIRES(revoking_a_token_resigns_its_federate_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
