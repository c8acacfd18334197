/* How a reader states a property of a declaration. Values are checked here and given one spelling, so that merging can
 * compare them as text. */
#pragma once

#include "hla/fom/module.h"

/* Whether the text is absent, empty or "NA". */
bool fom_says_nothing(const char *text);

/* States any property but the dimensions. Text that says nothing has no effect. */
hy_status fom_state(struct fom_module *module, struct declaration *declaration, enum property property,
                    const char *text, unsigned line);

/* States a set of dimensions, which may be empty, as PROPERTY_DIMENSIONS or PROPERTY_CLASS_DIMENSIONS. Reorders
 * `names`. */
void fom_state_dimensions(struct fom_module *module, struct declaration *declaration, enum property property,
                          struct reference *names, size_t count, unsigned line);

const char *fom_property_name(enum property property);

struct fom_switch {
    const char *name;
    enum property property; /* PROPERTY_ENABLED or PROPERTY_RESIGN_ACTION */
    size_t offset;          /* in struct fom_switches */
};

/* Finds a switch by its name in any case, or returns NULL. */
const struct fom_switch *fom_switch_named(const char *name);
