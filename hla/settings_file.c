/* Apart from settings.c, so that no service links code that opens a path from a client's settings. */
#include "hla/settings.h"

#include "hla/typed_file.h"

hy_status settings_read_file(struct settings *settings, const char *path)
{
    char *text;
    hy_status status = typed_file_read("settings file", path, &settings->pool, &text);
    return status ? status : settings_read_lines(settings, text, path);
}
