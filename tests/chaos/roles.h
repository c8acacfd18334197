/* The seven roles, and the servers that play them. */
#pragma once

enum role { ROLE_INDEX, ROLE_FMS, ROLE_DMS, ROLE_OOMS, ROLE_TMS, ROLE_DDMS, ROLE_LOCAL, ROLES };
static const char *const role_names[ROLES] = {"index", "fms", "dms", "ooms", "tms", "ddms", "local"};

/* Servers are numbered as the roles, and further Local Services follow. A set of either is a mask. */
enum { LOCAL_SERVICES = 3, SERVERS = ROLE_LOCAL + LOCAL_SERVICES, ALL_ROLES = (1 << ROLES) - 1 };
#define ONLY(number) (1U << (number))
