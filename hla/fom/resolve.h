#pragma once

#include "hla/fom/merge.h"

/* Writes the merged entries out as a model: names become handles, and what no module states gets its default. The
 * arrays are made in `pool`, and their text stays in the modules. Fails if a dimension or a transportation is used and
 * not declared, and then `fom` is half filled. */
hy_status fom_resolve(struct merger *merger, struct pool *pool, struct fom *fom);
