// The data elements of the 1516e API, against bytes worked out from the standard's rules.
#include <climits>
#include <cstring>

#include "tests/cxx/elements.hpp"

static int integer(const DataElement &element)
{
    return dynamic_cast<const HLAinteger32BE &>(element).get();
}

// The value is not the type's zero.
template <class Class, class Value> static void check_basic(Value value, unsigned boundary, const char *hex)
{
    Class blank, element(value);
    assert_true(blank.get() == Value() && Class(static_cast<Value *>(nullptr)).get() == Value());
    assert_true(element.getOctetBoundary() == boundary && element.hash() != blank.hash());
    check(element, blank, bytes(hex));
    assert_true(blank.operator Value() == value);

    Value first = Value(), second = Value();
    Class external(&first);
    external = element;
    Class copy(external);
    assert_true(first == value);
    external.set(Value());
    assert_true(first == Value() && copy.get() == value);
    assert_bad(L"null pointer", external.setDataPointer(nullptr));
    external.setDataPointer(&second);
    external = value;
    assert_true(first == Value() && second == value);
}

static void basic_elements_have_the_standard_bytes(void **)
{
    check_basic<HLAoctet, Octet>('\xfe', 1, "fe");
    check_basic<HLAbyte, Octet>('\x80', 1, "80");
    check_basic<HLAboolean>(true, 4, "00000001");
    check_basic<HLAoctetPairBE>(OctetPair(1, '\xfe'), 2, "01fe");
    check_basic<HLAoctetPairLE>(OctetPair(1, '\xfe'), 2, "fe01");
    check_basic<HLAinteger16BE, Integer16>(-2, 2, "fffe");
    check_basic<HLAinteger16LE, Integer16>(-2, 2, "feff");
    check_basic<HLAinteger32BE>(0x01020384, 4, "01020384");
    check_basic<HLAinteger32LE>(0x01020384, 4, "84030201");
    check_basic<HLAinteger64BE>(LLONG_MIN + 0x0102, 8, "8000000000000102");
    check_basic<HLAinteger64LE>(LLONG_MIN + 0x0102, 8, "0201000000000080");
    check_basic<HLAfloat32BE>(-1.5F, 4, "bfc00000");
    check_basic<HLAfloat32LE>(-1.5F, 4, "0000c0bf");
    check_basic<HLAfloat64BE>(0.1, 8, "3fb999999999999a");
    check_basic<HLAfloat64LE>(0.1, 8, "9a9999999999b93f");
    check_basic<HLAASCIIchar>('A', 1, "41");
    check_basic<HLAASCIIstring>(std::string("a\0b", 3), 4, "00000003 61 00 62");
    check_basic<HLAunicodeChar>(L'\u20ac', 2, "20ac");
    check_basic<HLAunicodeString>(std::wstring(L"\xe9\0\U0001F6A2", 3), 4, "00000004 00e9 0000 d83d dea2");
}

static void strings_keep_every_character(void **)
{
    std::wstring all;
    for (wchar_t code = 0; code <= 0x10ffff; code++)
        if (code < 0xd800 || code > 0xdfff)
            all += code;
    HLAunicodeString decoded;
    decoded.decode(HLAunicodeString(all).encode());
    assert_true(decoded.get() == all);
    check(HLAunicodeString(std::wstring{0xd83d, 0xdea2}), 4, "00000002 d83d dea2");
    check(HLAunicodeString(), 4, "00000000");
}

