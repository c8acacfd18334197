/* The encoders, against bytes worked out by hand from the standard's rules. PAD marks each byte of padding. */
#include <stdlib.h>

#include "base/memory.h"
#include "tests/unit/expect.h"

#define PAD 0
#define BYTES(...) ((hy_bytes){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})
#define COUNT(count) 0, 0, 0, count
#define FLOAT64(first, second) first, second, 0, 0, 0, 0, 0, 0

/* A sample is one function that writes its values or, if there is no writer, reads and compares them. */
struct pass {
    hy_writer *writer;
    hy_reader reader;
    bool differs;
};
typedef void sample(struct pass *pass);

#define VALUE(kind, value)                               \
    (pass->writer ? hy_write_##kind(pass->writer, value) \
                  : (void)(pass->differs |= hy_read_##kind(&pass->reader) != (value)))
#define BEGIN(kind, boundary) \
    (pass->writer ? hy_write_##kind(pass->writer, boundary) : hy_read_##kind(&pass->reader, boundary))
#define END() (pass->writer ? hy_write_end(pass->writer) : hy_read_end(&pass->reader))
#define STRING(kind, text) pass_string(pass, hy_write_##kind##_string, hy_read_##kind##_string, text)

static void pass_array(struct pass *pass, size_t element_boundary, size_t count)
{
    if (pass->writer)
        hy_write_variable_array(pass->writer, element_boundary);
    else
        pass->differs |= hy_read_variable_array(&pass->reader, element_boundary) != count;
}

static void pass_string(struct pass *pass, void (*write)(hy_writer *, const char *),
                        size_t (*read)(hy_reader *, char *, size_t), const char *text)
{
    char found[32];
    if (pass->writer)
        write(pass->writer, text);
    else
        pass->differs |= read(&pass->reader, found, sizeof found) != strlen(text) || strcmp(found, text) != 0;
}

static void pass_opaque(struct pass *pass, hy_bytes bytes)
{
    if (pass->writer) {
        hy_write_opaque(pass->writer, bytes.data, bytes.size);
        return;
    }
    hy_bytes found = hy_read_opaque(&pass->reader);
    pass->differs |= found.size != bytes.size || (bytes.size && memcmp(found.data, bytes.data, bytes.size) != 0);
}

static void pass_time(struct pass *pass, hy_time time)
{
    if (pass->writer) {
        hy_write_time(pass->writer, time);
        return;
    }
    hy_time found = hy_read_time(&pass->reader, time.type);
    pass->differs |= found.is_set != time.is_set || found.type != time.type || found.as.integer64 != time.as.integer64;
}

/* The copy is unaligned and ends where its allocation does, so that a sanitizer sees any read beyond. */
static hy_status read_copy(sample *values, const void *data, size_t size, bool *differs)
{
    uint8_t *copy = malloc(size + 1);
    expect(copy, "out of memory");
    memcpy(copy + 1, data, size);
    struct pass pass = {.reader = hy_reader_of(copy + 1, size)};
    values(&pass);
    hy_status status = hy_reader_finish(&pass.reader);
    free(copy);
    *differs = pass.differs;
    return status;
}

/* Damage to any byte is noticed, unless that byte is padding. Returns how many are. */
static size_t count_ignored_bytes(sample *values, hy_bytes bytes)
{
    uint8_t damaged[256];
    size_t ignored = 0;
    assert_in_range(bytes.size, 1, sizeof damaged);
    for (size_t i = 0; i < bytes.size; i++) {
        bool differs;
        memcpy(damaged, bytes.data, bytes.size);
        damaged[i] ^= 0xff;
        ignored += !read_copy(values, damaged, bytes.size, &differs) && !differs;
    }
    return ignored;
}

static void assert_encoding(sample *values, size_t padding, hy_bytes expected)
{
    hy_writer writer = {0};
    hy_bytes bytes = {0};
    values(&(struct pass){&writer});
    assert_ok(hy_writer_finish(&writer, &bytes));
    assert_int_equal(bytes.size, expected.size);
    assert_memory_equal(bytes.data, expected.data, expected.size);
    hy_writer_free(&writer);

    bool differs;
    assert_ok(read_copy(values, expected.data, expected.size, &differs));
    assert_false(differs);
    for (size_t size = 0; size < expected.size; size++)
        assert_fails(read_copy(values, expected.data, size, &differs), HY_COULD_NOT_DECODE, "cut short");
    assert_int_equal(count_ignored_bytes(values, expected), padding);
}

static void big_endian(struct pass *pass)
{
    VALUE(int64_be, -2);
    VALUE(uint64_be, 0x8102030405060708);
    VALUE(float64_be, -2.5);
    VALUE(int32_be, INT32_MIN);
    VALUE(uint32_be, 0x81020304);
    VALUE(float32_be, 1.5F);
    VALUE(int16_be, -2);
    VALUE(uint16_be, 0x8102);
    VALUE(octet_pair_be, 0x0102);
    VALUE(octet, 0xfe);
}

static void little_endian(struct pass *pass)
{
    VALUE(int64_le, -2);
    VALUE(uint64_le, 0x8102030405060708);
    VALUE(float64_le, -2.5);
    VALUE(int32_le, INT32_MIN);
    VALUE(uint32_le, 0x81020304);
    VALUE(float32_le, 1.5F);
    VALUE(int16_le, -2);
    VALUE(uint16_le, 0x8102);
    VALUE(octet_pair_le, 0x0102);
}

TEST(basic_types_come_in_both_byte_orders)
{
    assert_encoding(big_endian, 0,
                    BYTES(255, 255, 255, 255, 255, 255, 255, 254, 0x81, 2, 3, 4, 5, 6, 7, 8, FLOAT64(0xc0, 4), 0x80, 0,
                          0, 0, 0x81, 2, 3, 4, 0x3f, 0xc0, 0, 0, 255, 254, 0x81, 2, 1, 2, 0xfe));
    assert_encoding(little_endian, 0,
                    BYTES(254, 255, 255, 255, 255, 255, 255, 255, 8, 7, 6, 5, 4, 3, 2, 0x81, 0, 0, 0, 0, 0, 0, 4, 0xc0,
                          0, 0, 0, 0x80, 4, 3, 2, 0x81, 0, 0, 0xc0, 0x3f, 254, 255, 2, 0x81, 2, 1));
}

static void texts(struct pass *pass)
{
    BEGIN(record, 4);
    VALUE(ascii_char, 'a');
    VALUE(unicode_char, 0x20ac);
    STRING(ascii, "Tug");
    STRING(unicode, "A\u00e9\u20ac\U0001f6a2");
    STRING(unicode, "");
    VALUE(boolean, true);
    VALUE(boolean, false);
    END();
}

static void extreme_characters(struct pass *pass)
{
    STRING(unicode, "\x01\x7f\xc2\x80\xdf\xbf\xe0\xa0\x80\xef\xbf\xbf\xf0\x90\x80\x80\xf4\x8f\xbf\xbf");
}

TEST(unicode_strings_count_utf16_units)
{
    assert_encoding(texts, 4,
                    BYTES('a', PAD, 0x20, 0xac, COUNT(3), 'T', 'u', 'g', PAD, COUNT(5), 0, 'A', 0, 0xe9, 0x20, 0xac,
                          0xd8, 0x3d, 0xde, 0xa2, PAD, PAD, COUNT(0), 0, 0, 0, 1, 0, 0, 0, 0));
    assert_encoding(
        extreme_characters, 0,
        BYTES(COUNT(10), 0, 1, 0, 0x7f, 0, 0x80, 7, 0xff, 8, 0, 0xff, 0xff, 0xd8, 0, 0xdc, 0, 0xdb, 0xff, 0xdf, 0xff));
}

static void byte_arrays(struct pass *pass)
{
    BEGIN(record, 4);
    pass_opaque(pass, BYTES(9));
    VALUE(handle, 0x0102030405060708);
    pass_time(pass, hy_float64(1));
    pass_time(pass, hy_integer64(258));
    pass_time(pass, HY_NO_TIME);
    pass_opaque(pass, HY_NO_TAG);
    END();
}

TEST(handles_and_times_are_arrays_of_bytes)
{
    assert_encoding(byte_arrays, 3,
                    BYTES(COUNT(1), 9, PAD, PAD, PAD, COUNT(8), 1, 2, 3, 4, 5, 6, 7, 8, COUNT(8), FLOAT64(0x3f, 0xf0),
                          COUNT(8), 0, 0, 0, 0, 0, 0, 1, 2, COUNT(0), COUNT(0)));
}

static void nested_records(struct pass *pass)
{
    BEGIN(record, 8);
    VALUE(octet, 1);
    BEGIN(record, 8);
    VALUE(octet, 2);
    VALUE(float64_be, 1.0);
    VALUE(octet, 3);
    END();
    VALUE(octet, 4);
    END();
}

static void array_of_records(struct pass *pass)
{
    BEGIN(fixed_array, 4);
    for (uint8_t i = 1; i <= 2; i++) {
        BEGIN(record, 4);
        VALUE(int32_be, i);
        VALUE(octet, i);
        END();
    }
    END();
}

TEST(a_record_starts_on_its_boundary_and_ends_without_padding)
{
    assert_encoding(
        nested_records, 14,
        BYTES(1, PAD, PAD, PAD, PAD, PAD, PAD, PAD, 2, PAD, PAD, PAD, PAD, PAD, PAD, PAD, FLOAT64(0x3f, 0xf0), 3, 4));
    assert_encoding(array_of_records, 3, BYTES(0, 0, 0, 1, 1, PAD, PAD, PAD, 0, 0, 0, 2, 2));
}

static void arrays_of_doubles(struct pass *pass)
{
    pass_array(pass, 8, 3);
    pass_array(pass, 8, 0);
    END();
    pass_array(pass, 8, 2);
    VALUE(float64_be, 1.0);
    VALUE(float64_be, 2.0);
    END();
    pass_array(pass, 8, 0);
    END();
    END();
}

static void array_of_shorts_in_a_record(struct pass *pass)
{
    BEGIN(record, 4);
    VALUE(octet, 1);
    pass_array(pass, 2, 1);
    VALUE(int16_be, 2);
    END();
    VALUE(octet, 3);
    END();
}

TEST(a_variable_array_has_the_greater_boundary_of_its_count_and_its_elements)
{
    assert_encoding(arrays_of_doubles, 12,
                    BYTES(COUNT(3), PAD, PAD, PAD, PAD, COUNT(0), PAD, PAD, PAD, PAD, COUNT(2), PAD, PAD, PAD, PAD,
                          FLOAT64(0x3f, 0xf0), FLOAT64(0x40, 0), COUNT(0)));
    assert_encoding(array_of_shorts_in_a_record, 3, BYTES(1, PAD, PAD, PAD, COUNT(1), 0, 2, 3));
}

/* The RPR FOM's SpatialVariantStruct for an entity at rest: a location, whether it is frozen, and an orientation. */
static void static_spatial(struct pass *pass)
{
    BEGIN(variant, 8);
    VALUE(octet, 1);
    BEGIN(record, 8);
    BEGIN(record, 8);
    VALUE(float64_be, 1.0);
    VALUE(float64_be, 2.0);
    VALUE(float64_be, -2.5);
    END();
    VALUE(octet, 1);
    BEGIN(record, 4);
    VALUE(float32_be, 1.5F);
    VALUE(float32_be, 2.0F);
    VALUE(float32_be, -2.0F);
    END();
    END();
    END();
}

/* Of a type with an alternative that holds a double. The first has no alternative, and the second a small one. */
static void variants(struct pass *pass)
{
    BEGIN(record, 8);
    BEGIN(variant, 8);
    VALUE(int16_be, 1);
    END();
    VALUE(octet, 7);
    BEGIN(variant, 8);
    VALUE(int16_be, 2);
    VALUE(octet, 8);
    END();
    VALUE(octet, 9);
    END();
}

static void wide_discriminant(struct pass *pass)
{
    BEGIN(variant, 4);
    VALUE(int32_be, 1);
    VALUE(octet, 2);
    END();
}

TEST(an_alternative_lies_on_the_greatest_boundary_of_them_all)
{
    assert_encoding(static_spatial, 10,
                    BYTES(1, PAD, PAD, PAD, PAD, PAD, PAD, PAD, FLOAT64(0x3f, 0xf0), FLOAT64(0x40, 0), FLOAT64(0xc0, 4),
                          1, PAD, PAD, PAD, 0x3f, 0xc0, 0, 0, 0x40, 0, 0, 0, 0xc0, 0, 0, 0));
    assert_encoding(variants, 11, BYTES(0, 1, 7, PAD, PAD, PAD, PAD, PAD, 0, 2, PAD, PAD, PAD, PAD, PAD, PAD, 8, 9));
    assert_encoding(wide_discriminant, 0, BYTES(0, 0, 0, 1, 2));
}

TEST(composites_nest_to_any_depth)
{
    enum { DEPTH = 100000 };
    hy_writer writer = {0};
    hy_bytes bytes = {0};
    for (int i = 0; i < DEPTH; i++)
        hy_write_variable_array(&writer, 4);
    for (int i = 0; i < DEPTH; i++)
        hy_write_end(&writer);
    assert_ok(hy_writer_finish(&writer, &bytes));

    hy_reader reader = hy_reader_of(bytes.data, bytes.size);
    for (int i = 1; i <= DEPTH; i++)
        assert_int_equal(hy_read_variable_array(&reader, 4), i < DEPTH);
    for (int i = 0; i < DEPTH; i++)
        hy_read_end(&reader);
    assert_ok(hy_reader_finish(&reader));
    hy_writer_free(&writer);
}

static hy_reader reader_of(hy_bytes bytes)
{
    return hy_reader_of(bytes.data, bytes.size);
}

/* `calls` use `reader`. */
#define assert_unreadable(bytes, calls, words)                               \
    do {                                                                     \
        hy_reader reader = reader_of(bytes);                                 \
        calls;                                                               \
        assert_fails(hy_reader_finish(&reader), HY_COULD_NOT_DECODE, words); \
    } while (0)

TEST(hostile_data_is_explained)
{
    assert_unreadable(BYTES(0x7f, 255, 255, 255, 1), assert_int_equal(hy_read_variable_array(&reader, 1), 0),
                      "at byte 4: the data is cut short: a count");
    assert_unreadable(BYTES(255, 255, 255, 255, 1), assert_int_equal(hy_read_opaque(&reader).size, 0), "negative");
    assert_unreadable(BYTES(1), assert_null(hy_read_octets(&reader, SIZE_MAX).data), "cut short");
    assert_unreadable(BYTES(0, 0, 0, 2), hy_read_boolean(&reader), "neither 0 nor 1");
    assert_unreadable(BYTES(COUNT(4), 0, 0, 0, 1), hy_read_handle(&reader), "8 bytes");
    assert_unreadable(BYTES(COUNT(1), 1), hy_read_time(&reader, HY_FLOAT64_TIME), "8 bytes");
    assert_unreadable(BYTES(COUNT(1), 0xe9), hy_read_ascii_string(&reader, NULL, 0), "not ASCII");
    assert_unreadable(BYTES(0xd8, 0), hy_read_unicode_char(&reader), "surrogate");
    assert_unreadable(BYTES(COUNT(1), 0xd8, 0, 0xdc, 0), hy_read_unicode_string(&reader, NULL, 0), "half of");
    assert_unreadable(BYTES(COUNT(2), 0xdc, 0, 0xdc, 0), hy_read_unicode_string(&reader, NULL, 0), "half of");
    assert_unreadable(BYTES(COUNT(2), 0xd8, 0, 0xd8, 0), hy_read_unicode_string(&reader, NULL, 0), "half of");
    assert_unreadable(hy_tag(NULL, 4), hy_read_int32_be(&reader), "NULL");
    assert_unreadable(BYTES(1, 2, 3), (hy_read_int32_be(&reader), assert_int_equal(hy_read_octet(&reader), 0)),
                      "at byte 0");
}

TEST(only_the_padding_of_a_composite_may_be_left_over)
{
    bool differs;
    assert_ok(read_copy(wide_discriminant, (uint8_t[]){0, 0, 0, 1, 2, PAD, PAD, PAD}, 8, &differs));
    assert_unreadable(BYTES(COUNT(1), 2, 0, 0, 1), hy_read_opaque(&reader), "goes on");
    assert_unreadable(BYTES(COUNT(0), 0, 0, 0, 0), hy_read_opaque(&reader), "goes on");
    assert_unreadable(BYTES(FLOAT64(0x3f, 0xf0)), hy_read_float32_be(&reader), "at byte 4: the data goes on");
}

TEST(a_string_is_measured_or_must_fit)
{
    hy_bytes euro = BYTES(COUNT(2), 0, '1', 0x20, 0xac);
    hy_reader first = reader_of(euro), second = first;
    char text[5];
    assert_int_equal(hy_read_unicode_string(&first, NULL, 0), 4);
    assert_int_equal(hy_read_unicode_string(&second, text, 5), 4);
    assert_string_equal(text, "1\u20ac");
    assert_unreadable(euro, hy_read_unicode_string(&reader, text, 0), "too long");
    assert_string_equal(text, "1\u20ac");
    assert_unreadable(euro, hy_read_unicode_string(&reader, text, 4), "too long");
    assert_string_equal(text, "");
}

/* `calls` use `writer`, which must be as good as new after a reset. */
#define assert_unwritable(calls, words) \
    do {                                \
        hy_writer writer = {0};         \
        calls;                          \
        assert_spoilt(&writer, words);  \
    } while (0)

static void assert_spoilt(hy_writer *writer, const char *words)
{
    hy_bytes bytes = {0};
    hy_write_octet(writer, 1);
    assert_fails(hy_writer_finish(writer, &bytes), HY_RTI_INTERNAL_ERROR, words);
    assert_null(bytes.data);
    hy_writer_reset(writer);
    hy_write_opaque(writer, "a", 1);
    assert_ok(hy_writer_finish(writer, &bytes));
    assert_int_equal(bytes.size, 5);
    assert_memory_equal(bytes.data, "\0\0\0\1a", 5);
    hy_writer_free(writer);
}

TEST(what_cannot_be_encoded_is_explained)
{
    static const char *const malformed[] = {"\x80",         "\xe9t\xe9",    "\xe2\x82",         "\xc0\x80",
                                            "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xf8\x88\x80\x80\x80"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        assert_unwritable(hy_write_unicode_string(&writer, malformed[i]), "not UTF-8");
    assert_unwritable(hy_write_ascii_string(&writer, "caf\u00e9"), "at byte 7: a character is not ASCII");
    assert_unwritable(hy_write_unicode_char(&writer, 0x10000), "at most U+FFFF");
    assert_unwritable(hy_write_unicode_char(&writer, 0xdfff), "surrogate");
    assert_unwritable(hy_write_unicode_string(&writer, NULL), "NULL");
    assert_unwritable(hy_write_opaque(&writer, NULL, 1), "NULL");
    assert_unwritable(hy_write_opaque(&writer, "", (size_t)INT32_MAX + 1), "at most 2147483647");
}

TEST(a_mistake_in_the_structure_is_explained)
{
    assert_unwritable(hy_write_record(&writer, 3), "1, 2, 4 or 8");
    assert_unwritable(hy_write_variable_array(&writer, 0), "1, 2, 4 or 8");
    assert_unwritable((hy_write_record(&writer, 4), hy_write_float64_be(&writer, 1)), "greater boundary");
    assert_unwritable((hy_write_record(&writer, 2), hy_write_ascii_string(&writer, "")), "greater boundary");
    assert_unwritable((hy_write_variant(&writer, 4), hy_write_record(&writer, 4)), "discriminant");
    assert_unwritable((hy_write_variant(&writer, 4), hy_write_end(&writer)), "no discriminant");
    assert_unwritable(hy_write_variable_array(&writer, 1), "not been ended");
    assert_unwritable(hy_write_end(&writer), "no composite");
    assert_unreadable(BYTES(COUNT(0)), hy_read_variable_array(&reader, 1), "not been ended");
    assert_unreadable(BYTES(COUNT(0)), (hy_read_record(&reader, 2), hy_read_boolean(&reader)), "greater boundary");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(basic_types_come_in_both_byte_orders),
        cmocka_unit_test(unicode_strings_count_utf16_units),
        cmocka_unit_test(handles_and_times_are_arrays_of_bytes),
        cmocka_unit_test(a_record_starts_on_its_boundary_and_ends_without_padding),
        cmocka_unit_test(a_variable_array_has_the_greater_boundary_of_its_count_and_its_elements),
        cmocka_unit_test(an_alternative_lies_on_the_greatest_boundary_of_them_all),
        cmocka_unit_test(composites_nest_to_any_depth),
        cmocka_unit_test(hostile_data_is_explained),
        cmocka_unit_test(only_the_padding_of_a_composite_may_be_left_over),
        cmocka_unit_test(a_string_is_measured_or_must_fit),
        cmocka_unit_test(what_cannot_be_encoded_is_explained),
        cmocka_unit_test(a_mistake_in_the_structure_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
