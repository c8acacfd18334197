// Sets keep the order in which they were filled. They are small, so finding a handle is a linear search.
#include "lrc-thin/hla13/sets.hpp"

#include <cstring>

#include "lrc-thin/hla13/translate.hpp"

namespace hla13
{

namespace
{

void check_index(RTI::ULong index, size_t size)
{
    if (index >= size)
        throw RTI::ArrayIndexOutOfBounds(Reason("there is no index %u in a set of %zu", index, size));
}

template <class Interface, class IfAbsent> class HandleSet : public Interface
{
  public:
    HandleSet() = default;
    HandleSet(const hy_handle *first, size_t count) : handles(first, first + count)
    {
    }

    RTI::ULong size() const override
    {
        return static_cast<RTI::ULong>(handles.size());
    }

    RTI::Handle getHandle(RTI::ULong index) const override
    {
        check_index(index, handles.size());
        return handles[index];
    }

    void add(RTI::Handle handle) override
    {
        if (!isMember(handle))
            handles.push_back(handle);
    }

    void remove(RTI::Handle handle) override
    {
        if (!isMember(handle))
            throw IfAbsent(Reason("the handle %u is not in the set", handle));
        handles.erase(handles.begin() + index_of(handle));
    }

    void empty() override
    {
        handles.clear();
    }

    RTI::Boolean isMember(RTI::Handle handle) const override
    {
        return RTI::Boolean(index_of(handle) < size());
    }

  private:
    RTI::ULong index_of(RTI::Handle handle) const
    {
        RTI::ULong index = 0;
        while (index < handles.size() && handles[index] != handle)
            index++;
        return index;
    }

    std::vector<RTI::Handle> handles;
};

using FederateSet = HandleSet<RTI::FederateHandleSet, RTI::ArrayIndexOutOfBounds>;

class AttributeSet final : public HandleSet<RTI::AttributeHandleSet, RTI::AttributeNotDefined>
{
  public:
    using HandleSet::HandleSet;

    RTI::Boolean isEmpty() const override
    {
        return RTI::Boolean(size() == 0);
    }
};

// Federates cast a value's pointer to their own types, and print it as a string; so each has an allocation of its own.
struct Pair {
    Pair(RTI::Handle key, const void *value, size_t length)
        : handle(key), size(static_cast<RTI::ULong>(length)), data(new char[length + 1])
    {
        if (length)
            memcpy(data.get(), value, length);
        data[length] = 0;
    }

    RTI::Handle handle;
    RTI::ULong size;
    std::unique_ptr<char[]> data;
};

template <class Interface> class PairSet : public Interface
{
  public:
    PairSet() = default;
    explicit PairSet(const hy_message &message)
        : transportation(handle_from(message.transportation)), ordering(ordering_from(message.received_order))
    {
        pairs.reserve(message.value_count);
        for (const hy_value *value = message.values; value != message.values + message.value_count; value++)
            pairs.push_back(Pair(handle_from(value->handle), value->data, value->size));
    }

    RTI::ULong size() const override
    {
        return static_cast<RTI::ULong>(pairs.size());
    }

    RTI::Handle getHandle(RTI::ULong index) const override
    {
        return at(index).handle;
    }

    RTI::ULong getValueLength(RTI::ULong index) const override
    {
        return at(index).size;
    }

    void getValue(RTI::ULong index, char *buffer, RTI::ULong &length) const override
    {
        const char *value = getValuePointer(index, length);
        if (length && !buffer)
            throw RTI::ArrayIndexOutOfBounds("the buffer for the value is NULL");
        if (length)
            memcpy(buffer, value, length);
    }

    char *getValuePointer(RTI::ULong index, RTI::ULong &length) const override
    {
        length = at(index).size;
        return at(index).data.get();
    }

    void add(RTI::Handle handle, const char *value, RTI::ULong length) override
    {
        if (length && !value)
            throw RTI::ValueLengthExceeded(Reason("the value is NULL, but has the length %u", length));
        Pair pair(handle, value, length);
        RTI::ULong index = index_of(handle);
        if (valid(index))
            pairs[index] = std::move(pair);
        else
            pairs.push_back(std::move(pair));
    }

    void remove(RTI::Handle handle) override
    {
        RTI::ULong index = index_of(handle);
        if (!valid(index))
            throw RTI::ArrayIndexOutOfBounds(Reason("the handle %u is not in the set", handle));
        pairs.erase(pairs.begin() + index);
    }

    void moveFrom(const Interface &other, RTI::ULong &index) override
    {
        RTI::ULong length = 0;
        const char *value = other.getValuePointer(index, length);
        add(other.getHandle(index), value, length);
    }

    void empty() override
    {
        pairs.clear();
    }

    RTI::ULong start() const override
    {
        return 0;
    }

    RTI::ULong valid(RTI::ULong index) const override
    {
        return index < pairs.size();
    }

    RTI::ULong next(RTI::ULong index) const override
    {
        return index + 1;
    }

  protected:
    const Pair &at(RTI::ULong index) const
    {
        check_index(index, pairs.size());
        return pairs[index];
    }

    void check_received() const
    {
        if (!ordering)
            throw RTI::InvalidHandleValuePairSetContext("the set is not one that a callback was given");
    }

    RTI::TransportType transportation = 0;
    RTI::OrderType ordering = 0;

  private:
    RTI::ULong index_of(RTI::Handle handle) const
    {
        RTI::ULong index = 0;
        while (index < pairs.size() && pairs[index].handle != handle)
            index++;
        return index;
    }

    std::vector<Pair> pairs;
};

class AttributeValues final : public PairSet<RTI::AttributeHandleValuePairSet>
{
  public:
    using PairSet::PairSet;

