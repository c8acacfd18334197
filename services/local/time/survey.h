/* The outlook of a node's own regulators, from which any one of them can be left out without going over the rest again.
 */
#pragma once

#include "hla/outlook.h"
#include "services/local/federate.h"

struct survey {
    struct outlook all, runners_up;
    const struct federate *lowest, *quickest; /* those with the least floor and the least reaction */
};

struct survey survey_take(const struct node *node);

/* A federate's GALT is the bound of all the other regulators, here and elsewhere. */
time_bound survey_galt(const struct survey *survey, const struct federate *federate, struct outlook others);
