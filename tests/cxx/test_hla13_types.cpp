// HLA 1.3: what needs no RTI, which is exceptions, sets, time and the headers themselves.
#include <cfloat>
#include <cmath>
#include <sstream>

#include "tests/cxx/hla13_cast.hpp"

STORY_FROM_SCRATCH(an_exception_owns_its_reason)
{
#define CHECK_NAME(Name) assert_string_equal(RTI::Name("")._name, #Name);
    HALYARD_HLA13_EXCEPTIONS(CHECK_NAME)
    char reason[] = "too late";
    RTI::SaveInProgress original(7, reason), assigned(8), copy(original);
    reason[0] = 'x';
    assert_string_equal(assigned._reason, "");
    assigned = copy;
    assert_int_equal(assigned._serial, 7);
    assert_ptr_not_equal(assigned._reason, copy._reason);
    std::ostringstream text;
    const RTI::SaveInProgress bare(nullptr);
    text << assigned << ", " << &bare;
    assert_string_equal(text.str().c_str(), "SaveInProgress: too late, SaveInProgress");
}

template <class Set> static void check_handles(Set *made)
{
    std::unique_ptr<Set> set(made);
    for (RTI::Handle handle : {7, 3, 7, 5})
        set->add(handle);
    set->remove(3);
    assert_int_equal(set->size(), 2);
    assert_int_equal(set->getHandle(1), 5);
    assert_true(set->isMember(7) && !set->isMember(3));
    assert_throws(set->getHandle(2), ArrayIndexOutOfBounds, "no index 2");
    set->empty();
    assert_int_equal(set->size(), 0);
}

template <class Set> static void check_pairs(Set &set, Set &other)
{
    char buffer[8] = "-------";
    RTI::ULong index = 1;
    unsigned long length = 0;
    set.add(2, "a\0b", 3);
    set.add(3, nullptr, 0);
    set.add(1, "new", 3);
    assert_int_equal(set.size(), 3);
    assert_string_equal(set.getValuePointer(0, length), "new");
    other.moveFrom(set, index);
    other.remove(9);
    other.getValue(0, buffer, length);
    assert_memory_equal(buffer, "a\0b-", 4);
    assert_int_equal(length, 3);
    assert_int_equal(other.getHandle(0), 2);
    assert_int_equal(set.getValueLength(2), 0);
    assert_throws(set.getValueLength(3), ArrayIndexOutOfBounds, "no index 3");
    assert_throws(set.remove(9), ArrayIndexOutOfBounds, "9");
    assert_throws(set.add(4, nullptr, 1), ValueLengthExceeded, "NULL");
    set.empty();
    assert_false(set.valid(set.start()));
}

STORY_FROM_SCRATCH(sets_hold_each_handle_once)
{
    check_handles(RTI::AttributeHandleSetFactory::create(0));
    check_handles(RTI::FederateHandleSetFactory::create(-1));
    assert_true(attributes().isEmpty() && !attributes(1).isEmpty());
    assert_throws(attributes(1).remove(2), AttributeNotDefined, "2");
    check_pairs(values(1, "old"), values(9, ""));
    check_pairs(parameters(1, "old"), parameters(9, ""));
    assert_throws(values(1, "").getOrderType(0), InvalidHandleValuePairSetContext, "callback");
    assert_throws(parameters(1, "").getTransportType(), InvalidHandleValuePairSetContext, "callback");
}

#define assert_time(time, value) assert_true(RTIfedTime(time).getTime() == (value))

// The operand is a time, and then a double.
template <class Operand> static void check_operators(const Operand &two)
{
    RTIfedTime time(6);
    assert_true(time > two && time >= two && time != two && !(time < two) && !(time <= two) && !(time == two));
    assert_time(time + two, 8);
    assert_time(time - two, 4);
    assert_time(time * two, 12);
    assert_time(time / two, 3);
    assert_time(time += two, 8);
    assert_time(time *= two, 16);
    assert_time(time -= two, 14);
    assert_time(time /= two, 7);
    assert_time(time = two, 2);
    assert_true(time == two && time <= two && time >= two && !(time != two) && !(time < two) && !(time > two));
}

STORY_FROM_SCRATCH(time_is_a_double)
{
    RTIfedTime two(2), time, copy(two);
    check_operators<RTI::FedTime>(two);
    check_operators(2.0);
    assert_time(6.0 + two, 8);
    assert_time(6.0 - two, 4);
    assert_time(6.0 * two, 12);
    assert_time(6.0 / two, 3);
    assert_true(time.isZero() && !two.isZero());
    time.setEpsilon();
    assert_true(time.isEpsilon() && two + time > two);
    time.setPositiveInfinity();
    assert_true(time.isPositiveInfinity() && RTIfedTime(DBL_MAX).isPositiveInfinity() && !two.isPositiveInfinity());
    assert_true((time + two).isPositiveInfinity());
    assert_throws(time - time, InvalidFederationTime, "not a number");
    time.setZero();
    assert_time(copy = time, 0);

    char bytes[32];
    time = 2.5;
    assert_int_equal(time.encodedLength(), 8);
    time.encode(bytes);
    assert_memory_equal(bytes, "\x40\x04\0\0\0\0\0\0", 8);
    std::unique_ptr<RTI::FedTime> decoded(RTI::FedTimeFactory::decode(bytes)), zero(RTI::FedTimeFactory::makeZero());
    assert_time(*decoded, 2.5);
    assert_true(zero->isZero());
    time = 0.1 + 0.2;
    time.getPrintableString(bytes);
    assert_string_equal(bytes, "0.30000000000000004");
    assert_int_equal(time.getPrintableLength(), sizeof "0.30000000000000004");
}

STORY_FROM_SCRATCH(the_headers_compile_in_every_edition)
{
    outcome result = fixture_run("for compiler in g++ $(command -v clang++); do for edition in 98 11 17 20; do "
                                 "$compiler -std=c++$edition -Wall -Wextra -pedantic -fsyntax-only -Iinclude/hla13 "
                                 "tests/cxx/hla13_dialects.cpp; done; done");
    assert_string_equal(result.text, "");
}
