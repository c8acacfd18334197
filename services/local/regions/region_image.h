/* A federate's regions in its image. They come before its instances, whose associations name their zones. */
#pragma once

#include "services/local/federate.h"

void regions_save(const struct federate *federate, struct buffer *image);
void regions_load(struct federate *federate, const struct saved_region *saved);
/* Places the zones that have been loaded, and tells of them. */
void regions_resume(struct federate *federate);
