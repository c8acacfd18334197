// Between HLA 1.3's types and those of the C API.
#pragma once

#include <string>
#include <vector>

#include "halyard.h"
#include "hla13/RTItypes.hh"

namespace hla13
{

// Throws the exception that stands for the status, with hy_error() as its reason.
[[noreturn]] void throw_status(hy_status status);

inline void check(hy_status status)
{
    if (status != HY_OK)
        throw_status(status);
}

// As printf, for an exception's reason.
struct Reason {
    explicit Reason(const char *format, ...) __attribute__((format(printf, 2, 3)));
    operator const char *() const
    {
        return text;
    }
    char text[200];
};

// HLA 1.3's handles have 32 bits. The RTI's own instances take the top of that range.
RTI::Handle handle_from(hy_handle handle);
RTI::ObjectHandle object_from(hy_instance instance);
hy_instance instance_of(RTI::ObjectHandle object);

RTI::EventRetractionHandle event_from(hy_retraction retraction);
hy_retraction retraction_of(RTI::EventRetractionHandle event);

inline RTI::OrderingHandle ordering_from(hy_order order)
{
    return order + 1;
}
hy_order order_of(RTI::OrderingHandle ordering);

hy_bytes tag_of(const char *text);
// As a C string, it ends at the tag's first 0.
std::string text_from(hy_bytes tag);

// The greatest integer time is infinity, and so is no time.
double value_from(hy_time time);
// These fail with `if_invalid`. The second is for the time of the federation that `rti` has joined.
double value_of(const RTI::FedTime &time, hy_status if_invalid = HY_INVALID_LOGICAL_TIME);
hy_time time_of(hy_rti *rti, const RTI::FedTime &time, hy_status if_invalid = HY_INVALID_LOGICAL_TIME);

// A federate may implement the sets itself, so these use only their interfaces. Values point into the set.
struct Handles : std::vector<hy_handle> {
    explicit Handles(const RTI::AttributeHandleSet &set);
    explicit Handles(const RTI::FederateHandleSet &set);
};

struct Values : std::vector<hy_value> {
    explicit Values(const RTI::AttributeHandleValuePairSet &set);
    explicit Values(const RTI::ParameterHandleValuePairSet &set);
};

} // namespace hla13
