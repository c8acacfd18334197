/* A service's arguments as text, for HLAreportServiceInvocation. */
#pragma once

#include "wsdl/messages.h"

/* "name=value" for each field that is present. Handles are numbers, and lists and records stand in brackets. */
struct text_list depict_arguments(struct message message, hy_time_type time_type, struct pool *pool);