static void bad_values_are_refused(void **)
{
    assert_bad(L"0xE9: it is not ASCII", HLAASCIIchar('\xe9').encode());
    assert_bad(L"0xE9: it is not ASCII", HLAASCIIstring("caf\xe9").encode());
    assert_bad(L"U+1F6A2", HLAunicodeChar(L'\U0001F6A2').encode());
    assert_bad(L"U+D800", HLAunicodeChar(wchar_t(0xd800)).encode());
    for (wchar_t code : {0xd83d, 0xdea2, 0x110000, -1})
        assert_bad(L"index 1 of a string", HLAunicodeString(std::wstring{L'a', code}).encode());

    HLAunicodeString kept(L"kept");
    assert_bad(L"HLAunicodeString at byte 0: a string holds half", kept.decode(bytes("00000002 d83d 0041")));
    assert_true(kept.get() == L"kept");
    assert_bad(L"is a surrogate", HLAunicodeChar().decode(bytes("dc00")));
    assert_bad(L"not ASCII", HLAASCIIstring().decode(bytes("00000001 80")));
    assert_bad(L"neither 0 nor 1", HLAboolean().decode(bytes("00000002")));
}

static void counts_are_not_trusted(void **)
{
    HLAASCIIstring ascii;
    HLAunicodeString unicode;
    HLAopaqueData opaque;
    HLAvariableArray array{HLAinteger32BE()}, hollow{HLAfixedRecord()};
    for (DataElement *element : std::initializer_list<DataElement *>{&ascii, &unicode, &opaque, &array}) {
        assert_bad(L"greater than the number of bytes left", element->decode(bytes("7fffffff 00000000")));
        assert_bad(L"a count is negative", element->decode(bytes("ffffffff 00000000")));
    }
    assert_int_equal(array.size(), 0);
    assert_bad(L"its elements have no bytes", hollow.decode(bytes("00000002 0000")));
    assert_bad(L"the most is 2147483647", HLAfixedArray(HLAoctet(), SIZE_MAX));
}

static void opaque_data_is_its_own_or_the_callers(void **)
{
    HLAopaqueData own("abc", 3), blank;
    check(own, blank, bytes("00000003 616263"));
    check(HLAopaqueData(nullptr, 0), 4, "00000000");
    own.set(own.get() + 1, 2);
    assert_true(own.dataLength() == 2 && own.bufferLength() == 2 && !std::memcmp(own, "bc", 2));
    assert_bad(L"null pointer", own.set(nullptr, 1));

    Octet storage[] = "wxyz", *memory = storage, *nowhere = nullptr;
    HLAopaqueData external(&memory, 4, 1), copy(external);
    assert_true(external.get() == storage && external.bufferLength() == 4 && external.dataLength() == 1);
    storage[0] = 'A';
    check(external, 4, "00000001 41");
    check(copy, 4, "00000001 77");
    external.decode(own.encode());
    assert_bad(L"room for 4 bytes cannot hold 5", external.decode(bytes("00000005 0102030405")));
    assert_bad(L"room for 4 bytes cannot hold 5", external.set("12345", 5));
    assert_string_equal(storage, "bcyz");

    assert_bad(L"null pointer", own.setDataPointer(nullptr, 4, 0));
    assert_bad(L"null pointer", HLAopaqueData(&nowhere, 4, 0));
    assert_bad(L"size 0", own.setDataPointer(&memory, 0, 0));
    assert_bad(L"cannot hold 5", own.setDataPointer(&memory, 4, 5));
    own.setDataPointer(&memory, 4, 0);
    own.set("1234", 4);
    assert_string_equal(storage, "1234");
}

template <class... Fields> static HLAfixedRecord record(const Fields &...fields)
{
    HLAfixedRecord result;
    for (const DataElement *field : std::initializer_list<const DataElement *>{&fields...})
        result.appendElement(*field);
    return result;
}

static HLAvariableArray list(const DataElement &element, size_t count)
{
    HLAvariableArray result(element);
    while (result.size() < count)
        result.addElement(element);
    return result;
}

