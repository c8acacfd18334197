#include "wire/soap_filter.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { BLOCK = 16, LAST_CODE_POINT = 0x10ffff };

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define INVALID_TEXT "the text is not UTF-8, or has a control character"

static const struct entity {
    char character;
    const char *reference;
} entities[] = {{'<', "&lt;"}, {'&', "&amp;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&apos;"}};

static bool take(struct soap_filter *filter, const char *word)
{
    size_t size = strlen(word);
    if ((size_t)(filter->end - filter->at) < size || memcmp(filter->at, word, size) != 0)
        return false;
    filter->at += size;
    return true;
}

struct soap_filter soap_filter_over(hy_bytes xml)
{
    const char *start = xml.size ? xml.data : "";
    struct soap_filter filter = {start, start + xml.size};
    take(&filter, BYTE_ORDER_MARK);
    return filter;
}

/* The functions below take something from the input, write what stands for it at `out`, and return where that ends. */

static char *refuse(struct soap_filter *filter, char *out, const char *problem)
{
    filter->problem = problem;
    return out;
}

static char *skip_past(struct soap_filter *filter, char *out, const char *terminator)
{
    const char *found = memmem(filter->at, (size_t)(filter->end - filter->at), terminator, strlen(terminator));
    if (!found)
        return refuse(filter, out, "a comment or a processing instruction has no end");
    filter->at = found + strlen(terminator);
    return out;
}

static char *put_code_point(struct soap_filter *filter, char *out, uint32_t code)
{
    for (size_t i = 0; i < COUNT_OF(entities); i++)
        if (code == (uint32_t)entities[i].character)
            return stpcpy(out, entities[i].reference);
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(size == 1 ? code : 0xff00U >> size | code);
    return text_is_valid(out, size) ? out + size : refuse(filter, out, INVALID_TEXT);
}

static uint32_t digit_value(char digit)
{
    char lower = (char)(digit | 0x20);
    return digit >= '0' && digit <= '9' ? digit - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : 16;
}

static char *pass_reference(struct soap_filter *filter, char *out)
{
    for (size_t i = 0; i < COUNT_OF(entities); i++)
        if (take(filter, entities[i].reference))
            return stpcpy(out, entities[i].reference);
    if (!take(filter, "&#"))
        return refuse(filter, out, "an & begins no known entity");
    uint32_t base = take(filter, "x") ? 16 : 10, code = 0;
    while (filter->at < filter->end && digit_value(*filter->at) < base && code <= LAST_CODE_POINT)
        code = code * base + digit_value(*filter->at++);
    if (code > LAST_CODE_POINT || !take(filter, ";"))
        return refuse(filter, out, "a character reference is malformed");
    return put_code_point(filter, out, code);
}

static char *pass_character(struct soap_filter *filter, char *out)
{
    if (take(filter, "\r\n") || take(filter, "\r"))
        return stpcpy(out, "\n");
    uint8_t first = (uint8_t)*filter->at;
    size_t size = first < 0xc0 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    if (size > (size_t)(filter->end - filter->at) || !text_is_valid(filter->at, size))
        return refuse(filter, out, INVALID_TEXT);
    filter->at += size;
    return mempcpy(out, filter->at - size, size);
}

static char *pass_markup(struct soap_filter *filter, char *out)
{
    if (take(filter, "<!--"))
        return skip_past(filter, out, "-->");
    if (take(filter, "<?"))
        return skip_past(filter, out, "?>");
    if (take(filter, "<!DOCTYPE"))
        return refuse(filter, out, "SOAP does not allow a DOCTYPE");
    if (filter->has_begun && take(filter, "<![CDATA[")) {
        filter->is_in_cdata = true;
        return out;
    }
    if (++filter->at < filter->end && *filter->at != '/' && (uint8_t)*filter->at < 'A')
        return refuse(filter, out, "a < begins no tag");
    filter->has_begun = true;
    return stpcpy(out, "<");
}

static char *pass_cdata(struct soap_filter *filter, char *out)
{
    if (take(filter, "]]>")) {
        filter->is_in_cdata = false;
        return out;
    }
    if (*filter->at == '<' || *filter->at == '&')
        return put_code_point(filter, out, (uint8_t)*filter->at++);
    return pass_character(filter, out);
}

static char *pass_one(struct soap_filter *filter, char *out)
{
    if (filter->is_in_cdata)
        return pass_cdata(filter, out);
    if (*filter->at == '<')
        return pass_markup(filter, out);
    if (filter->has_begun)
        return *filter->at == '&' ? pass_reference(filter, out) : pass_character(filter, out);
    bool is_blank = take(filter, " ") || take(filter, "\t") || take(filter, "\r") || take(filter, "\n");
    return is_blank ? out : refuse(filter, out, "it does not begin with a tag in UTF-8");
}

/* It looks one byte past the block. */
static inline bool is_plain_block(const char *at)
{
    int8_t __attribute__((vector_size(BLOCK))) bytes, next, is_special;
    memcpy(&bytes, at, BLOCK);
    memcpy(&next, at + 1, BLOCK);
    is_special = (bytes < ' ') | (bytes == '&') | ((bytes == '<') & (next < 'A') & (next != '/'));
    uint64_t halves[2];
    memcpy(halves, &is_special, BLOCK);
    return !(halves[0] | halves[1]);
}

/* Nearly all of an envelope is printable ASCII and plain tags, which need nothing. This passes them a block at a time,
 * and then the ordinary characters up to whatever stopped it. It writes less than `room` bytes. */
static char *pass_plain(struct soap_filter *filter, char *out, size_t room)
{
    const char *at = filter->at;
    size_t size = 0, left = (size_t)(filter->end - at), limit = (left < room ? left : room) - 1;
    while (size + BLOCK <= limit && is_plain_block(at + size))
        size += BLOCK;
    while (size < limit && (int8_t)at[size] >= ' ' && at[size] != '&' && at[size] != '<')
        size++;
    filter->at += size;
    return mempcpy(out, at, size);
}

size_t soap_filter_read(struct soap_filter *filter, char *out, size_t room)
{
    char *at = out;
    while (filter->at < filter->end && !filter->problem && at + BLOCK <= out + room) {
        bool may_be_plain = filter->has_begun && !filter->is_in_cdata;
        char *after = may_be_plain ? pass_plain(filter, at, (size_t)(out + room - at)) : at;
        at = after > at ? after : pass_one(filter, at);
    }
    return (size_t)(at - out);
}
