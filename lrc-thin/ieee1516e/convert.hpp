// Between the API's values and libhalyard's: to_c and List one way, assign and from_c the other. What cannot be
// converted throws (failure.hpp).
#pragma once

#include <RTI/Typedefs.h>
#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAinteger64Time.h>
#include <forward_list>

#include "lrc-thin/ieee1516e/handles.hpp"
#include "lrc-thin/ieee1516e/text.hpp"

namespace halyard
{

using namespace rti1516e;

// ---- To C

struct Text {
    std::string utf8;
    operator const char *() const
    {
        return utf8.c_str();
    }
};

inline Text to_c(const std::wstring &text)
{
    return {to_utf8(text)};
}

inline bool to_c(bool value)
{
    return value;
}

inline hy_bytes to_c(const VariableLengthData &bytes)
{
    return {bytes.data(), bytes.size()};
}

// Resign actions are numbered alike, and libhalyard checks them.
inline hy_resign_action to_c(ResignAction action)
{
    return hy_resign_action(action);
}

// RELIABLE and BEST_EFFORT are the handles that those two have in every federation.
inline hy_transportation to_c(TransportationType transportation)
{
    return hy_transportation(transportation);
}

hy_callback_model to_c(CallbackModel model);
hy_order to_c(OrderType order);
hy_service_group to_c(ServiceGroup group);
hy_time to_c(const LogicalTime &time);
hy_time to_c(const LogicalTimeInterval &interval);

template <class Handle> hy_value to_c(const std::pair<const Handle, VariableLengthData> &value)
{
    return {to_c(value.first), value.second.data(), value.second.size()};
}

// A set of handles or a map of values, as an array. A short one allocates nothing, and no value is copied.
template <class Item> class List
{
  public:
    template <class Collection> explicit List(const Collection &collection) : count(collection.size())
    {
        if (count > FEW)
            many.reset(new Item[count]);
        Item *next = many ? many.get() : few;
        for (const auto &member : collection)
            *next++ = to_c(member);
    }

    const Item *data() const
    {
        return many ? many.get() : few;
    }
    size_t size() const
    {
        return count;
    }

  private:
    enum { FEW = 64 };
    size_t count;
    std::unique_ptr<Item[]> many;
    Item few[FEW];
};

// The lists whose items point to storage of their own.
template <> class List<const char *> : public std::vector<const char *>
{
  public:
    explicit List(const std::set<std::wstring> &names);

  private:
    std::forward_list<std::string> texts;
};

template <> class List<hy_module> : public std::vector<hy_module>
{
  public:
    explicit List(const std::vector<std::wstring> &designators);

  private:
    std::forward_list<std::string> texts;
};

template <> class List<hy_attribute_regions> : public std::vector<hy_attribute_regions>
{
  public:
    explicit List(const AttributeHandleSetRegionHandleSetPairVector &pairs);

  private:
    std::forward_list<List<hy_handle>> handles;
};

// ---- From C

// Numbers, and the enumerations that are numbered alike.
template <class Value, class Number> void assign(Value &value, Number number)
{
    value = Value(number);
}

inline void assign(OrderType &order, hy_order c_order)
{
    order = c_order == HY_TIME_STAMP ? TIMESTAMP : RECEIVE;
}

inline void assign(VariableLengthData &bytes, hy_bytes c_bytes)
{
    bytes.setData(c_bytes.data, c_bytes.size);
}

void assign(std::wstring &text, const char *c_text);
// These two keep the type of the object, which must be the federation's.
void assign(LogicalTime &time, hy_time c_time);
void assign(LogicalTimeInterval &interval, hy_time c_interval);

void assign(FederationExecutionInformationVector &list, const hy_federation *const *federations, size_t count);
void assign(FederateHandleSaveStatusPairVector &list, const hy_save_progress *federates, size_t count);
void assign(FederateRestoreStatusVector &list, const hy_restore_progress *federates, size_t count);

template <class Member, class Item> void assign(std::set<Member> &set, const Item *items, size_t count)
{
    set.clear();
    for (size_t i = 0; i < count; i++) {
        Member member;
        assign(member, items[i]);
        set.insert(member);
    }
}

template <class Value, class... Parts> Value from_c(Parts... parts)
{
    Value value;
    assign(value, parts...);
    return value;
}

// A time of either type, for as long as a callback runs.
class Stamp
{
  public:
    explicit Stamp(hy_time time)
        : is_float64(time.type == HY_FLOAT64_TIME), float64(is_float64 ? time.as.float64 : 0),
          integer64(is_float64 ? 0 : time.as.integer64)
    {
    }

    operator const LogicalTime &() const
    {
        if (is_float64)
            return float64;
        return integer64;
    }

  private:
    bool is_float64;
    HLAfloat64Time float64;
    HLAinteger64Time integer64;
};

// The name of a type of time, and back. An empty name is HLAfloat64Time.
const char *time_name(hy_time_type type);
hy_time_type time_type_named(const std::wstring &name);

} // namespace halyard
