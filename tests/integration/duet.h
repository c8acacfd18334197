/* A small time-managed federation that a test keeps going while something else happens: ann at local0 and bob at local1
 * each own an instance, regulate, and are constrained. */
#pragma once

#include "tests/integration/fixture.h"

#define DUET "duet"

struct duet {
    struct probe *ann, *bob;
    hy_instance van, bus;
    int time;
};

struct duet duet_begin(void);
/* Each sends an update and advances by 1. Each must get exactly the other's update, and then its grant. */
void duet_step(struct duet *duet);
