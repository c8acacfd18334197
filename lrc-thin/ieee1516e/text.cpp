#include "lrc-thin/ieee1516e/text.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <stdexcept>

namespace halyard
{

static_assert(sizeof(wchar_t) == 4, "a wchar_t holds any code point");

enum : uint32_t { HIGH_SURROGATES = 0xd800, LOW_SURROGATES = 0xdc00, SURROGATES = 0x400, REPLACEMENT = 0xfffd };

// The least code point that takes 1, 2, 3 and 4 bytes.
static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};

static bool is_character(uint32_t point)
{
    return point <= 0x10ffff && point - HIGH_SURROGATES >= 2 * SURROGATES;
}

static void append_utf8(std::string &text, uint32_t point)
{
    static const uint32_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    int following = (point >= LEAST[1]) + (point >= LEAST[2]) + (point >= LEAST[3]);
    text += char(leads[following] | point >> 6 * following);
    while (following--)
        text += char(0x80 | (point >> 6 * following & 0x3f));
}

[[noreturn]] static void refuse(uint32_t point, size_t index)
{
    char sentence[100];
    std::snprintf(sentence, sizeof sentence, "a string has U+%04X at index %zu, which is %s", point, index,
                  point ? "not a Unicode character" : "a NUL");
    throw std::invalid_argument(sentence);
}

static std::string encode(const std::wstring &wide, bool is_strict)
{
    std::string text;
    for (size_t i = 0; i < wide.size(); i++) {
        uint32_t point = char32_t(wide[i]), high = point - HIGH_SURROGATES,
                 low = char32_t(wide[i + 1]) - LOW_SURROGATES;
        if (high < SURROGATES && low < SURROGATES) {
            point = LEAST[3] + high * SURROGATES + low;
            i++;
        }
        if (point && is_character(point))
            append_utf8(text, point);
        else if (is_strict)
            refuse(point, i);
        else
            append_utf8(text, REPLACEMENT);
    }
    return text;
}

std::string to_utf8(const std::wstring &wide)
{
    return encode(wide, true);
}

std::string to_utf8_loosely(const std::wstring &wide)
{
    return encode(wide, false);
}

std::string to_path(const std::wstring &wide)
{
    auto is_signed_byte = [](int32_t number) { return number && number >= INT8_MIN && number <= INT8_MAX; };
    bool is_bytes = std::all_of(wide.begin(), wide.end(), is_signed_byte);
    return is_bytes ? std::string(wide.begin(), wide.end()) : to_utf8(wide);
}

// Reads the character at `index`, and moves past it. The string's final NUL ends a sequence that is cut short.
static uint32_t read_utf8(const std::string &text, size_t &index)
{
    uint32_t lead = uint8_t(text[index++]);
    if (lead < 0x80)
        return lead;
    if (lead < 0xc0 || lead >= 0xf8)
        return REPLACEMENT;
    int following = 1 + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t point = lead & 0x3f >> following;
    for (int i = 0; i < following; i++) {
        if ((text[index] & 0xc0) != 0x80)
            return REPLACEMENT;
        point = point << 6 | (text[index++] & 0x3f);
    }
    return point >= LEAST[following] && is_character(point) ? point : uint32_t(REPLACEMENT);
}

std::wstring to_wide(const std::string &text)
{
    std::wstring wide;
    wide.reserve(text.size());
    for (size_t index = 0; index < text.size();)
        wide += wchar_t(read_utf8(text, index));
    return wide;
}

} // namespace halyard
