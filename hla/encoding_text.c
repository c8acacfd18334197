/* Characters and strings: UTF-8 for the caller, and ASCII or UTF-16BE when encoded. Unlike a name (base/text.h), such a
 * string may hold any character. */
#include <string.h>

#include "hla/encoding.h"

enum { LONGEST_UTF8 = 4, CONTINUATION = 0x80, CONTINUATION_BITS = 6, CONTINUATION_MASK = 0x3f };

/* By the size of a UTF-8 sequence: the bits that mark its first byte, and its least code point. */
static const uint8_t marks[] = {0, 0, 0xc0, 0xe0, 0xf0, 0xf8};
static const uint32_t least_codes[] = {0, 0, 0x80, 0x800, SECOND_PLANE};

/* Returns the size of the first character, or 0 if it is malformed. */
static size_t utf8_decode(const uint8_t *text, uint32_t *result)
{
    size_t size = 1;
    while (size <= LONGEST_UTF8 && text[0] >= marks[size + 1])
        size++;
    if (size > LONGEST_UTF8 || (size == 1 && text[0] > LAST_ASCII))
        return 0;
    uint32_t code = text[0] - marks[size];
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & ~CONTINUATION_MASK) != CONTINUATION)
            return 0;
        code = code << CONTINUATION_BITS | (text[i] & CONTINUATION_MASK);
    }
    if (code < least_codes[size] || code > LAST_CODE_POINT || code_is_surrogate(code))
        return 0;
    *result = code;
    return size;
}

static size_t utf8_encode(uint32_t code, uint8_t bytes[LONGEST_UTF8])
{
    size_t size = LONGEST_UTF8;
    while (code < least_codes[size])
        size--;
    for (size_t i = size - 1; i > 0; i--, code >>= CONTINUATION_BITS)
        bytes[i] = CONTINUATION | (code & CONTINUATION_MASK);
    bytes[0] = (uint8_t)(marks[size] | code);
    return size;
}

void hy_write_ascii_char(hy_writer *writer, char character)
{
    if ((uint8_t)character > LAST_ASCII)
        layout_fail(&writer->layout, "a character is not ASCII");
    hy_write_octet(writer, (uint8_t)character);
}

void hy_write_unicode_char(hy_writer *writer, uint32_t code_point)
{
    if (code_point >= SECOND_PLANE || code_is_surrogate(code_point))
        layout_fail(&writer->layout, "an HLAunicodeChar is at most U+FFFF, and no surrogate");
    hy_write_octet_pair_be(writer, (uint16_t)code_point);
}

/* Returns the text to write. */
static const char *begin_string(hy_writer *writer, const char *text, size_t character_size)
{
    if (!text)
        layout_fail(&writer->layout, "the text is NULL");
    hy_write_variable_array(writer, character_size);
    return text ? text : "";
}

void hy_write_ascii_string(hy_writer *writer, const char *text)
{
    for (text = begin_string(writer, text, 1); *text; text++)
        hy_write_ascii_char(writer, *text);
    hy_write_end(writer);
}

static void write_utf16(hy_writer *writer, uint32_t code)
{
    if (code >= SECOND_PLANE) {
        hy_write_octet_pair_be(writer, (uint16_t)(HIGH_SURROGATE + ((code - SECOND_PLANE) >> SURROGATE_BITS)));
        code = LOW_SURROGATE + code % (1 << SURROGATE_BITS);
    }
    hy_write_octet_pair_be(writer, (uint16_t)code);
}

void hy_write_unicode_string(hy_writer *writer, const char *text)
{
    text = begin_string(writer, text, 2);
    uint32_t code;
    for (size_t size; *text && (size = utf8_decode((const uint8_t *)text, &code)); text += size)
        write_utf16(writer, code);
    if (*text)
        layout_fail(&writer->layout, "the text is not UTF-8");
    hy_write_end(writer);
}

char hy_read_ascii_char(hy_reader *reader)
{
    uint8_t code = hy_read_octet(reader);
    if (code <= LAST_ASCII)
        return (char)code;
    layout_fail(&reader->layout, "a character is not ASCII");
    return 0;
}

uint32_t hy_read_unicode_char(hy_reader *reader)
{
    uint32_t code = hy_read_octet_pair_be(reader);
    if (!code_is_surrogate(code))
        return code;
    layout_fail(&reader->layout, "an HLAunicodeChar is a surrogate");
    return 0;
}

/* Reads one character of a string, and takes its elements off `left`. */
typedef uint32_t character_reading(hy_reader *reader, size_t *left);

static uint32_t read_ascii(hy_reader *reader, size_t *left)
{
    --*left;
    return (uint8_t)hy_read_ascii_char(reader);
}

static uint32_t read_unit(hy_reader *reader, size_t *left)
{
    --*left;
    return hy_read_octet_pair_be(reader);
}

static uint32_t read_utf16(hy_reader *reader, size_t *left)
{
    uint32_t first = read_unit(reader, left);
    if (!code_is_surrogate(first))
        return first;
    uint32_t second = first < LOW_SURROGATE && *left ? read_unit(reader, left) : 0;
    if (code_is_surrogate(second) && second >= LOW_SURROGATE)
        return SECOND_PLANE + ((first - HIGH_SURROGATE) << SURROGATE_BITS) + (second - LOW_SURROGATE);
    layout_fail(&reader->layout, "a string holds half of a surrogate pair");
    return 0;
}

static size_t read_string(hy_reader *reader, size_t element_size, character_reading *reading, char *text,
                          size_t capacity)
{
    size_t length = 0;
    for (size_t left = hy_read_variable_array(reader, element_size); left && !reader->layout.problem;) {
        uint8_t bytes[LONGEST_UTF8];
        size_t size = utf8_encode(reading(reader, &left), bytes);
        if (text && length + size < capacity)
            memcpy(text + length, bytes, size);
        length += size;
    }
    hy_read_end(reader);
    if (text && length >= capacity)
        layout_fail(&reader->layout, "a string is too long for the space given");
    if (reader->layout.problem)
        length = 0;
    if (text && capacity)
        text[length] = 0;
    return length;
}

size_t hy_read_ascii_string(hy_reader *reader, char *text, size_t capacity)
{
    return read_string(reader, 1, read_ascii, text, capacity);
}

size_t hy_read_unicode_string(hy_reader *reader, char *text, size_t capacity)
{
    return read_string(reader, 2, read_utf16, text, capacity);
}
