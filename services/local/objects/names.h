/* 6.2 to 6.7: reserving and releasing names, which the OOMS decides. */
#pragma once

#include "services/local/federate.h"

hy_status names_check_reserved(const struct federate *federate, const char *name);
