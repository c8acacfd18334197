/* A whole RTI in the simulator: the real services on simulated machines, for federates that use the real LRC.
 * docs/testing.md says how to replay a seed. */
#pragma once

#include "tests/sim/machine.h"

struct sim_plan {
    uint64_t seed;
    unsigned local_services; /* local0, local1 and so on, beside index, fms, dms, ooms, tms and ddms */
    uint64_t lease_ms;       /* 0 for the default */
    struct weather weather;
    /* The federations are durable, and the Local Services crash every so often. SIM_CRASHES=1 sets it for any test. */
    bool has_crashes;
    struct limits limits; /* with crashes and no limits, every other seed has time-stamped messages spill at once */
};

/* A local network with some unevenness. */
#define FAIR_WEATHER ((struct weather){100, 400, 5 * SIM_MS})

/* Starts the services in a random order, and returns when all are ready. */
void sim_begin(struct sim_plan plan);
/* Every connection must have been closed. */
void sim_end(void);

/* The options that sim_begin gives a machine, for starting more. */
struct service_options sim_options(void);
bool sim_has_crashes(void);
void sim_await_ready(struct host *host);
struct host *sim_local(unsigned number);
/* Settings that pin a federate to a Local Service. Valid until the next call. */
const char *sim_settings(unsigned local);

/* The seeds that a test should run: SIM_SEED, such as 7 or 1-5000, or else 1 to `count`. */
struct seeds {
    uint64_t first, last;
};
struct seeds sim_seeds(uint64_t count);

/* For a call of the C API on a fiber. */
#define must(call) ((call) ? sim_fail("%s failed: %s", #call, hy_error()) : (void)0)
