/* What the cmocka integration tests share: one deployment a test, and ways to look at its servers from outside. */
#pragma once

#include <unistd.h>

#include "tests/support/deployment.h"

/* Set by fixture_open. */
extern struct deployment *deployment;
void fixture_open(const char *wire, const char *lease);
/* Closes the test's probes, and fails unless each server that still runs stops cleanly. */
int fixture_close(void **state);

#define TEST(name) static void name(void **state __attribute__((unused)))
#define WITH_FIXTURE(test) cmocka_unit_test_teardown(test, fixture_close)
#define ON_WIRE(test, wire) ((struct CMUnitTest){#test "_" wire, test, NULL, fixture_close, wire})
/* The test's state is the wire's name. */
#define ON_BOTH_WIRES(test) ON_WIRE(test, "stream"), ON_WIRE(test, "soap")

/* Text that lasts as long as the test. */
#define TEXT(...) pool_format(&deployment->pool, __VA_ARGS__)

/* Probes that fixture_close closes. `local` names a server, or is NULL for the index to pick one. */
struct probe *fixture_keep(struct probe *probe);
struct probe *fixture_connect(const char *local);
struct probe *fixture_connect_with(const char *more_settings);
struct probe *fixture_join(const char *local, const char *federation, const char *name);

double fixture_seconds(void);

/* Waits for a condition to come true. */
#define AWAIT(condition)                                                                                \
    for (double deadline = fixture_seconds() + DEPLOYMENT_PATIENCE_SECONDS; !(condition); usleep(5000)) \
    _assert_true(fixture_seconds() < deadline, "in time: " #condition, __FILE__, __LINE__)

#define assert_contains(text, part) fixture_check_contains(text, part, __FILE__, __LINE__)
void fixture_check_contains(const char *text, const char *part, const char *file, int line);

struct outcome {
    long code; /* HTTP's, or a command's exit status */
    const char *text;
};

/* A GET if there is no body. */
struct outcome fixture_request(const char *server, const char *path, const char *body);
/* In its body, hla: is the standard's namespace and hy: is ours. */
#define ENVELOPE(body)                                                                          \
    "<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/' xmlns:hy='urn:halyard:1' " \
    "xmlns:hla='http://standards.ieee.org/IEEE1516-2010/WSDL/v1'><s:Body>" body "</s:Body></s:Envelope>"

/* Runs a shell command, and gives its output and errors together. */
struct outcome fixture_run(const char *command);
