/* A probe that follows the MOM's reports of lost federates. Each leaves a line like "loss bob: REASON". */
#pragma once

#include "tests/integration/fixture.h"

/* Like fixture_join. */
struct probe *losses_join(const char *local, const char *federation, const char *name);

/* The next callbacks must match these patterns, as for fnmatch, in any order: what follows from a loss comes from
 * several services. */
#define expect_in_any_order(probe, ...) losses_expect(probe, (const char *[]){__VA_ARGS__, NULL}, __FILE__, __LINE__)
void losses_expect(struct probe *probe, const char **patterns, const char *file, int line);
