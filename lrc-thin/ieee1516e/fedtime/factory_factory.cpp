// All of libfedtime1516e. The standard keeps it apart so that a federation can put its own time types there.
#include <RTI/LogicalTimeFactory.h>

namespace rti1516e
{

RTI_UNIQUE_PTR<LogicalTimeFactory> LogicalTimeFactoryFactory::makeLogicalTimeFactory(const std::wstring &name)
{
    return HLAlogicalTimeFactoryFactory::makeLogicalTimeFactory(name);
}

} // namespace rti1516e
