// The numbers inside the time classes: their limits, checked arithmetic, text and encoding. They are those of
// hla/time.h, and an encoded one is its 64 bits, most significant first.
#pragma once

#include <endian.h>

#include <cfloat>
#include <climits>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <cwchar>
#include <limits>
#include <string>

#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAinteger64Time.h>

namespace halyard
{

struct Float64Axis {
    using Number = double;
    using Time = rti1516e::HLAfloat64Time;
    using Interval = rti1516e::HLAfloat64Interval;

    static const wchar_t *name()
    {
        return L"HLAfloat64Time";
    }
    static double epsilon()
    {
        return std::numeric_limits<double>::denorm_min();
    }
    // By its bits, since a program linked with -ffast-math finds epsilon equal to 0.
    static bool is_epsilon(double interval)
    {
        uint64_t bits;
        std::memcpy(&bits, &interval, sizeof bits);
        return bits == 1;
    }
    static double last()
    {
        return INFINITY;
    }
    // A federate that does not ask the factory writes DBL_MAX for the end of time.
    static bool is_last(double time)
    {
        return time >= DBL_MAX;
    }

    // These two are false if the result does not fit. Rounding would swallow an epsilon, so it is a step instead.
    static bool add(double left, double right, double &sum)
    {
        sum = is_epsilon(std::fabs(right)) ? std::nextafter(left, std::copysign(last(), right)) : left + right;
        return std::isfinite(sum) || std::isinf(left) || std::isinf(right);
    }
    static bool subtract(double left, double right, double &difference)
    {
        return add(left, -right, difference);
    }

    // With as many digits as it takes to read the same number back.
    static std::wstring text(double number)
    {
        wchar_t digits[32];
        std::swprintf(digits, sizeof digits / sizeof *digits, L"%.15g", number);
        if (std::wcstod(digits, nullptr) != number)
            std::swprintf(digits, sizeof digits / sizeof *digits, L"%.17g", number);
        return digits;
    }
};

struct Integer64Axis {
    using Number = rti1516e::Integer64;
    using Time = rti1516e::HLAinteger64Time;
    using Interval = rti1516e::HLAinteger64Interval;

    static const wchar_t *name()
    {
        return L"HLAinteger64Time";
    }
    static Number epsilon()
    {
        return 1;
    }
    static bool is_epsilon(Number interval)
    {
        return interval == epsilon();
    }
    static Number last()
    {
        return LLONG_MAX;
    }
    static bool is_last(Number time)
    {
        return time == last();
    }
    static bool add(Number left, Number right, Number &sum)
    {
        return !__builtin_add_overflow(left, right, &sum);
    }
    static bool subtract(Number left, Number right, Number &difference)
    {
        return !__builtin_sub_overflow(left, right, &difference);
    }
    static std::wstring text(Number number)
    {
        return std::to_wstring(number);
    }
};

enum class Operator : wchar_t { plus = L'+', minus = L'-' };

template <class Axis, class Number> Number number_compute(Number left, Operator sign, Number right)
{
    Number result;
    bool fits = sign == Operator::plus ? Axis::add(left, right, result) : Axis::subtract(left, right, result);
    if (fits && result >= 0)
        return result;
    std::wstring sentence = Axis::text(left);
    sentence.append({L' ', static_cast<wchar_t>(sign), L' '}).append(Axis::text(right));
    sentence.append(!fits        ? L" is beyond the range of "
                    : result < 0 ? L" is before the start of "
                                 : L" has no value in ");
    throw rti1516e::IllegalTimeArithmetic(sentence.append(Axis::name()));
}

constexpr size_t NUMBER_SIZE = sizeof(uint64_t);

inline std::wstring number_size_problem(const void *bytes, size_t size)
{
    return std::wstring(L"an encoded time or interval has 8 bytes, but the buffer ")
        .append(bytes || !size ? L"has " + std::to_wstring(size) : L"is a null pointer");
}

inline size_t number_encode(const void *number, void *bytes, size_t capacity)
{
    if (!bytes || capacity < NUMBER_SIZE)
        throw rti1516e::CouldNotEncode(number_size_problem(bytes, capacity));
    uint64_t bits;
    std::memcpy(&bits, number, sizeof bits);
    bits = htobe64(bits);
    std::memcpy(bytes, &bits, sizeof bits);
    return NUMBER_SIZE;
}

// `size` may be from NUMBER_SIZE up to `most`.
inline void number_decode(const void *bytes, size_t size, size_t most, void *number)
{
    if (!bytes || size < NUMBER_SIZE || size > most)
        throw rti1516e::CouldNotDecode(number_size_problem(bytes, size));
    uint64_t bits;
    std::memcpy(&bits, bytes, sizeof bits);
    bits = be64toh(bits);
    std::memcpy(number, &bits, sizeof bits);
}

} // namespace halyard
