/* Text as people type and save it: in another character set, and with blanks that they cannot see. Settings and FOMs
 * both pass through here. */
#pragma once

#include "base/buffer.h"

/* Cuts blanks from both ends in place, and returns the new start. No-break spaces, zero-width spaces and byte-order
 * marks count as blanks. */
char *typed_text_trim(char *text);

/* The name of the UTF-16 or UTF-32 form that a byte-order mark or a first ASCII character shows, or NULL. */
const char *typed_text_wide_charset(hy_bytes content);

/* Appends `content` to `result` as UTF-8. Fails with CouldNotDecode for a character set that is unknown or does not
 * fit, and then `result` holds all that came before the fault. */
hy_status typed_text_decode(hy_bytes content, const char *charset, struct buffer *result);

/* The number of the line that `text` ends in, where LF, CRLF and CR each end a line. */
unsigned typed_text_last_line(hy_bytes text);
