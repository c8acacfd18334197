/* The federate's FOM modules, in the form in which they are uploaded. */
#pragma once

#include "base/pool.h"
#include "wsdl/messages.h"

/* Reads those that are files into the pool. Fails with `exception`, and names the path and the cause. */
hy_status modules_gather(const hy_module *modules, size_t count, hy_status exception, struct pool *pool,
                         struct module_list *result);
