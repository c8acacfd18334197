// cmocka for C++, and a check of the 1516e API's exceptions. Include it last: cmocka's `fail` is a macro.
#pragma once

#include <csetjmp>
#include <cstdarg>
#include <cstddef>
#include <cstdint>
#include <string>

extern "C" {
#include <cmocka.h>
}

inline void check_message(const std::wstring &message, const wchar_t *part, const char *file, int line)
{
    if (message.find(part) != std::wstring::npos)
        return;
    print_error("\"%ls\" lacks \"%ls\"\n", message.c_str(), part);
    _fail(file, line);
}

// The statement throws that exception, with `part` in its message.
#define assert_refused(Exception, part, ...)                            \
    do {                                                                \
        try {                                                           \
            __VA_ARGS__;                                                \
            check_message(L"(no exception)", part, __FILE__, __LINE__); \
        } catch (const Exception &refusal) {                            \
            check_message(refusal.what(), part, __FILE__, __LINE__);    \
        }                                                               \
    } while (0)
