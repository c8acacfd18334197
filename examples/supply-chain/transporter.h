/* The transporters take turns by the order's index. Each delivers its products, and reports how late they were. */
#pragma once

#include <stdbool.h>

#include "plan.h"

enum { MOST_LOADS = 32 * MOST_AGENTS };

struct transporter {
    int number, among; /* it is this one, from 0, of so many */
    int load_count;
    struct load {
        int32_t index, date, arrival;
    } loads[MOST_LOADS];
};

/* Returns false if it has no room, or if the products make no sense. */
bool transporter_receive(struct transporter *transporter, int day, const struct chain_event *products);
void transporter_act(struct transporter *transporter, int day, const struct chain_outlet *outlet);
