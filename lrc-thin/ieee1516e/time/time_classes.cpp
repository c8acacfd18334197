// The two time types, with their intervals and factories. The API makes them six unrelated classes, so macros give each
// its methods, and numbers.hpp does the work.
//
// A time holds any number that it is given. One that is negative or not a number is refused when it reaches the RTI.
#include <ostream>

#include <RTI/time/HLAfloat64TimeFactory.h>
#include <RTI/time/HLAinteger64TimeFactory.h>

#include "lrc-thin/ieee1516e/time/numbers.hpp"

using namespace halyard;

static_assert(sizeof(void *) == NUMBER_SIZE, "a time's number must fill the place of the standard's pointer");

namespace rti1516e
{
namespace
{

std::wstring foreign_type_problem(const wchar_t *expected, const std::wstring &given)
{
    return std::wstring(L"the operand belongs to ").append(given).append(L", not to Halyard's ").append(expected);
}

// `value` as the class that the operation needs.
template <class Class, class Axis, class Refusal, class Base> const Class &narrow(const Base &value)
{
    if (const Class *same = dynamic_cast<const Class *>(&value))
        return *same;
    throw Refusal(foreign_type_problem(Axis::name(), value.implementationName()));
}

template <class Axis> typename Axis::Number number_of(const LogicalTime &time)
{
    return narrow<typename Axis::Time, Axis, InvalidLogicalTime>(time).getTime();
}

template <class Axis> typename Axis::Number number_of(const LogicalTimeInterval &interval)
{
    return narrow<typename Axis::Interval, Axis, InvalidLogicalTimeInterval>(interval).getInterval();
}

template <class Class, class... Encoding> Class *new_decoded(const Encoding &...encoding)
{
    Class value;
    value.decode(encoding...);
    return new Class(value);
}

} // namespace

// A federate's own time class calls these from the methods that its compiler writes.
LogicalTime::~LogicalTime() noexcept = default;
LogicalTimeInterval::~LogicalTimeInterval() noexcept = default;
LogicalTimeFactory::~LogicalTimeFactory() noexcept = default;
LogicalTime &LogicalTime::operator=(const LogicalTime &) = default;
LogicalTimeInterval &LogicalTimeInterval::operator=(const LogicalTimeInterval &) = default;

std::wostream &operator<<(std::wostream &stream, const LogicalTime &time)
{
    return stream << time.toString();
}

std::wostream &operator<<(std::wostream &stream, const LogicalTimeInterval &interval)
{
    return stream << interval.toString();
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and operators

#define DEFINE_COMPARISON(Class, Base, Axis, sign)     \
    bool Class::operator sign(const Base &other) const \
    {                                                  \
        return _number sign number_of<Axis>(other);    \
    }

#define DEFINE_ARITHMETIC(Class, Base, Axis, assignment, sign)                    \
    Base &Class::operator assignment(const LogicalTimeInterval &interval)         \
    {                                                                             \
        _number = number_compute<Axis>(_number, sign, number_of<Axis>(interval)); \
        return *this;                                                             \
    }

// What times and intervals have in common.
#define DEFINE_VALUE(Class, Base, Axis)                                                 \
    Class::Class() : _number(0)                                                         \
    {                                                                                   \
    }                                                                                   \
    Class::Class(const Base &other) : _number(number_of<Axis>(other))                   \
    {                                                                                   \
    }                                                                                   \
    Class::Class(const Class &) = default;                                              \
    Class::~Class() noexcept = default;                                                 \
    Class &Class::operator=(const Class &) = default;                                   \
    Base &Class::operator=(const Base &other)                                           \
    {                                                                                   \
        _number = number_of<Axis>(other);                                               \
        return *this;                                                                   \
    }                                                                                   \
    Class::operator Axis::Number() const                                                \
    {                                                                                   \
        return _number;                                                                 \
    }                                                                                   \
    DEFINE_ARITHMETIC(Class, Base, Axis, +=, Operator::plus)                            \
    DEFINE_ARITHMETIC(Class, Base, Axis, -=, Operator::minus)                           \
    DEFINE_COMPARISON(Class, Base, Axis, >)                                             \
    DEFINE_COMPARISON(Class, Base, Axis, <)                                             \
    DEFINE_COMPARISON(Class, Base, Axis, ==)                                            \
    DEFINE_COMPARISON(Class, Base, Axis, >=)                                            \
    DEFINE_COMPARISON(Class, Base, Axis, <=)                                            \
    VariableLengthData Class::encode() const                                            \
    {                                                                                   \
        char bytes[NUMBER_SIZE];                                                        \
        return VariableLengthData(bytes, number_encode(&_number, bytes, sizeof bytes)); \
    }                                                                                   \
    size_t Class::encode(void *bytes, size_t capacity) const                            \
    {                                                                                   \
        return number_encode(&_number, bytes, capacity);                                \
    }                                                                                   \
    size_t Class::encodedLength() const                                                 \
    {                                                                                   \
        return NUMBER_SIZE;                                                             \
    }                                                                                   \
    void Class::decode(const VariableLengthData &data)                                  \
    {                                                                                   \
        number_decode(data.data(), data.size(), NUMBER_SIZE, &_number);                 \
    }                                                                                   \
    void Class::decode(void *bytes, size_t size)                                        \
    {                                                                                   \
        number_decode(bytes, size, SIZE_MAX, &_number);                                 \
    }                                                                                   \
    std::wstring Class::toString() const                                                \
    {                                                                                   \
        return Axis::text(_number);                                                     \
    }                                                                                   \
    std::wstring Class::implementationName() const                                      \
    {                                                                                   \
        return Axis::name();                                                            \
    }

#define DEFINE_TIME(Class, Axis, Argument)      \
    DEFINE_VALUE(Class, LogicalTime, Axis)      \
    Class::Class(Argument time) : _number(time) \
    {                                           \
    }                                           \
    Axis::Number Class::getTime() const         \
    {                                           \
        return _number;                         \
    }                                           \
    void Class::setTime(Axis::Number time)      \
    {                                           \
        _number = time;                         \
    }                                           \
    void Class::setInitial()                    \
    {                                           \
        _number = 0;                            \
    }                                           \
    bool Class::isInitial() const               \
    {                                           \
        return _number == 0;                    \
    }                                           \
    void Class::setFinal()                      \
    {                                           \
        _number = Axis::last();                 \
    }                                           \
    bool Class::isFinal() const                 \
    {                                           \
        return Axis::is_last(_number);          \
    }

#define DEFINE_INTERVAL(Class, Axis)                                                                       \
    DEFINE_VALUE(Class, LogicalTimeInterval, Axis)                                                         \
    Class::Class(Axis::Number interval) : _number(interval)                                                \
    {                                                                                                      \
    }                                                                                                      \
    Axis::Number Class::getInterval() const                                                                \
    {                                                                                                      \
        return _number;                                                                                    \
    }                                                                                                      \
    void Class::setInterval(Axis::Number interval)                                                         \
    {                                                                                                      \
        _number = interval;                                                                                \
    }                                                                                                      \
    void Class::setZero()                                                                                  \
    {                                                                                                      \
        _number = 0;                                                                                       \
    }                                                                                                      \
    bool Class::isZero() const                                                                             \
    {                                                                                                      \
        return _number == 0;                                                                               \
    }                                                                                                      \
    void Class::setEpsilon()                                                                               \
    {                                                                                                      \
        _number = Axis::epsilon();                                                                         \
    }                                                                                                      \
    bool Class::isEpsilon() const                                                                          \
    {                                                                                                      \
        return Axis::is_epsilon(_number);                                                                  \
    }                                                                                                      \
    void Class::setToDifference(const LogicalTime &later, const LogicalTime &earlier)                      \
    {                                                                                                      \
        _number = number_compute<Axis>(number_of<Axis>(later), Operator::minus, number_of<Axis>(earlier)); \
    }

#define DEFINE_MAKER(Result, signature, object) \
    RTI_UNIQUE_PTR<Result> signature            \
    {                                           \
        return RTI_UNIQUE_PTR<Result>(object);  \
    }

#define DEFINE_FACTORY(Class, Axis)                                                                                    \
    Class::Class() = default;                                                                                          \
    Class::~Class() noexcept = default;                                                                                \
    std::wstring Class::getName() const                                                                                \
    {                                                                                                                  \
        return Axis::name();                                                                                           \
    }                                                                                                                  \
    DEFINE_MAKER(Axis::Time, Class::makeLogicalTime(Axis::Number time), new Axis::Time(time))                          \
    DEFINE_MAKER(LogicalTime, Class::makeInitial(), new Axis::Time)                                                    \
    DEFINE_MAKER(LogicalTime, Class::makeFinal(), new Axis::Time(Axis::last()))                                        \
    DEFINE_MAKER(LogicalTime, Class::decodeLogicalTime(const VariableLengthData &data), new_decoded<Axis::Time>(data)) \
    DEFINE_MAKER(LogicalTime, Class::decodeLogicalTime(void *bytes, size_t size),                                      \
                 new_decoded<Axis::Time>(bytes, size))                                                                 \
    DEFINE_MAKER(Axis::Interval, Class::makeLogicalTimeInterval(Axis::Number interval), new Axis::Interval(interval))  \
    DEFINE_MAKER(LogicalTimeInterval, Class::makeZero(), new Axis::Interval)                                           \
    DEFINE_MAKER(LogicalTimeInterval, Class::makeEpsilon(), new Axis::Interval(Axis::epsilon()))                       \
    DEFINE_MAKER(LogicalTimeInterval, Class::decodeLogicalTimeInterval(const VariableLengthData &data),                \
                 new_decoded<Axis::Interval>(data))                                                                    \
    DEFINE_MAKER(LogicalTimeInterval, Class::decodeLogicalTimeInterval(void *bytes, size_t size),                      \
                 new_decoded<Axis::Interval>(bytes, size))

// NOLINTEND(bugprone-macro-parentheses)

DEFINE_TIME(HLAfloat64Time, Float64Axis, const double &)
DEFINE_INTERVAL(HLAfloat64Interval, Float64Axis)
DEFINE_FACTORY(HLAfloat64TimeFactory, Float64Axis)

DEFINE_TIME(HLAinteger64Time, Integer64Axis, Integer64)
DEFINE_INTERVAL(HLAinteger64Interval, Integer64Axis)
DEFINE_FACTORY(HLAinteger64TimeFactory, Integer64Axis)

RTI_UNIQUE_PTR<LogicalTimeFactory> HLAlogicalTimeFactoryFactory::makeLogicalTimeFactory(const std::wstring &name)
{
    LogicalTimeFactory *factory = nullptr;
    if (name.empty() || name == Float64Axis::name())
        factory = new HLAfloat64TimeFactory;
    else if (name == Integer64Axis::name())
        factory = new HLAinteger64TimeFactory;
    return RTI_UNIQUE_PTR<LogicalTimeFactory>(factory);
}

} // namespace rti1516e
