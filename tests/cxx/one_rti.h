/* One `halyard up` at a time, for C++ tests, which cannot include tests/support/deployment.h. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the settings for its federates. NULL is a lease that no test outlasts. */
const char *one_rti_start(const char *wire, const char *lease);
void one_rti_kill(void);
/* Returns 0 if it stopped cleanly, or was killed. */
int one_rti_stop(void);

#ifdef __cplusplus
}
#endif
