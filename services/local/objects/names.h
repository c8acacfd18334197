/* 6.2 to 6.7: reserving and releasing names, which the OOMS decides. */
#pragma once

#include "services/local/federate.h"
#include "services/local/ownership/spreading.h"
#include "services/local/peers.h"

hy_status names_check_reserved(const struct federate *federate, const char *name);

/* Steps for a call that starts with the name. The first leave the OOMS's answer to reserveNames. */
#define NAMES_RESERVING_STEPS names_reserve, names_catch_up, spreading_await, names_reserve_again
#define NAMES_RELEASING_STEPS peers_flush, peers_await_flush, names_give_back
step names_reserve, names_catch_up, names_reserve_again, names_give_back;
