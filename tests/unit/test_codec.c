#include "tests/unit/expect.h"

#include "base/memory.h"
#include "wire/codec.h"
#include "wsdl/messages.h"

#define BYTES(...) ((hy_bytes){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})

static struct pool pool;
static struct buffer encoded;
static uint64_t seed;

/* Of any length in LEB128. */
static uint64_t random_number(void)
{
    uint64_t shift = random_below(&seed, 64);
    return random_bits(&seed) >> shift;
}

static hy_bytes random_bytes(void)
{
    size_t size = random_below(&seed, 16) ? random_below(&seed, 6) : 130;
    uint8_t *data = pool_new(&pool, size);
    for (size_t i = 0; i < size; i++)
        data[i] = (uint8_t)random_bits(&seed);
    return (hy_bytes){size ? data : NULL, size};
}

static struct message random_message(const struct type *type);
static void fill_fields(const struct type *type, char *body);

static const struct type *random_type(unsigned families)
{
    for (;;) {
        const struct type *type = message_types[random_below(&seed, message_type_count)];
        if (type->family & families)
            return type;
    }
}

static void fill_item(const struct field *field, void *item)
{
    static const char *const texts[] = {"", "a", "<b & c>", "tab\tline\n", "Gen\u00e8ve \U0001f6a2"};
    switch (field->kind) {
    case KIND_BOOL:
        *(bool *)item = random_below(&seed, 2);
        break;
    case KIND_TEXT:
        *(const char **)item = texts[random_below(&seed, COUNT_OF(texts))];
        break;
    case KIND_BYTES:
        *(hy_bytes *)item = random_bytes();
        break;
    case KIND_ENUM:
        *(unsigned *)item = (unsigned)random_below(&seed, field->type->count);
        break;
    case KIND_RECORD:
        fill_fields(field->type, item);
        break;
    case KIND_MESSAGE:
        *(struct message *)item = random_message(random_type(field->families));
        break;
    default:
        *(uint64_t *)item = random_number();
    }
}

static void fill_fields(const struct type *type, char *body)
{
    for (size_t i = 0; i < type->count; i++) {
        const struct field *field = &type->fields[i];
        if (field->optional && random_below(&seed, 2))
            continue;
        if (field->flag_offset)
            body[field->flag_offset] = true;
        char *items = body + field->offset;
        size_t count = 1;
        if (field->repeated) {
            count = random_below(&seed, 3);
            items = pool_new(&pool, count * field_item_size(field));
            *(struct list *)(body + field->offset) = (struct list){items, count};
        }
        for (size_t j = 0; j < count; j++)
            fill_item(field, items + j * field_item_size(field));
    }
}

static struct message random_message(const struct type *type)
{
    char *body = pool_new(&pool, type->size);
    fill_fields(type, body);
    return (struct message){type, body};
}

static bool bytes_equal(hy_bytes a, hy_bytes b)
{
    return a.size == b.size && (!a.size || !memcmp(a.data, b.data, a.size));
}

static bool fields_equal(const struct type *type, const char *a, const char *b);

static bool messages_equal(struct message a, struct message b)
{
    return a.type == b.type && (!a.type || fields_equal(a.type, a.body, b.body));
}

static bool items_equal(const struct field *field, const void *a, const void *b)
{
    switch (field->kind) {
    case KIND_TEXT:
        return !strcmp(*(const char *const *)a, *(const char *const *)b);
    case KIND_BYTES:
        return bytes_equal(*(const hy_bytes *)a, *(const hy_bytes *)b);
    case KIND_RECORD:
        return fields_equal(field->type, a, b);
    case KIND_MESSAGE:
        return messages_equal(*(const struct message *)a, *(const struct message *)b);
    default:
        return !memcmp(a, b, field_item_size(field));
    }
}

/* Any field as a list: of one item, or of none if it is absent. */
static struct list items_of(const struct field *field, const char *body)
{
    if (!field_is_present(field, body))
        return (struct list){0};
    return field->repeated ? *(const struct list *)(body + field->offset) : (struct list){body + field->offset, 1};
}

