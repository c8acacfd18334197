/* Settings, as a designator and as a file in any encoding. */
#include <sys/mman.h>
#include <unistd.h>

#include "hla/settings.h"
#include "tests/fuzz/fuzz.h"

static hy_status read_as_file(struct settings *settings, hy_bytes content)
{
    int file = memfd_create("settings", MFD_CLOEXEC);
    require(file >= 0 && write(file, content.data, content.size) == (ssize_t)content.size);
    hy_status status = settings_read_file(settings, pool_format(&settings->pool, "/proc/self/fd/%d", file));
    close(file);
    return status;
}

static hy_status read_as_designator(struct settings *settings, hy_bytes text)
{
    return settings_read(settings, memcpy(pool_new(&settings->pool, text.size + 1), text.data, text.size), NULL);
}

/* The Local Service must understand what the LRC passes on. */
static void require_passed_on(struct settings *settings)
{
    struct settings passed = {0};
    const char *text = settings_for_service(settings);
    require(!settings_read(&passed, text, NULL) && !strcmp(settings_for_service(&passed), text));
    require(passed.lease_ms == settings->lease_ms);
    settings_free(&passed);
}

static bool is_sound_url(const char *url)
{
    return !url || (!strncmp(url, "http", 4) && text_is_valid(url, strlen(url)) && url[strlen(url) - 1] != '/');
}

FUZZ_TARGET(flags, input)
{
    static const struct settings unset;
    struct settings settings = {0};
    if (accepts((flags & SETTINGS_AS_FILE ? read_as_file : read_as_designator)(&settings, input))) {
        require(is_sound_url(settings.index) && is_sound_url(settings.local));
        require(!settings.token || (!settings.token_file && !strpbrk(settings.token, " \r\n")));
        require_passed_on(&settings);
    } else {
        require(!memcmp(&settings, &unset, offsetof(struct settings, pool)));
    }
    settings_free(&settings);
}
