#include "lrc-thin/ieee1516e/convert.hpp"

#include "lrc-thin/ieee1516e/failure.hpp"

namespace halyard
{

// ---- Enumerations

[[noreturn]] static void refuse_number(hy_status status, long number, const char *enumeration)
{
    throw Failure(status, std::to_string(number) + " is no " + enumeration);
}

hy_callback_model to_c(CallbackModel model)
{
    if (model != HLA_EVOKED && model != HLA_IMMEDIATE)
        refuse_number(HY_UNSUPPORTED_CALLBACK_MODEL, model, "CallbackModel");
    return model == HLA_EVOKED ? HY_EVOKED : HY_IMMEDIATE;
}

hy_order to_c(OrderType order)
{
    if (order != RECEIVE && order != TIMESTAMP)
        refuse_number(HY_INVALID_ORDER_TYPE, order, "OrderType");
    return order == RECEIVE ? HY_RECEIVE : HY_TIME_STAMP;
}

hy_service_group to_c(ServiceGroup group)
{
    static const hy_service_group groups[] = {
        HY_FEDERATION_MANAGEMENT, HY_DECLARATION_MANAGEMENT,       HY_OBJECT_MANAGEMENT, HY_OWNERSHIP_MANAGEMENT,
        HY_TIME_MANAGEMENT,       HY_DATA_DISTRIBUTION_MANAGEMENT, HY_SUPPORT_SERVICES};
    if (size_t(group) >= sizeof groups / sizeof *groups)
        refuse_number(HY_INVALID_SERVICE_GROUP, group, "ServiceGroup");
    return groups[group];
}

// ---- Time

const char *time_name(hy_time_type type)
{
    return type == HY_FLOAT64_TIME ? "HLAfloat64Time" : "HLAinteger64Time";
}

hy_time_type time_type_named(const std::wstring &name)
{
    std::string text = to_utf8(name);
    for (hy_time_type type : {HY_FLOAT64_TIME, HY_INTEGER64_TIME})
        if (text.empty() || text == time_name(type))
            return type;
    throw Failure(HY_COULD_NOT_CREATE_LOGICAL_TIME_FACTORY,
                  "'" + text + "' is no type of time; there are HLAfloat64Time and HLAinteger64Time");
}

[[noreturn]] static void refuse_foreign(hy_status status, const std::wstring &name)
{
    throw Failure(status, "the argument is a class of the federate's own, called '" + to_utf8_loosely(name) +
                              "'; use those of RTI/time");
}

hy_time to_c(const LogicalTime &time)
{
    if (const auto *float64 = dynamic_cast<const HLAfloat64Time *>(&time))
        return hy_float64(float64->getTime());
    if (const auto *integer64 = dynamic_cast<const HLAinteger64Time *>(&time))
        return hy_integer64(integer64->getTime());
    refuse_foreign(HY_INVALID_LOGICAL_TIME, time.implementationName());
}

hy_time to_c(const LogicalTimeInterval &interval)
{
    if (const auto *float64 = dynamic_cast<const HLAfloat64Interval *>(&interval))
        return hy_float64(float64->getInterval());
    if (const auto *integer64 = dynamic_cast<const HLAinteger64Interval *>(&interval))
        return hy_integer64(integer64->getInterval());
    refuse_foreign(HY_INVALID_LOOKAHEAD, interval.implementationName());
}

template <class Class, class Base> static Class &as_result(Base &object, hy_time_type type)
{
    if (auto *result = dynamic_cast<Class *>(&object))
        return *result;
    throw Failure(HY_RTI_INTERNAL_ERROR,
                  std::string("the federation uses ") + time_name(type) + ", and the argument is of another type");
}

void assign(LogicalTime &time, hy_time c_time)
{
    if (c_time.type == HY_FLOAT64_TIME)
        as_result<HLAfloat64Time>(time, c_time.type).setTime(c_time.as.float64);
    else
        as_result<HLAinteger64Time>(time, c_time.type).setTime(c_time.as.integer64);
}

void assign(LogicalTimeInterval &interval, hy_time c_interval)
{
    if (c_interval.type == HY_FLOAT64_TIME)
        as_result<HLAfloat64Interval>(interval, c_interval.type).setInterval(c_interval.as.float64);
    else
        as_result<HLAinteger64Interval>(interval, c_interval.type).setInterval(c_interval.as.integer64);
}

// ---- Text and lists

static const char *keep(std::forward_list<std::string> &texts, std::string text)
{
    texts.push_front(std::move(text));
    return texts.front().c_str();
}

List<const char *>::List(const std::set<std::wstring> &names)
{
    for (const std::wstring &name : names)
        push_back(keep(texts, to_utf8(name)));
}

List<hy_module>::List(const std::vector<std::wstring> &designators)
{
    for (const std::wstring &designator : designators)
        push_back({keep(texts, to_path(designator)), nullptr, 0});
}

List<hy_attribute_regions>::List(const AttributeHandleSetRegionHandleSetPairVector &pairs)
{
    for (const AttributeHandleSetRegionHandleSetPair &pair : pairs) {
        const List<hy_handle> &attributes = *handles.emplace_after(handles.before_begin(), pair.first);
        const List<hy_handle> &regions = *handles.emplace_after(handles.before_begin(), pair.second);
        push_back({attributes.data(), attributes.size(), regions.data(), regions.size()});
    }
}

void assign(std::wstring &text, const char *c_text)
{
    text = to_wide(c_text);
}

void assign(FederationExecutionInformationVector &list, const hy_federation *const *federations, size_t count)
{
    list.clear();
    for (size_t i = 0; i < count; i++)
        list.emplace_back(to_wide(federations[i]->name), to_wide(federations[i]->time_name));
}

void assign(FederateHandleSaveStatusPairVector &list, const hy_save_progress *federates, size_t count)
{
    list.clear();
    for (size_t i = 0; i < count; i++)
        list.emplace_back(from_c<FederateHandle>(federates[i].federate), SaveStatus(federates[i].status));
}

void assign(FederateRestoreStatusVector &list, const hy_restore_progress *federates, size_t count)
{
    list.clear();
    for (size_t i = 0; i < count; i++)
        list.emplace_back(from_c<FederateHandle>(federates[i].before), from_c<FederateHandle>(federates[i].after),
                          RestoreStatus(federates[i].status));
}

} // namespace halyard
