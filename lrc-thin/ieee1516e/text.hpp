// Between the API's wide strings and the UTF-8 of libhalyard.
#pragma once

#include <string>

namespace halyard
{

// Joins UTF-16 surrogate pairs. Throws std::invalid_argument, with the place and the value, for a NUL, a lone surrogate
// or a value beyond Unicode.
std::string to_utf8(const std::wstring &wide);

// For messages: what to_utf8 refuses becomes U+FFFD.
std::string to_utf8_loosely(const std::wstring &wide);
// As to_utf8, but a path that was widened byte by byte, as by std::wstring(begin, end), gets its bytes back. Only a
// signed char shows that: it gives negative numbers, which are no characters.
std::string to_path(const std::wstring &wide);

// A byte that is not UTF-8 becomes U+FFFD.
std::wstring to_wide(const std::string &text);

} // namespace halyard
