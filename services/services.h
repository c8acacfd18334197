/* The seven services, for whatever hosts them. */
#pragma once

#include "host/host.h"

extern const struct service_class index_service, fms_service, dms_service, ooms_service, tms_service, ddms_service,
    local_service;
