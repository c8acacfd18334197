/* Small text files as people save them: in UTF-8 or UTF-16, with any line ending. Every failure but a lack of memory is
 * InvalidLocalSettingsDesignator, and quotes nothing of the content. */
#pragma once

#include "base/pool.h"
#include "halyard.h"

/* Makes the text in the pool, as UTF-8. `kind` is what messages call the file, such as "settings file". */
hy_status typed_file_read(const char *kind, const char *path, struct pool *pool, char **result);

/* Reads a file that must hold a PEM block whose label ends so, such as "PRIVATE KEY". TLS libraries open such a file
 * themselves too, so it is taken as it is. */
hy_status typed_file_read_pem(const char *kind, const char *label, const char *path, struct pool *pool,
                              const char **result);

/* Reads a file that holds one token, and blanks around it. */
hy_status typed_file_read_token(const char *path, struct pool *pool, const char **result);