static bool fields_equal(const struct type *type, const char *a, const char *b)
{
    for (size_t i = 0; i < type->count; i++) {
        const struct field *field = &type->fields[i];
        struct list left = items_of(field, a), right = items_of(field, b);
        if (left.count != right.count || field_is_present(field, a) != field_is_present(field, b))
            return false;
        for (size_t j = 0, size = field_item_size(field); j < left.count; j++)
            if (!items_equal(field, (const char *)left.items + j * size, (const char *)right.items + j * size))
                return false;
    }
    return true;
}

/* Valid until the next call. */
static hy_bytes encode(struct message message)
{
    encoded.size = 0;
    assert_ok(message_encode(&encoded, message));
    return buffer_bytes(&encoded);
}

static void assert_decodes(hy_bytes frame, struct message expected)
{
    struct message decoded;
    assert_ok(message_decode(frame, FAMILY_ANY, &pool, &decoded));
    expect(messages_equal(decoded, expected), "%s changed", expected.type ? expected.type->name : "an unknown message");
}

static void assert_malformed(hy_bytes frame, const char *explanation)
{
    struct message decoded;
    assert_fails(message_decode(frame, FAMILY_ANY, &pool, &decoded), HY_RTI_INTERNAL_ERROR, explanation);
}

static void assert_form(struct message message, hy_bytes form)
{
    assert_int_equal(encode(message).size, form.size);
    assert_memory_equal(encoded.data, form.data, form.size);
    assert_decodes(form, message);
}

/* A damaged frame is refused with a reason, or is a message like any other. Returns which. Each has an allocation of
 * its exact size, so that the sanitizer sees a read past the end. */
static bool survives_decoding(uint8_t *frame, size_t size)
{
    struct message decoded = {0};
    status_explain("none");
    hy_status status = message_decode((hy_bytes){frame, size}, FAMILY_ANY, &pool, &decoded);
    if (status) {
        assert_null(decoded.type);
        assert_string_not_equal(status_text(), "none");
    } else {
        assert_decodes(encode(decoded), decoded);
    }
    free(frame);
    return !status;
}

static uint8_t *exact_copy(const void *data, size_t size)
{
    return memcpy(memory_new(size), data, size);
}

static hy_bytes random_frame(const struct type *type)
{
    hy_bytes frame = encode(random_message(type));
    return (hy_bytes){pool_copy(&pool, frame.data, frame.size), frame.size};
}

TEST(every_message_makes_the_round_trip)
{
    seed = 1;
    for (size_t i = 0; i < message_type_count * 20; i++, pool_reset(&pool)) {
        struct message message = random_message(message_types[i % message_type_count]), copy;
        hy_bytes frame = encode(message);
        assert_int_equal(frame_size(frame.data), frame.size);
        assert_ptr_equal(frame_type(frame), message.type);
        assert_decodes(frame, message);
        assert_ok(message_copy(message, &pool, &copy));
        assert_true(messages_equal(copy, message));
    }
}

TEST(every_truncation_fails_cleanly_or_is_an_older_form)
{
    seed = 2;
    for (size_t i = 0; i < message_type_count * 2; i++, pool_reset(&pool)) {
        hy_bytes frame = random_frame(message_types[i % message_type_count]);
        for (size_t size = 0; size < frame.size; size++) {
            assert_false(survives_decoding(exact_copy(frame.data, size), size));
            uint8_t *shorter = exact_copy(frame.data, size);
            for (size_t at = 0; at < FRAME_HEADER && size >= FRAME_HEADER; at++)
                shorter[at] = (uint8_t)((size - FRAME_HEADER) >> 8 * at);
            survives_decoding(shorter, size);
        }
    }
}

TEST(every_mutation_fails_cleanly_or_decodes)
{
    size_t outcomes[2] = {0};
    seed = 3;
    for (size_t i = 0; i < message_type_count * 100; i++, pool_reset(&pool)) {
        hy_bytes frame = random_frame(message_types[i % message_type_count]);
        uint8_t *mutant = exact_copy(frame.data, frame.size);
        for (uint64_t changes = 1 + random_below(&seed, 3); changes; changes--) {
            size_t at = random_below(&seed, frame.size);
            mutant[at] = (uint8_t)random_number();
        }
        outcomes[survives_decoding(mutant, frame.size)]++;
    }
    assert_true(outcomes[false] > message_type_count && outcomes[true] > message_type_count);
}

