#include "hla/typed_text.h"

#include <errno.h>
#include <iconv.h>

#include "base/memory.h"
#include "base/status.h"

/* The size of the blank that the text starts or ends with, or 0. */
static size_t blank_size(const char *text, size_t size, bool at_end)
{
    static const char *const blanks[] = {" ", "\t", "\n", "\r", "\u00a0", "\u200b", "\ufeff"};
    for (size_t i = 0; i < COUNT_OF(blanks); i++) {
        size_t blank = strlen(blanks[i]);
        if (blank <= size && !memcmp(at_end ? text + size - blank : text, blanks[i], blank))
            return blank;
    }
    return 0;
}

char *typed_text_trim(char *text)
{
    size_t size = strlen(text);
    for (size_t blank; (blank = blank_size(text, size, false)); size -= blank)
        text += blank;
    for (size_t blank; (blank = blank_size(text, size, true));)
        size -= blank;
    text[size] = 0;
    return text;
}

const char *typed_text_wide_charset(hy_bytes content)
{
    const uint8_t *byte = content.data;
    if (content.size < 2)
        return NULL;
    bool little = (byte[0] == 0xff && byte[1] == 0xfe) || (byte[0] && !byte[1]);
    if (little)
        return content.size >= 4 && !byte[2] && !byte[3] ? "UTF-32LE" : "UTF-16LE";
    if ((byte[0] == 0xfe && byte[1] == 0xff) || (!byte[0] && byte[1]))
        return "UTF-16BE";
    return content.size >= 4 && !byte[0] && byte[3] ? "UTF-32BE" : NULL;
}

static hy_status convert(iconv_t converter, hy_bytes content, const char *charset, struct buffer *result)
{
    enum { LONGEST_CHARACTER = 16 };
    char *in = (char *)content.data;
    for (size_t left = content.size; left;) {
        if (!buffer_reserve(result, left + LONGEST_CHARACTER))
            return fail_out_of_memory();
        char *out = (char *)result->data + result->size;
        size_t room = result->capacity - result->size;
        bool stopped = iconv(converter, &in, &left, &out, &room) == (size_t)-1;
        result->size = result->capacity - room;
        if (stopped && errno != E2BIG)
            return fail(HY_COULD_NOT_DECODE, "this line is not valid %s", charset);
    }
    return HY_OK;
}

hy_status typed_text_decode(hy_bytes content, const char *charset, struct buffer *result)
{
    iconv_t converter = iconv_open("UTF-8", charset);
    if ((intptr_t)converter == -1)
        return errno == ENOMEM ? fail_out_of_memory()
                               : fail(HY_COULD_NOT_DECODE, "the encoding '%s' is unknown; use UTF-8", charset);
    hy_status status = convert(converter, content, charset, result);
    iconv_close(converter);
    return status;
}

unsigned typed_text_last_line(hy_bytes text)
{
    const char *at = text.data;
    unsigned line = 1;
    for (size_t i = 0; i < text.size; i++)
        line += at[i] == '\r' || (at[i] == '\n' && (!i || at[i - 1] != '\r'));
    return line;
}