static void padding_comes_only_before_a_member(void **)
{
    const HLAoctet octet(7);
    const HLAinteger16BE half(0x0102);
    const HLAfloat64BE real(1);
    check(record(octet, HLAboolean(true), real), 8, "07...... 00000001 3ff0000000000000");
    check(record(real, octet), 8, "3ff0000000000000 07");
    check(record(octet, record(half, HLAinteger32BE(3), octet), half), 4, "07...... 0102.... 00000003 07.. 0102");
    check(record(HLAASCIIstring("a"), half), 4, "00000001 61.. 0102");
    check(HLAfixedArray(record(HLAinteger32BE(3), octet), 2), 4, "00000003 07...... 00000003 07");
    check(record(octet, HLAfixedArray(real, 0), octet), 8, "07.............. 07");
    check(list(octet, 3), 4, "00000003 070707");
    check(list(real, 1), 8, "00000001 ........ 3ff0000000000000");
    check(record(octet, list(real, 0), octet), 8, "07.............. 00000000 07");
    check(list(list(half, 1), 2), 4, "00000002 00000001 0102.... 00000001 0102");
    check(list(list(real, 0), 2), 8, "00000002 ........ 00000000 ........ 00000000");

    HLAvariantRecord variant(octet);
    variant.addVariant(HLAoctet(1), real);
    check(variant, 8, "01.............. 3ff0000000000000");
    variant.addVariant(HLAoctet(2), half);
    check(record(octet, variant, octet), 8, "07.............. 02.............. 0102 07");
    variant.setDiscriminant(HLAoctet(3));
    check(list(variant, 2), 8, "00000002 ........ 03.............. 03");
    HLAvariantRecord wide{HLAinteger32BE()};
    wide.addVariant(HLAinteger32BE(1), octet);
    check(wide, 4, "00000001 07");
}

// The composite holds two HLAinteger32BE.
template <class Composite> static void check_members(Composite &composite)
{
    Integer32 variable = 5;
    HLAinteger32BE external(&variable);
    composite.set(0, external);
    composite.set(0, composite[0]);
    composite.setElementPointer(0, const_cast<DataElement *>(&composite[0]));
    composite.setElementPointer(1, &external);
    Composite copy(composite);
    composite.set(1, HLAinteger32BE(6));
    assert_true(integer(composite[0]) == 5 && &composite.get(1) == &external && variable == 6 && integer(copy[1]) == 5);
    composite.decode(copy.encode());
    assert_true(variable == 5 && composite.size() == 2);

    HLAinteger32LE wrong;
    assert_bad(L"no index 2 in a composite of size 2", composite.get(2));
    assert_bad(L"no index 2", composite[2]);
    assert_bad(L"no index 2", composite.set(2, external));
    assert_bad(L"no index 2", composite.setElementPointer(2, &external));
    assert_bad(L"HLAinteger32LE is given in the place of rti1516e::HLAinteger32BE", composite.set(0, wrong));
    assert_bad(L"wrong type", composite.setElementPointer(0, &wrong));
    assert_bad(L"null pointer", composite.setElementPointer(0, nullptr));
    assert_same(composite.encode(), copy.encode());
}

static void members_are_clones_or_the_callers(void **)
{
    const HLAinteger32BE zero;
    HLAfixedRecord fields = record(zero, zero);
    HLAfixedArray fixed(zero, 2);
    HLAvariableArray variable = list(zero, 2);
    check_members(fields);
    check_members(fixed);
    check_members(variable);
    assert_bad(L"null pointer", fields.appendElementPointer(nullptr));
    assert_bad(L"null pointer", variable.addElementPointer(nullptr));
    assert_bad(L"wrong type", variable.addElement(HLAoctet()));
    assert_bad(L"wrong type", variable.addElementPointer(&fixed));
}

static void decoding_resizes_a_variable_array(void **)
{
    HLAinteger32BE first;
    HLAvariableArray array(first);
    array.addElementPointer(&first);
    array.decode(bytes("00000003 00000007 00000008 00000009"));
    assert_true(array.size() == 3 && first.get() == 7 && integer(array[2]) == 9);
    array.decode(bytes("00000000"));
    assert_int_equal(array.size(), 0);
    array.decode(bytes("00000001 00000004"));
    assert_true(first.get() == 7 && integer(array[0]) == 4);
}