    RTI::TransportType getTransportType(RTI::ULong index) const override
    {
        check_received_at(index);
        return transportation;
    }

    RTI::OrderType getOrderType(RTI::ULong index) const override
    {
        check_received_at(index);
        return ordering;
    }

    RTI::Region *getRegion(RTI::ULong index) const override
    {
        check_received_at(index);
        return nullptr;
    }

  private:
    void check_received_at(RTI::ULong index) const
    {
        check_received();
        check_index(index, size());
    }
};

class ParameterValues final : public PairSet<RTI::ParameterHandleValuePairSet>
{
  public:
    using PairSet::PairSet;

    RTI::TransportType getTransportType() const override
    {
        check_received();
        return transportation;
    }

    RTI::OrderType getOrderType() const override
    {
        check_received();
        return ordering;
    }

    RTI::Region *getRegion() const override
    {
        check_received();
        return nullptr;
    }
};

template <class Set> Set *create_set()
{
    Set *set = new (std::nothrow) Set;
    if (!set)
        throw RTI::MemoryExhausted("there is no memory for a set");
    return set;
}

} // namespace

std::unique_ptr<RTI::AttributeHandleSet> attributes_from(const hy_attribute *attributes, size_t count)
{
    return std::unique_ptr<RTI::AttributeHandleSet>(new AttributeSet(attributes, count));
}

std::unique_ptr<RTI::AttributeHandleValuePairSet> attribute_values_from(const hy_message &message)
{
    return std::unique_ptr<RTI::AttributeHandleValuePairSet>(new AttributeValues(message));
}

std::unique_ptr<RTI::ParameterHandleValuePairSet> parameter_values_from(const hy_message &message)
{
    return std::unique_ptr<RTI::ParameterHandleValuePairSet>(new ParameterValues(message));
}

} // namespace hla13

RTI::AttributeHandleSet *RTI::AttributeHandleSetFactory::create(ULong)
{
    return hla13::create_set<hla13::AttributeSet>();
}

RTI::FederateHandleSet *RTI::FederateHandleSetFactory::create(ULong)
{
    return hla13::create_set<hla13::FederateSet>();
}

RTI::AttributeHandleValuePairSet *RTI::AttributeSetFactory::create(ULong)
{
    return hla13::create_set<hla13::AttributeValues>();
}

RTI::ParameterHandleValuePairSet *RTI::ParameterSetFactory::create(ULong)
{
    return hla13::create_set<hla13::ParameterValues>();
}
