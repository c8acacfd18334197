/* FOM designators from plain clients. A designator carries its module, as a data: URI, or names one that the service
 * holds. The service never opens a path or fetches a URL for a client. */
#pragma once

#include "wsdl/messages.h"

#define STANDARD_MIM "HLAstandardMIM"

hy_status designators_read_modules(struct text_list designators, struct pool *pool, struct module_list *result);
hy_status designators_read_mim(const char *designator, struct pool *pool, struct module *result);