static HLAvariantRecord choice(const DataElement &discriminant, const DataElement &alternative)
{
    HLAvariantRecord result(discriminant);
    result.addVariant(discriminant, alternative);
    return result;
}

static void a_variant_follows_its_discriminant(void **)
{
    const HLAoctet one(1), two(2), unknown(0x2a);
    HLAinteger32BE external(2), other(4);
    HLAvariantRecord variant = choice(one, HLAinteger32BE(1));
    const auto &discriminant = dynamic_cast<const HLAoctet &>(variant.getDiscriminant());
    variant.addVariantPointer(two, &external);
    assert_true(discriminant.get() == 2 && &variant.getVariant() == &external);
    variant.setVariant(one, HLAinteger32BE(3));
    assert_true(discriminant.get() == 1 && integer(variant.getVariant()) == 3);
    variant.setVariant(two, HLAinteger32BE(5));
    assert_int_equal(external.get(), 5);
    variant.setVariantPointer(one, &other);
    check(variant, 4, "01...... 00000004");
    variant.decode(bytes("02ffffff 00000006"));
    assert_true(discriminant.get() == 2 && external.get() == 6 && other.get() == 4);

    assert_true(variant.isSameTypeAs(one, other) && !variant.isSameTypeAs(one, one));
    assert_bad(L"0x01 of an HLAvariantRecord has an alternative already", variant.addVariant(one, other));
    assert_bad(L"has no alternative", variant.setVariant(unknown, other));
    assert_bad(L"has no alternative", variant.setVariantPointer(unknown, &other));
    assert_bad(L"has no alternative", variant.isSameTypeAs(unknown, other));
    assert_bad(L"wrong type", variant.setVariant(one, one));
    assert_bad(L"wrong type", variant.setDiscriminant(other));
    assert_bad(L"wrong type", variant.addVariant(other, other));
    assert_bad(L"null pointer", variant.addVariantPointer(unknown, nullptr));
    assert_bad(L"null pointer", variant.setVariantPointer(one, nullptr));
    assert_int_equal(discriminant.get(), 2);

    variant.decode(bytes("2a...... 00000009"));
    assert_int_equal(discriminant.get(), 0x2a);
    assert_bad(L"0x2a of an HLAvariantRecord has no alternative", variant.getVariant());
}

static void types_are_compared_by_structure(void **)
{
    const HLAoctet octet(1), two(2);
    const HLAbyte byte(1);
    HLAvariantRecord both = choice(octet, octet);
    both.addVariant(two, octet);
    HLAfixedRecord types =
        record(octet, byte, HLAopaqueData(), record(octet), record(byte), record(octet, octet), HLAfixedArray(octet, 1),
               HLAfixedArray(octet, 2), HLAfixedArray(byte, 1), list(octet, 1), list(byte, 1), choice(octet, octet),
               choice(two, octet), choice(byte, octet), choice(octet, byte), both);
    HLAfixedRecord copies(types);
    for (size_t i = 0; i <= types.size(); i++)
        for (size_t j = 0; j < types.size(); j++)
            assert_int_equal(types.hasElementSameTypeAs(i, copies[j]), i == j);
    assert_bad(L"HLAfixedRecord has other members", types.set(3, types[4]));
    assert_true(list(octet, 0).isSameTypeAs(list(two, 2)));
    assert_true(list(octet, 0).hasPrototypeSameTypeAs(two) && !list(octet, 0).hasPrototypeSameTypeAs(byte));
    assert_true(HLAfixedArray(octet, 0).hasPrototypeSameTypeAs(two));
    assert_true(both.hasMatchingDiscriminantTypeAs(two) && !both.hasMatchingDiscriminantTypeAs(byte));
}

// Classes as federates write them.

#if __cplusplus < 201703L
#pragma GCC diagnostic ignored "-Wdeprecated"
#define MAY_REFUSE throw(EncoderException)
#else
#define MAY_REFUSE
#endif

// Text that ends with a zero byte. It claims a boundary of 0, and `overrun` more bytes than it decodes.
struct Terminated : DataElement {
    std::string text;
    size_t overrun = 0;