TEST(the_bytes_are_as_documented)
{
    assert_form(MESSAGE(acknowledge, 300), BYTES(3, 0, 0, 0, 4, 0xac, 2));
    assert_form(MESSAGE(acknowledge, UINT64_MAX),
                BYTES(11, 0, 0, 0, 4, 255, 255, 255, 255, 255, 255, 255, 255, 255, 1));
    assert_form(MESSAGE(hello, 1, PEER_LINK, "ab", 7, 9), BYTES(11, 0, 0, 0, 2, 1, 2, 3, 'a', 'b', 0, 7, 9, 0, 0));
    assert_form(MESSAGE(mirror_membership, 0), BYTES(3, 0, 0, 0, 40, 0, 0));
    assert_form(MESSAGE(mirror_membership, 5, true), BYTES(4, 0, 0, 0, 40, 1, 5, 0));
    assert_form(MESSAGE(wait_for_callbacks, -1, 2.0), BYTES(21, 0, 0, 0, 0x9e, 0x2a, 255, 255, 255, 255, 255, 255, 255,
                                                            255, 255, 1, 128, 128, 128, 128, 128, 128, 128, 128, 0x40));
    assert_form(MESSAGE(open_pipe_response, "p"), BYTES(5, 0, 0, 0, 0xad, 0x2a, 2, 'p', 0));

    struct envelope envelope = {.sender = 1, .serial = 2, .order = HY_TIME_STAMP, .transportation = 3, .tag = {"t", 1}};
    const hy_value values[] = {{5, "xy", 2}, {6}};
    assert_form(MESSAGE(peer_frame, 8, 9, MESSAGE(peer_update, envelope, 4, {values, 2})),
                BYTES(29, 0, 0, 0, 60, 8, 9, 22, 0, 0, 0, 80, 9, 0, 0, 0, 1, 2, 1, 3, 0, 1, 't', 0, 0, 4, 2, 5, 2, 'x',
                      'y', 6, 0));
}

TEST(an_older_writer_may_lack_optional_fields_and_lists)
{
    assert_decodes(BYTES(1, 0, 0, 0, 40), MESSAGE(mirror_membership, 0));
    assert_decodes(BYTES(2, 0, 0, 0, 44, 7), MESSAGE(mirror_owned, .instance = 7));
    assert_decodes(BYTES(14, 0, 0, 0, 100, 1, 8, 0, 0, 0, 2, 3, 0, 0, 0, 6, 0, 7),
                   MESSAGE(time_report, .view = 1, .report = {.node = 2, .outlook = {.floor = 6, .assured = 7}}));
    assert_malformed(BYTES(1, 0, 0, 0, 4), "number is cut short");
}

TEST(a_newer_writer_may_add_fields_and_messages)
{
    assert_decodes(BYTES(4, 0, 0, 0, 4, 7, 99, 99), MESSAGE(acknowledge, 7));
    assert_decodes(BYTES(18, 0, 0, 0, 94, 1, 4, 0, 0, 0, 2, 3, 99, 99, 4, 0, 0, 0, 4, 5, 6, 7),
                   MESSAGE(peer_flushed, 1, {2, 3}, {4, 5, 6, 7}));
    hy_bytes unknown = BYTES(4, 0, 0, 0, 0xff, 0xff, 0x7f, 99);
    assert_null(frame_type(unknown));
    assert_decodes(unknown, (struct message){0});
    assert_decodes(BYTES(11, 0, 0, 0, 60, 8, 9, 4, 0, 0, 0, 0xff, 0xff, 0x7f, 99), MESSAGE(peer_frame, 8, 9));
}

TEST(a_malformed_frame_is_explained)
{
    assert_malformed(BYTES(4, 0, 0, 0, 6, 1, 1, 'a'), "explanation is not valid text");
    assert_malformed(BYTES(5, 0, 0, 0, 6, 1, 2, 0xff, 0), "explanation is not valid text");
    assert_malformed(BYTES(6, 0, 0, 0, 6, 1, 3, 0, 'a', 0), "explanation is not valid text");
    assert_malformed(BYTES(4, 0, 0, 0, 6, 1, 9, 0), "explanation is longer than its message");
    assert_malformed(BYTES(6, 0, 0, 0, 44, 7, 255, 255, 255, 127), "more items than its message has bytes");
    assert_malformed(BYTES(3, 0, 0, 0, 2, 1, 99), "99 is not a valid ChannelKind");
    assert_malformed(BYTES(12, 0, 0, 0, 4, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 0), "too long");
    assert_malformed(BYTES(11, 0, 0, 0, 4, 128, 128, 128, 128, 128, 128, 128, 128, 128, 2), "too long");
    assert_malformed(encode(MESSAGE(peer_frame, 1, 2, MESSAGE(acknowledge, 3))), "acknowledge does not belong here");
}

