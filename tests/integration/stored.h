/* The databases in tests/data/stored/FORMAT, which tests/stored/make_fixture.c writes and test_stored.c opens. */
#pragma once

#include "tests/integration/fixture.h"

#define STORED_DIRECTORY "tests/data/stored"
#define STORED_FEDERATION "harbour"
#define STORED_LABEL "evening"
#define STORED_ROLES "index " MANAGERS " local"

/* Starts "up" or one role on the deployment's directory, with the address that the databases know. A lone role finds
 * no index. */
void stored_launch(const char *name);
/* Launches "up", and waits until it is ready. */
void stored_start(void);
/* At "up", with durable=true. */
struct probe *stored_connect(void);
struct probe *stored_attach(const char *token);
void stored_create(struct probe *probe);
void stored_join(struct probe *probe, const char *name);
