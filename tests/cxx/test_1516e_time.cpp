// The time classes of the 1516e API. What holds for both types is a template.
#include <cfloat>
#include <climits>
#include <cmath>
#include <sstream>

#include <RTI/LogicalTime.h>
#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAfloat64TimeFactory.h>
#include <RTI/time/HLAinteger64Time.h>
#include <RTI/time/HLAinteger64TimeFactory.h>

// In C, a function may have the name of a struct.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
extern "C" {
#include "hla/time.h"
}
#pragma GCC diagnostic pop

#include "tests/cxx/refusal.hpp"

using namespace rti1516e;

struct Integer;

struct Real {
    using Time = HLAfloat64Time;
    using Interval = HLAfloat64Interval;
    using Factory = HLAfloat64TimeFactory;
    using Number = double;
    using Other = Integer;
    static const hy_time_type TYPE = HY_FLOAT64_TIME;
    static const uint64_t BITS_OF_258 = 0x4070200000000000;
    static constexpr const wchar_t *NAME = L"HLAfloat64Time";
};

struct Integer {
    using Time = HLAinteger64Time;
    using Interval = HLAinteger64Interval;
    using Factory = HLAinteger64TimeFactory;
    using Number = Integer64;
    using Other = Real;
    static const hy_time_type TYPE = HY_INTEGER64_TIME;
    static const uint64_t BITS_OF_258 = 0x102;
    static constexpr const wchar_t *NAME = L"HLAinteger64Time";
};

static uint64_t bits_of(const VariableLengthData &data)
{
    assert_int_equal(data.size(), 8);
    uint64_t bits = 0;
    for (size_t i = 0; i < 8; i++)
        bits = bits << 8 | static_cast<const uint8_t *>(data.data())[i];
    return bits;
}

template <class Base> static void check_order(const Base &low, const Base &high)
{
    const Base &same = low;
    assert_true(low < high && low <= high && high > low && high >= low);
    assert_false(high < low || high <= low || low > high || low >= high || low == high);
    assert_true(low == same && low <= same && low >= same);
    assert_false(low < same || low > same);
}

template <class Refusal, class Base> static void check_foreign(Base &value, const Base &foreign, const wchar_t *name)
{
    assert_refused(Refusal, name, (void)(value < foreign));
    assert_refused(Refusal, name, (void)(value > foreign));
    assert_refused(Refusal, name, (void)(value == foreign));
    assert_refused(Refusal, name, (void)(value <= foreign));
    assert_refused(Refusal, name, (void)(value >= foreign));
    assert_refused(Refusal, name, value = foreign);
}

// `value` is 258, and `blank` is not.
template <class Base> static void check_encoding(const Base &value, Base &blank, uint64_t bits)
{
    char bytes[9] = "........";
    assert_int_equal(value.encodedLength(), 8);
    assert_int_equal(bits_of(value.encode()), bits);
    assert_refused(CouldNotEncode, L"has 7", value.encode(bytes, 7));
    assert_refused(CouldNotEncode, L"null pointer", value.encode(nullptr, 8));
    assert_string_equal(bytes, "........");
    assert_int_equal(value.encode(bytes, sizeof bytes), 8);
    assert_int_equal(bits_of({bytes, 8}), bits);

    VariableLengthData before = blank.encode();
    for (size_t size = 0; size < 8; size++) {
        assert_refused(CouldNotDecode, L"has 8 bytes", blank.decode(bytes, size));
        assert_refused(CouldNotDecode, L"has 8 bytes", blank.decode({bytes, size}));
    }
    assert_refused(CouldNotDecode, L"has 9", blank.decode({bytes, 9}));
    assert_refused(CouldNotDecode, L"null pointer", blank.decode(nullptr, 8));
    assert_int_equal(bits_of(blank.encode()), bits_of(before));
    blank.decode(bytes, sizeof bytes);
    assert_true(blank == value);
    blank.decode(before);
    assert_int_equal(bits_of(blank.encode()), bits_of(before));

    std::wostringstream stream;
    stream << value;
    assert_true(stream.str() == L"258" && value.toString() == L"258");
}

