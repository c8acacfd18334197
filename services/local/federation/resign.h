#pragma once

#include "services/local/federate.h"

/* Resigns a federate that has lost its connection, by the federation's automatic resign action. */
void resign_lost(struct federate *federate);
