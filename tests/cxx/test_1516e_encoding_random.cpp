// Random nested types, encoded by the data elements of the 1516e API and by the C writer.
#include "halyard.h"
#include "tests/cxx/elements.hpp"

enum Kind { OCTET, INTEGER16, INTEGER32, FLOAT64, ASCII, UNICODE, OPAQUE, RECORD, FIXED, VARIABLE, VARIANT, KINDS };

// An array has one member. `count` is a fixed array's length.
struct Type {
    Kind kind;
    size_t count, boundary;
    std::vector<Type> members;
};

static uint64_t state;

static int draw(size_t limit)
{
    state = state * 6364136223846793005 + 1442695040888963407;
    return static_cast<int>((state >> 33) % limit);
}

static Type random_type(int depth)
{
    static const size_t least_boundaries[KINDS] = {1, 2, 4, 8, 4, 4, 4, 1, 1, 4, 1};
    Type type;
    type.kind = static_cast<Kind>(depth && draw(4) ? RECORD + draw(KINDS - RECORD) : draw(RECORD));
    type.count = 1 + draw(3);
    type.boundary = least_boundaries[type.kind];
    size_t members = type.kind < RECORD ? 0 : type.kind == FIXED || type.kind == VARIABLE ? 1 : type.count;
    while (type.members.size() < members) {
        type.members.push_back(random_type(depth - 1));
        type.boundary = std::max(type.boundary, type.members.back().boundary);
    }
    return type;
}

// Each of these makes a random value, and writes it too.
static Element random_value(const Type &type, hy_writer *writer);

static Element random_basic(Kind kind, hy_writer *writer)
{
    int number = draw(INT32_MAX);
    size_t skipped = number % 4;
    switch (kind) {
    case OCTET:
        hy_write_octet(writer, static_cast<uint8_t>(number));
        return HLAoctet(static_cast<Octet>(number)).clone();
    case INTEGER16:
        hy_write_int16_le(writer, static_cast<int16_t>(number));
        return HLAinteger16LE(static_cast<Integer16>(number)).clone();
    case INTEGER32:
        hy_write_int32_be(writer, number);
        return HLAinteger32BE(number).clone();
    case FLOAT64:
        hy_write_float64_be(writer, number / 3.0);
        return HLAfloat64BE(number / 3.0).clone();
    case ASCII:
        hy_write_ascii_string(writer, &"abc"[skipped]);
        return HLAASCIIstring(&"abc"[skipped]).clone();
    case UNICODE:
        hy_write_unicode_string(writer, &"abc\U0001F6A2"[skipped]);
        return HLAunicodeString(&L"abc\U0001F6A2"[skipped]).clone();
    default:
        hy_write_opaque(writer, "xyz", skipped);
        return HLAopaqueData("xyz", skipped).clone();
    }
}

static Element unwritten_value(const Type &type)
{
    hy_writer unused = {};
    Element element = random_value(type, &unused);
    hy_writer_free(&unused);
    return element;
}

static Element random_record(const Type &type, hy_writer *writer)
{
    HLAfixedRecord record;
    hy_write_record(writer, type.boundary);
    for (const Type &field : type.members)
        record.appendElement(*random_value(field, writer));
    return record.clone();
}

static Element random_fixed_array(const Type &type, hy_writer *writer)
{
    HLAfixedArray array(*unwritten_value(type.members[0]), type.count);
    hy_write_fixed_array(writer, type.boundary);
    for (size_t i = 0; i < type.count; i++)
        array.set(i, *random_value(type.members[0], writer));
    return array.clone();
}

static Element random_variable_array(const Type &type, hy_writer *writer)
{
    HLAvariableArray array(*unwritten_value(type.members[0]));
    hy_write_variable_array(writer, type.members[0].boundary);
    for (int left = draw(4); left > 0; left--)
        array.addElement(*random_value(type.members[0], writer));
    return array.clone();
}

// One discriminant has no alternative.
static Element random_variant(const Type &type, hy_writer *writer)
{
    HLAvariantRecord variant{HLAoctet()};
    size_t chosen = draw(type.count + 1);
    hy_write_variant(writer, type.boundary);
    hy_write_octet(writer, static_cast<uint8_t>(chosen));
    for (size_t i = 0; i < type.count; i++) {
        Element alternative = i == chosen ? random_value(type.members[i], writer) : unwritten_value(type.members[i]);
        variant.addVariant(HLAoctet(static_cast<Octet>(i)), *alternative);
    }
    variant.setDiscriminant(HLAoctet(static_cast<Octet>(chosen)));
    return variant.clone();
}

static Element random_value(const Type &type, hy_writer *writer)
{
    static const auto composites = {random_record, random_fixed_array, random_variable_array, random_variant};
    if (type.kind < RECORD)
        return random_basic(type.kind, writer);
    Element element = composites.begin()[type.kind - RECORD](type, writer);
    hy_write_end(writer);
    return element;
}

// A value with one byte changed is either refused or decoded in full.
static void check_damaged(DataElement &element, hy_bytes whole)
{
    const Octet *first = static_cast<const Octet *>(whole.data);
    Octets damaged(first, first + whole.size);
    damaged[draw(whole.size)] = static_cast<Octet>(draw(2) ? draw(4) : draw(256));
    try {
        size_t end = element.decodeFrom(damaged, 0);
        assert_int_equal(end, element.encode().size());
    } catch (const EncoderException &refusal) {
        check_message(refusal.what(), L"cannot decode", __FILE__, __LINE__);
    }
}

static void elements_and_the_c_writer_agree(void **)
{
    for (uint64_t seed = 1; seed <= 500; seed++) {
        state = seed;
        Type type = random_type(4);
        hy_writer writer = {};
        hy_bytes written;
        Element element = random_value(type, &writer), other = unwritten_value(type);
        assert_int_equal(hy_writer_finish(&writer, &written), HY_OK);
        assert_int_equal(element->getOctetBoundary(), type.boundary);
        check(*element, *other, {written.data, written.size});
        for (int round = 0; round < 10; round++)
            check_damaged(*other, written);
        hy_writer_free(&writer);
    }
}

int main()
{
    const CMUnitTest tests[] = {cmocka_unit_test(elements_and_the_c_writer_agree)};
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