template <class Kind> static void times_hold_their_number(void **)
{
    using Time = typename Kind::Time;
    Time time, five(5), copy(five), narrowed(static_cast<const LogicalTime &>(five));
    assert_true(time.isInitial() && !time.isFinal() && time.getTime() == 0);
    assert_true(copy.getTime() == 5 && static_cast<typename Kind::Number>(narrowed) == 5 && !five.isInitial());
    assert_true(time.implementationName() == Kind::NAME);
    copy.setTime(7);
    check_order<LogicalTime>(five, copy);
    assert_true((time = copy).getTime() == 7);
    static_cast<LogicalTime &>(time) = five;
    assert_true(time.getTime() == 5);
    time.setFinal();
    assert_true(time.isFinal() && !time.isInitial());
    assert_int_equal(bits_of(time.encode()), time_last(Kind::TYPE));
    time.setInitial();
    assert_true(time.getTime() == 0);
    check_encoding<LogicalTime>(Time(258), five, Kind::BITS_OF_258);
}

template <class Kind> static void intervals_hold_their_number(void **)
{
    using Interval = typename Kind::Interval;
    Interval interval, five(5), copy(five), narrowed(static_cast<const LogicalTimeInterval &>(five));
    assert_true(interval.isZero() && !interval.isEpsilon() && interval.getInterval() == 0);
    assert_true(copy.getInterval() == 5 && static_cast<typename Kind::Number>(narrowed) == 5 && !five.isZero());
    assert_true(interval.implementationName() == Kind::NAME);
    copy.setInterval(7);
    check_order<LogicalTimeInterval>(five, copy);
    assert_true((interval = copy).getInterval() == 7);
    static_cast<LogicalTimeInterval &>(interval) = five;
    assert_true(interval.getInterval() == 5);
    interval.setEpsilon();
    assert_true(interval.isEpsilon() && !interval.isZero());
    assert_int_equal(bits_of(interval.encode()), time_after(0));
    interval.setZero();
    assert_true(interval.getInterval() == 0);
    check_encoding<LogicalTimeInterval>(Interval(258), five, Kind::BITS_OF_258);
}

template <class Kind> static void arithmetic_stays_on_the_axis(void **)
{
    using Time = typename Kind::Time;
    using Interval = typename Kind::Interval;
    Time time(5);
    Interval interval(3), epsilon;
    (time += interval) += interval;
    time -= Interval(1);
    assert_refused(IllegalTimeArithmetic, L"10 - 11 is before the start", time -= Interval(11));
    assert_true(time.getTime() == 10);

    (interval += Interval(4)) -= Interval(1);
    assert_refused(IllegalTimeArithmetic, L"6 - 7 is before the start", interval -= Interval(7));
    assert_refused(IllegalTimeArithmetic, L"4 - 10 is before the start", interval.setToDifference(Time(4), time));
    assert_true(interval.getInterval() == 6);
    interval.setToDifference(time, Time(2));
    assert_true(interval.getInterval() == 8);

    epsilon.setEpsilon();
    uint64_t ten = bits_of(time.encode());
    assert_int_equal(bits_of((time += epsilon).encode()), time_after(ten));
    assert_int_equal(bits_of((time -= epsilon).encode()), ten);
    assert_true((time -= Interval(10)).isInitial());
    assert_refused(IllegalTimeArithmetic, L"before the start", time -= epsilon);
}

template <class Kind> static void the_other_type_is_refused(void **)
{
    typename Kind::Time time(1);
    typename Kind::Interval interval(1);
    const LogicalTime &foreign_time = typename Kind::Other::Time(2);
    const LogicalTimeInterval &foreign_interval = typename Kind::Other::Interval(2);
    const wchar_t *name = Kind::Other::NAME;
    check_foreign<InvalidLogicalTime, LogicalTime>(time, foreign_time, name);
    check_foreign<InvalidLogicalTimeInterval, LogicalTimeInterval>(interval, foreign_interval, name);
    assert_refused(InvalidLogicalTime, name, typename Kind::Time copy(foreign_time));
    assert_refused(InvalidLogicalTimeInterval, name, typename Kind::Interval copy(foreign_interval));
    assert_refused(InvalidLogicalTimeInterval, name, time += foreign_interval);
    assert_refused(InvalidLogicalTimeInterval, name, time -= foreign_interval);
    assert_refused(InvalidLogicalTimeInterval, name, interval += foreign_interval);
    assert_refused(InvalidLogicalTimeInterval, name, interval -= foreign_interval);
    assert_refused(InvalidLogicalTime, name, interval.setToDifference(foreign_time, time));
    assert_refused(InvalidLogicalTime, name, interval.setToDifference(time, foreign_time));
    assert_true(time.getTime() == 1 && interval.getInterval() == 1);
}

