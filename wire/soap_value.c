/* gSOAP's own readers take too much for a value: base64 with rubbish after it, hexadecimal for a double. */
#include "wire/soap_value.h"

#include <endian.h>
#include <math.h>
#include <nettle/base64.h>

#include "base/status.h"

enum { LONGEST_SPACED_TOKEN = 64 };

static bool read_digits(const char *text, uint64_t *result)
{
    uint64_t number = 0;
    for (const char *at = text; *at; at++)
        if (*at < '0' || *at > '9' || __builtin_mul_overflow(number, 10, &number) ||
            __builtin_add_overflow(number, *at - '0', &number))
            return false;
    *result = number;
    return *text;
}

static bool read_integer(const char *text, int64_t *result)
{
    bool is_negative = *text == '-';
    uint64_t magnitude;
    if (!read_digits(text + (is_negative || *text == '+'), &magnitude) || magnitude > (uint64_t)INT64_MAX + is_negative)
        return false;
    *result = (int64_t)(is_negative ? -magnitude : magnitude);
    return true;
}

/* gSOAP reads in the C locale, and takes INF and NaN in any case; its NaN has the sign bit set. */
static bool read_real(struct soap *soap, const char *text, double *result)
{
    if (strpbrk(text, "xX(") || soap_s2double(soap, text, result))
        return false;
    if (isnan(*result))
        *result = NAN;
    return true;
}

static bool read_bool(const char *text, bool *result)
{
    *result = !strcmp(text, "true") || !strcmp(text, "1");
    return *result || !strcmp(text, "false") || !strcmp(text, "0");
}

static bool read_enum(const struct type *type, const char *text, unsigned *result)
{
    for (unsigned i = 0; i < type->count; i++) {
        if (!strcmp(text, type->values[i])) {
            *result = i;
            return true;
        }
    }
    return false;
}

/* `out` has room for BASE64_DECODE_LENGTH(word.size) bytes. Nettle takes a call for each digit, so it gets only what
 * follows the first group of four that has anything but digits: padding, space or a mistake. */
static bool read_base64(hy_bytes word, uint8_t *out, size_t *size)
{
    struct base64_decode_ctx decoder;
    base64_decode_init(&decoder);
    const signed char *values = decoder.table;
    const uint8_t *at = word.data, *end = at + word.size;
    size_t done = 0, rest = 0;
    for (; end - at >= 4 && (values[at[0]] | values[at[1]] | values[at[2]] | values[at[3]]) >= 0; at += 4) {
        int bits = values[at[0]] << 18 | values[at[1]] << 12 | values[at[2]] << 6 | values[at[3]];
        out[done++] = (uint8_t)(bits >> 16);
        out[done++] = (uint8_t)(bits >> 8);
        out[done++] = (uint8_t)bits;
    }
    if (!base64_decode_update(&decoder, &rest, out + done, (size_t)(end - at), (const char *)at) ||
        !base64_decode_final(&decoder))
        return false;
    *size = done + rest;
    return true;
}

static bool read_token(hy_bytes word, uint64_t *result)
{
    uint8_t bytes[BASE64_DECODE_LENGTH(LONGEST_SPACED_TOKEN)];
    size_t size;
    if (word.size > LONGEST_SPACED_TOKEN || !read_base64(word, bytes, &size) || size != sizeof *result)
        return false;
    memcpy(result, bytes, size);
    *result = be64toh(*result);
    return true;
}

static hy_status read_bytes(struct pool *pool, const struct field *field, const char *element, hy_bytes word,
                            void *item)
{
    if (!word.size)
        return HY_OK;
    uint8_t *data = pool_new(pool, BASE64_DECODE_LENGTH(word.size));
    size_t size;
    if (!data)
        return fail_out_of_memory();
    if (!read_base64(word, data, &size))
        return fail(field_exception(field), "<%s> is not valid base64", element);
    memcpy(item, &(hy_bytes){data, size}, sizeof(hy_bytes));
    return HY_OK;
}

hy_status soap_value_read(struct soap_reader *reader, const struct field *field, const char *element, hy_bytes word,
                          void *item)
{
    const char *text = word.data, *expected;
    switch (field->kind) {
    case KIND_BYTES:
        return read_bytes(reader->pool, field, element, word, item);
    case KIND_BOOL:
        expected = read_bool(text, item) ? NULL : "true or false";
        break;
    case KIND_NUMBER:
        expected = read_digits(text + (*text == '+'), item) ? NULL : "an unsigned integer of 64 bits";
        break;
    case KIND_INTEGER:
        expected = read_integer(text, item) ? NULL : "an integer of 64 bits";
        break;
    case KIND_REAL:
        expected = read_real(reader->codec->soap, text, item) ? NULL : "a number";
        break;
    case KIND_HANDLE:
        expected = read_digits(text, item) ? NULL : "a handle";
        break;
    case KIND_TOKEN:
        expected = read_token(word, item) ? NULL : "the base64 of 8 bytes";
        break;
    default:
        if (read_enum(field->type, text, item))
            return HY_OK;
        return fail(field_exception(field), "<%s> is '%.80s', which is not a valid %s", element, text,
                    field->type->name);
    }
    return expected ? fail(field_exception(field), "<%s> is '%.80s', which is not %s", element, text, expected) : HY_OK;
}