    Element clone() const override
    {
        return Element(new Terminated(*this));
    }
    VariableLengthData encode() const MAY_REFUSE override
    {
        return {text.c_str(), text.size() + 1};
    }
    void encode(VariableLengthData &data) const MAY_REFUSE override
    {
        data = encode();
    }
    void encodeInto(Octets &buffer) const MAY_REFUSE override
    {
        buffer.insert(buffer.end(), text.c_str(), text.c_str() + text.size() + 1);
    }
    void decode(const VariableLengthData &) MAY_REFUSE override
    {
        throw EncoderException(L"only as a member");
    }
    size_t decodeFrom(const Octets &buffer, size_t index) MAY_REFUSE override
    {
        for (text.clear(); index < buffer.size(); text += buffer[index++])
            if (!buffer[index])
                return index + 1 + overrun;
        throw EncoderException(L"the text is cut short");
    }
    size_t getEncodedLength() const MAY_REFUSE override
    {
        return text.size() + 1;
    }
    unsigned int getOctetBoundary() const override
    {
        return 0;
    }
};

// It has no clone of its own.
struct Colour : HLAinteger32BE {
    explicit Colour(int value) : HLAinteger32BE(value)
    {
    }
};

struct Buoy : HLAfixedRecord {
    Terminated name;
    Colour colour{0};

    Buoy(const std::string &text, int value)
    {
        name.text = text;
        colour.set(value);
        appendElementPointer(&name);
        appendElementPointer(&colour);
    }
    Element clone() const override
    {
        return Element(new Buoy(name.text, colour.get()));
    }
};

// An array that is followed by a marker.
struct Marked : HLAvariableArray {
    using HLAvariableArray::HLAvariableArray;

    void encodeInto(Octets &buffer) const RTI_THROW((EncoderException)) override
    {
        HLAvariableArray::encodeInto(buffer);
        buffer.push_back('!');
    }
    size_t decodeFrom(const Octets &buffer, size_t index) RTI_THROW((EncoderException)) override
    {
        return HLAASCIIchar().decodeFrom(buffer, HLAvariableArray::decodeFrom(buffer, index));
    }
};

static void a_federates_classes_nest_with_ours(void **)
{
    HLAvariableArray buoys(Buoy("", 0));
    buoys.decode(bytes("00000002 4100.... 00000001 42434400 00000002"));
    const Buoy &second = dynamic_cast<const Buoy &>(buoys[1]);
    assert_true(second.name.text == "BCD" && second.colour.get() == 2);
    check(choice(Colour(3), buoys), 4, "00000003 00000002 4100.... 00000001 42434400 00000002");
    assert_false(second.name.isSameTypeAs(second.colour));

    Marked colours(Colour(0));
    colours.addElement(Colour(5));
    assert_same(colours.encode(), bytes("00000001 00000005 21"));
    assert_bad(L"HLAASCIIchar at byte 4", colours.decode(bytes("00000000")));

    Buoy liar("", 0);
    liar.name.overrun = 100;
    assert_bad(L"Terminated at byte 0 of 2: its decodeFrom returns 102", liar.decode(bytes("4100")));
}

int main()
{
    const CMUnitTest tests[] = {
        cmocka_unit_test(basic_elements_have_the_standard_bytes),
        cmocka_unit_test(strings_keep_every_character),
        cmocka_unit_test(bad_values_are_refused),
        cmocka_unit_test(counts_are_not_trusted),
        cmocka_unit_test(opaque_data_is_its_own_or_the_callers),
        cmocka_unit_test(padding_comes_only_before_a_member),
        cmocka_unit_test(members_are_clones_or_the_callers),
        cmocka_unit_test(decoding_resizes_a_variable_array),
        cmocka_unit_test(a_variant_follows_its_discriminant),
        cmocka_unit_test(types_are_compared_by_structure),
        cmocka_unit_test(a_federates_classes_nest_with_ours),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