/* The least that each field can be: nothing optional, and lists of `count` such items. */
static void fill_densely(const struct type *type, char *body, size_t count)
{
    for (size_t i = 0; i < type->count; i++) {
        const struct field *field = &type->fields[i];
        if (field->repeated) {
            char *items = pool_new(&pool, count * field_item_size(field));
            *(struct list *)(body + field->offset) = (struct list){items, count};
        } else if (field->kind == KIND_RECORD) {
            fill_densely(field->type, body + field->offset, count);
        }
    }
}

TEST(the_densest_messages_are_within_the_allowance)
{
    for (size_t i = 0; i < message_type_count; i++, pool_reset(&pool)) {
        const struct type *type = message_types[i];
        struct message message = {type, pool_new(&pool, type->size)}, copy;
        expect(type->size + sizeof message <= DECODED_PER_BYTE * encode(message).size,
               "a list of %s would be too dense", type->name);
        fill_densely(type, (char *)message.body, 1000);
        assert_ok(message_copy(message, &pool, &copy));
    }
}

/* A message whose first list claims an item for each of the zero bytes that follow. */
static void assert_claim_refused(struct message message, size_t bytes_before_count, size_t count)
{
    encode(message);
    encoded.size = bytes_before_count;
    size_t rest = count;
    for (; rest >= 0x80; rest >>= 7)
        buffer_append(&encoded, &(uint8_t){rest | 0x80}, 1);
    buffer_append(&encoded, &(uint8_t){rest}, 1);
    uint8_t *frame = memcpy(memory_new(encoded.size + count), encoded.data, encoded.size);
    for (size_t at = 0; at < FRAME_HEADER; at++)
        frame[at] = (uint8_t)((encoded.size + count - FRAME_HEADER) >> 8 * at);
    assert_fails(message_decode((hy_bytes){frame, frame_size(frame)}, FAMILY_ANY, &pool, &message),
                 HY_RTI_INTERNAL_ERROR, "would take more memory than a frame of this size may");
    free(frame);
}

TEST(a_list_cannot_claim_much_memory)
{
    struct message services = MESSAGE(list_services_response, {0});
    assert_claim_refused(services, encode(services).size - 1, 1000);
    assert_claim_refused(services, encode(services).size - 1, FRAME_LIMIT - 16);
}

/* A bundle shares one frame's allowance, so no fact may need more than its own bytes give. */
TEST(a_bundle_of_the_least_facts_can_be_decoded)
{
    static const max_align_t zeroes[64];
    static struct message bundle[1000];
    for (size_t i = 0; i < message_type_count; i++) {
        struct message least = {message_types[i], zeroes}, decoded;
        if (least.type->family != FAMILY_FACT)
            continue;
        assert_in_range(least.type->size, 1, sizeof zeroes);
        for (size_t k = 0; k < COUNT_OF(bundle); k++)
            bundle[k] = least;
        struct pool memory = {0};
        hy_bytes frame = encode(MESSAGE(notice_state, 1, 1, {bundle, COUNT_OF(bundle)}));
        assert_int_equal(message_decode(frame, FAMILY_STATE, &memory, &decoded), HY_OK);
        pool_free(&memory);
    }
}

TEST(a_failed_encoding_leaves_the_buffer_as_it_was)
{
    size_t size = encode(MESSAGE(acknowledge, 1)).size;
    assert_fails(message_encode(&encoded, MESSAGE(refusal, 1, "bell\a")), HY_RTI_INTERNAL_ERROR, "control character");
    assert_fails(message_encode(&encoded, MESSAGE(hello, 1, 99)), HY_RTI_INTERNAL_ERROR, "99 is not a valid");
    struct envelope envelope = {.tag = {"", FRAME_LIMIT + 1}};
    assert_fails(message_encode(&encoded, MESSAGE(peer_delete, envelope)), HY_RTI_INTERNAL_ERROR, "over the limit");
    assert_int_equal(encoded.size, size);
    assert_decodes(encode(MESSAGE(refusal, 1, NULL)), MESSAGE(refusal, 1, ""));
}

