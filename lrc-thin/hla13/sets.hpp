// The sets that the RTI gives a federate. Those that it makes itself come from the factories.
#pragma once

#include <memory>

#include "halyard.h"
#include "hla13/RTItypes.hh"

namespace hla13
{

std::unique_ptr<RTI::AttributeHandleSet> attributes_from(const hy_attribute *attributes, size_t count);
std::unique_ptr<RTI::AttributeHandleValuePairSet> attribute_values_from(const hy_message &message);
std::unique_ptr<RTI::ParameterHandleValuePairSet> parameter_values_from(const hy_message &message);

} // namespace hla13
