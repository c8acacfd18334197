/* Editors change a file's encoding and leave its XML declaration alone, so the bytes count for more than the
 * declaration. In order: a byte-order mark or the zero bytes of UTF-16; valid UTF-8, which other encodings almost never
 * are by chance; the declared encoding; and last, with a warning, Windows-1252 for each byte that is not UTF-8. */
#include <stdio.h>

#include "base/text.h"
#include "hla/fom/readers.h"
#include "hla/typed_text.h"

#define BLANKS " \t\r\n"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct charset {
    char name[41];
};

/* Returns the start of the XML declaration, or NULL. */
static char *find_declaration(char *text)
{
    text += strspn(text, BLANKS);
    return !strncasecmp(text, "<?xml", 5) && text[5] && strchr(BLANKS, text[5]) && strstr(text, "?>") ? text : NULL;
}

/* The declared encoding, unless that is Unicode or ASCII, which the bytes have already ruled out. */
static bool find_declared_charset(hy_bytes content, struct charset *result)
{
    char head[256] = "";
    memcpy(head, content.data, content.size < sizeof head ? content.size : sizeof head - 1);
    const char *declaration = find_declaration(head);
    const char *key = declaration ? strstr(declaration, "encoding") : NULL;
    struct charset charset;
    if (!key || key > strstr(declaration, "?>") ||
        sscanf(key, "encoding = %*1[\"']%40[A-Za-z0-9._-]", charset.name) != 1)
        return false;
    if (!strncasecmp(charset.name, "UTF", 3) || strcasestr(charset.name, "ASCII"))
        return false;
    *result = charset;
    return true;
}

/* The size of the ASCII or UTF-8 character at `at`, or 0. */
static size_t character_size(const uint8_t *at, size_t left)
{
    size_t size = *at >= 0xf0 ? 4 : *at >= 0xe0 ? 3 : 2;
    if (*at < 0x80)
        return 1;
    return size <= left && text_is_valid((const char *)at, size) ? size : 0;
}

static hy_status decode_mixed(struct fom_module *module, hy_bytes content, struct buffer *text)
{
    struct buffer translations[0x80] = {0};
    const uint8_t *at = content.data, *end = at + content.size;
    hy_status status = HY_OK;
    for (bool warned = false; at < end && !status;) {
        size_t size = character_size(at, (size_t)(end - at));
        if (size) {
            buffer_append(text, at, size);
            at += size;
            continue;
        }
        if (!warned)
            fom_warn(&module->warnings, &module->pool, (struct place){module, typed_text_last_line(buffer_bytes(text))},
                     "the byte 0x%02x is not UTF-8, so such bytes are read as Windows-1252; declare the encoding", *at);
        warned = true;
        struct buffer *translation = &translations[*at - 0x80];
        if (!translation->size && typed_text_decode((hy_bytes){at, 1}, "WINDOWS-1252", translation))
            status = fail(HY_COULD_NOT_DECODE, "the byte 0x%02x is neither UTF-8 nor Windows-1252", *at);
        buffer_append(text, translation->data, translation->size);
        at++;
    }
    for (size_t i = 0; i < 0x80; i++)
        buffer_free(&translations[i]);
    return status;
}

static hy_status decode_bytes(struct fom_module *module, hy_bytes content, struct buffer *text)
{
    const char *wide = typed_text_wide_charset(content);
    if (wide)
        return typed_text_decode(content, wide, text);
    if (text_is_valid(content.data, content.size)) {
        buffer_append(text, content.data, content.size);
        return HY_OK;
    }
    struct charset declared;
    if (find_declared_charset(content, &declared))
        return typed_text_decode(content, declared.name, text);
    return decode_mixed(module, content, text);
}

/* DOS ends a file with Ctrl-Z, and C programs often write a string's zero byte too. */
static void drop_end_marks(struct buffer *text)
{
    while (text->size && (!text->data[text->size - 1] || text->data[text->size - 1] == 0x1a))
        text->size--;
    buffer_reserve(text, 1);
    text->data[text->size] = 0;
}

/* libxml2 counts only line feeds. */
static void replace_lone_returns(char *text)
{
    for (char *at = text; (at = strchr(at, '\r')); at++)
        if (at[1] != '\n')
            *at = '\n';
}

static void blank_out_marks(char *text)
{
    for (char *at = text; !strncmp(at, BYTE_ORDER_MARK, 3); at += 3)
        memset(at, ' ', 3);
    char *declaration = find_declaration(text);
    if (!declaration)
        return;
    for (char *at = declaration, *end = strstr(declaration, "?>") + 2; at < end; at++)
        if (*at != '\n')
            *at = ' ';
}

hy_status fom_decode(struct fom_module *module, hy_bytes content, struct buffer *text)
{
    if (decode_bytes(module, content, text))
        return fail_reading(module, typed_text_last_line(buffer_bytes(text)), "%s", status_text());
    drop_end_marks(text);
    char *start = (char *)text->data;
    hy_bytes before_zero = {start, strlen(start)};
    if (before_zero.size < text->size)
        return fail_reading(module, typed_text_last_line(before_zero),
                            "this line holds a zero byte; is it a text file?");
    replace_lone_returns(start);
    blank_out_marks(start);
    return HY_OK;
}
