// Where a federate begins.
#ifndef RTI_RTIambassadorFactory_h
#define RTI_RTIambassadorFactory_h

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <memory>
#include <string>
#include <vector>

namespace rti1516e
{

class RTIambassador;

class RTI_EXPORT RTIambassadorFactory
{
  public:
    RTIambassadorFactory();
    virtual ~RTIambassadorFactory() RTI_NOEXCEPT;

    // Ambassadors are independent of each other and of the factory. Throws RTIinternalError if memory has run out.
    RTI_UNIQUE_PTR<RTIambassador> createRTIambassador();
};

} // namespace rti1516e

#endif