template <class Kind> static void factories_make_their_type(void **)
{
    typename Kind::Factory factory;
    const LogicalTime &time = typename Kind::Time(258);
    const LogicalTimeInterval &interval = typename Kind::Interval(258);
    assert_true(factory.getName() == Kind::NAME);
    assert_true(factory.makeInitial()->isInitial() && *factory.makeInitial() < time);
    assert_true(factory.makeFinal()->isFinal() && *factory.makeFinal() > time);
    assert_true(factory.makeZero()->isZero() && *factory.makeZero() < interval);
    assert_true(factory.makeEpsilon()->isEpsilon() && *factory.makeEpsilon() < interval);
    assert_true(time == *factory.makeLogicalTime(258) && interval == *factory.makeLogicalTimeInterval(258));

    char bytes[8];
    time.encode(bytes, sizeof bytes);
    assert_true(time == *factory.decodeLogicalTime(time.encode()) && time == *factory.decodeLogicalTime(bytes, 8));
    assert_true(interval == *factory.decodeLogicalTimeInterval(interval.encode()));
    assert_true(interval == *factory.decodeLogicalTimeInterval(bytes, 8));
    assert_refused(CouldNotDecode, L"has 0", factory.decodeLogicalTime(VariableLengthData()));
    assert_refused(CouldNotDecode, L"has 7", factory.decodeLogicalTime(bytes, 7));
    assert_refused(CouldNotDecode, L"has 0", factory.decodeLogicalTimeInterval(VariableLengthData()));
    assert_refused(CouldNotDecode, L"has 7", factory.decodeLogicalTimeInterval(bytes, 7));
}

static void factories_are_found_by_name(void **)
{
    for (auto make :
         {HLAlogicalTimeFactoryFactory::makeLogicalTimeFactory, LogicalTimeFactoryFactory::makeLogicalTimeFactory}) {
        assert_true(make(L"")->getName() == Real::NAME);
        assert_true(make(HLAfloat64TimeName)->getName() == Real::NAME);
        assert_true(make(HLAinteger64TimeName)->getName() == Integer::NAME);
        assert_null(make(L"hlafloat64time").get());
    }
}

static void integers_do_not_wrap(void **)
{
    HLAinteger64Time time(LLONG_MAX - 1);
    assert_false(time.isFinal());
    assert_refused(IllegalTimeArithmetic, L"9223372036854775806 + 2 is beyond", time += HLAinteger64Interval(2));
    assert_refused(IllegalTimeArithmetic, L"is beyond", time -= HLAinteger64Interval(LLONG_MIN));
    assert_true((time += HLAinteger64Interval(1)).isFinal());
}

static void reals_end_at_infinity(void **)
{
    HLAfloat64Time greatest(DBL_MAX), end(HUGE_VAL);
    assert_true(greatest.isFinal() && !HLAfloat64Time(DBL_MAX / 2).isFinal());
    assert_refused(IllegalTimeArithmetic, L"is beyond", greatest += HLAfloat64Interval(DBL_MAX));
    assert_true((end += HLAfloat64Interval(1)).isFinal());
    assert_refused(IllegalTimeArithmetic, L"inf - inf has no value", HLAfloat64Interval().setToDifference(end, end));
    assert_true(HLAfloat64Time(-0.0).isInitial());
}

static void reals_round_and_print_as_in_the_rti(void **)
{
    for (double start : {0.0, 0.1, 1.0 / 3, 1e300})
        for (double step : {0.0, 0.2, 1e-300, 1e17}) {
            HLAfloat64Time time(start);
            time += HLAfloat64Interval(step);
            logical_time sum = time_add(HY_FLOAT64_TIME, time_from_real(start), time_from_real(step));
            assert_int_equal(bits_of(time.encode()), sum);
            std::wstring text = time.toString();
            assert_string_equal(std::string(text.begin(), text.end()).c_str(), time_text(HY_FLOAT64_TIME, sum).text);
        }
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a template
#define BOTH_KINDS(test) cmocka_unit_test(test<Real>), cmocka_unit_test(test<Integer>)

int main()
{
    const CMUnitTest tests[] = {
        BOTH_KINDS(times_hold_their_number),
        BOTH_KINDS(intervals_hold_their_number),
        BOTH_KINDS(arithmetic_stays_on_the_axis),
        BOTH_KINDS(the_other_type_is_refused),
        BOTH_KINDS(factories_make_their_type),
        cmocka_unit_test(factories_are_found_by_name),
        cmocka_unit_test(integers_do_not_wrap),
        cmocka_unit_test(reals_end_at_infinity),
        cmocka_unit_test(reals_round_and_print_as_in_the_rti),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
