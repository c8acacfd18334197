/* The Declaration Management Service: a federation's merged FOM (dms.c), and what each federate publishes and
 * subscribes to (declarations.c). */
#pragma once

#include "services/common/feed.h"

const struct model *dms_model(const struct resource *resource);
void declarations_remove_node(struct resource *resource, uint64_t node);

/* Makes sure that resource->extra is the merged FOM. */
hy_status dms_recover_fom(struct resource *resource);

/* The federation's modules in the order of their coming. Of identical ones, a list has only the first. */
struct module_list documents_modules(const struct resource *resource);
struct module_list documents_extend(struct pool *pool, struct module_list modules, struct module_list more);
/* The count of the list, if the module is not in it. */
size_t documents_position(struct module_list modules, const struct module *module);
