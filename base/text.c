#include "base/text.h"

#include <stdint.h>
#include <string.h>

/* Returns the size of the first character, or 0 if it is not allowed. */
static size_t character_size(const unsigned char *text, size_t left)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text[0] < 0x80)
        return text[0] >= ' ' || text[0] == '\t' || text[0] == '\n' || text[0] == '\r';
    size_t size = text[0] >= 0xf8 ? 0 : text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : text[0] >= 0xc0 ? 2 : 0;
    if (!size || size > left)
        return 0;
    uint32_t code = text[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    bool excluded = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff || code > 0x10ffff;
    return code < least[size] || excluded ? 0 : size;
}

static size_t valid_prefix(const char *text, size_t size)
{
    size_t at = 0;
    for (size_t step; at < size && (step = character_size((const unsigned char *)text + at, size - at));)
        at += step;
    return at;
}

bool text_is_valid(const char *text, size_t size)
{
    return valid_prefix(text, size) == size;
}

void text_repair(char *text)
{
    size_t size = strlen(text);
    for (size_t at = 0; (at += valid_prefix(text + at, size - at)) < size;)
        text[at] = '?';
}