TEST(frames_are_split_by_their_lengths)
{
    hy_bytes frames = BYTES(2, 0, 0, 0, 4, 7, 0, 0, 0, 0, 2, 0, 0, 0, 4), frame;
    assert_ok(frame_next(&frames, &frame));
    assert_decodes(frame, MESSAGE(acknowledge, 7));
    assert_ok(frame_next(&frames, &frame));
    assert_null(frame_type(frame));
    assert_fails(frame_next(&frames, &frame), HY_RTI_INTERNAL_ERROR, "cut short");
    assert_int_equal(frames.size, 5);
}

TEST(a_key_is_the_id_and_the_key_fields)
{
    struct buffer first = {0}, same = {0}, other = {0};
    assert_ok(message_encode_key(&first, MESSAGE(counter_state, "a", 1)));
    assert_ok(message_encode_key(&same, MESSAGE(counter_state, "a", 2)));
    assert_ok(message_encode_key(&other, MESSAGE(counter_state, "b", 1)));
    assert_true(bytes_equal(buffer_bytes(&first), BYTES(0xca, 0x1f, 2, 'a', 0)));
    assert_true(bytes_equal(buffer_bytes(&first), buffer_bytes(&same)));
    assert_false(bytes_equal(buffer_bytes(&first), buffer_bytes(&other)));
    buffer_free(&first);
    buffer_free(&same);
    buffer_free(&other);
}

static unsigned nested_families(const struct type *type)
{
    unsigned families = 0;
    for (size_t i = 0; i < type->count; i++)
        families |=
            type->fields[i].kind == KIND_RECORD ? nested_families(type->fields[i].type) : type->fields[i].families;
    return families;
}

/* The decoder has no limit on depth, and relies on this. */
TEST(no_message_can_hold_itself)
{
    unsigned families = FAMILY_ANY;
    for (int depth = 0; depth < 8; depth++) {
        unsigned inner = 0;
        for (size_t i = 0; i < message_type_count; i++)
            if (message_types[i]->family & families)
                inner |= nested_families(message_types[i]);
        families = inner;
    }
    assert_int_equal(families, 0);
}

TEST(types_and_statuses_are_found_by_name_and_number)
{
    for (size_t i = 0; i < message_type_count; i++) {
        assert_ptr_equal(type_named(message_types[i]->name), message_types[i]);
        assert_ptr_equal(type_with_id(message_types[i]->id), message_types[i]);
    }
    assert_null(type_named("absent"));
    assert_null(type_with_id(0));
    for (hy_status status = 1; status < exception_name_count; status++)
        assert_int_equal(status_named(status_name(status)), status);
    assert_string_equal(status_name(HY_INVALID_LOGICAL_TIME), "InvalidLogicalTime");
    assert_int_equal(status_named("Absent"), HY_RTI_INTERNAL_ERROR);
    assert_int_equal(status_numbered(UINT64_MAX), HY_RTI_INTERNAL_ERROR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_message_makes_the_round_trip),
        cmocka_unit_test(every_truncation_fails_cleanly_or_is_an_older_form),
        cmocka_unit_test(every_mutation_fails_cleanly_or_decodes),
        cmocka_unit_test(the_bytes_are_as_documented),
        cmocka_unit_test(an_older_writer_may_lack_optional_fields_and_lists),
        cmocka_unit_test(a_newer_writer_may_add_fields_and_messages),
        cmocka_unit_test(a_malformed_frame_is_explained),
        cmocka_unit_test(the_densest_messages_are_within_the_allowance),
        cmocka_unit_test(a_list_cannot_claim_much_memory),
        cmocka_unit_test(a_bundle_of_the_least_facts_can_be_decoded),
        cmocka_unit_test(a_failed_encoding_leaves_the_buffer_as_it_was),
        cmocka_unit_test(frames_are_split_by_their_lengths),
        cmocka_unit_test(a_key_is_the_id_and_the_key_fields),
        cmocka_unit_test(no_message_can_hold_itself),
        cmocka_unit_test(types_and_statuses_are_found_by_name_and_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
