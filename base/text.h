/* Text in Halyard is UTF-8 that XML 1.0 can carry, so that a name means the same on both wires: no control characters
 * but tab, line feed and carriage return, no surrogates, and neither U+FFFE nor U+FFFF. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool text_is_valid(const char *text, size_t size);

/* Replaces each byte that makes the text invalid with '?'. */
void text_repair(char *text);
