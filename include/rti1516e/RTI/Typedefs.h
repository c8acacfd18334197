// The collections and records that calls and callbacks pass.
#ifndef RTI_Typedefs_h
#define RTI_Typedefs_h

#include <RTI/Enums.h>
#include <RTI/Handle.h>
#include <RTI/SpecificConfig.h>
#include <map>
#include <set>
#include <vector>

namespace rti1516e
{

using AttributeHandleSet = std::set<AttributeHandle>;
using DimensionHandleSet = std::set<DimensionHandle>;
using FederateHandleSet = std::set<FederateHandle>;
using ParameterHandleSet = std::set<ParameterHandle>;
using RegionHandleSet = std::set<RegionHandle>;

using AttributeHandleValueMap = std::map<AttributeHandle, VariableLengthData>;
using ParameterHandleValueMap = std::map<ParameterHandle, VariableLengthData>;

// Some attributes, and the regions that go with each of them.
using AttributeHandleSetRegionHandleSetPair = std::pair<AttributeHandleSet, RegionHandleSet>;
using AttributeHandleSetRegionHandleSetPairVector = std::vector<AttributeHandleSetRegionHandleSetPair>;

// How far one federate has come in a save.
using FederateHandleSaveStatusPair = std::pair<FederateHandle, SaveStatus>;
using FederateHandleSaveStatusPairVector = std::vector<FederateHandleSaveStatusPair>;

// How far one federate has come in a restore.
class RTI_EXPORT FederateRestoreStatus
{
  public:
    FederateRestoreStatus(FederateHandle const &before, FederateHandle const &after, RestoreStatus progress);

    FederateHandle preRestoreHandle, postRestoreHandle;
    RestoreStatus status;
};
using FederateRestoreStatusVector = std::vector<FederateRestoreStatus>;

class RTI_EXPORT FederationExecutionInformation
{
  public:
    FederationExecutionInformation(std::wstring const &federationName, std::wstring const &timeName);

    std::wstring federationExecutionName, logicalTimeImplementationName;
};
using FederationExecutionInformationVector = std::vector<FederationExecutionInformation>;

// What a message brings only if the federation conveys it. The regions can be read until the callback returns.
#define HALYARD_SUPPLEMENT(Name)                                              \
    class RTI_EXPORT Name                                                     \
    {                                                                         \
      public:                                                                 \
        Name();                                                               \
        Name(FederateHandle const &producer);                                 \
        Name(RegionHandleSet const &regions);                                 \
        Name(FederateHandle const &producer, RegionHandleSet const &regions); \
                                                                              \
        bool hasProducingFederate, hasSentRegions;                            \
        FederateHandle producingFederate;                                     \
        RegionHandleSet sentRegions;                                          \
    };
HALYARD_SUPPLEMENT(SupplementalReflectInfo)
HALYARD_SUPPLEMENT(SupplementalReceiveInfo)
#undef HALYARD_SUPPLEMENT

class RTI_EXPORT SupplementalRemoveInfo
{
  public:
    SupplementalRemoveInfo();
    SupplementalRemoveInfo(FederateHandle const &producer);

    bool hasProducingFederate;
    FederateHandle producingFederate;
};

} // namespace rti1516e

#endif
