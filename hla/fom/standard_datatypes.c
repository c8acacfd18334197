/* The datatypes of the standard MIM. */
#include "base/memory.h"
#include "hla/fom/readers.h"

// clang-format off
#define PART_ARRAY(...) ((const struct fom_datatype_part[]){__VA_ARGS__})
#define PARTS(...) .parts = {PART_ARRAY(__VA_ARGS__), COUNT_OF(PART_ARRAY(__VA_ARGS__))}
#define IS(name, number) {name, .value = #number}

#define BASIC(name, size, order) {name, FOM_BASIC, .bits = #size, .endian = (order)}
#define SIMPLE(name, representation, unit) {name, FOM_SIMPLE, representation, .units = (unit)}
#define ENUMERATED(name, ...) {name, FOM_ENUMERATED, "HLAinteger32BE", PARTS(__VA_ARGS__)}
#define LIST(name, element) {name, FOM_ARRAY_DATA, element, .cardinality = "Dynamic", .encoding = "HLAvariableArray"}
#define RECORD(name, ...) {name, FOM_FIXED_RECORD, .encoding = "HLAfixedRecord", PARTS(__VA_ARGS__)}
// clang-format on

static const struct fom_datatype datatypes[] = {
    BASIC("HLAinteger16BE", 16, "Big"),
    BASIC("HLAinteger32BE", 32, "Big"),
    BASIC("HLAinteger64BE", 64, "Big"),
    BASIC("HLAfloat32BE", 32, "Big"),
    BASIC("HLAfloat64BE", 64, "Big"),
    BASIC("HLAoctetPairBE", 16, "Big"),
    BASIC("HLAinteger16LE", 16, "Little"),
    BASIC("HLAinteger32LE", 32, "Little"),
    BASIC("HLAinteger64LE", 64, "Little"),
    BASIC("HLAfloat32LE", 32, "Little"),
    BASIC("HLAfloat64LE", 64, "Little"),
    BASIC("HLAoctetPairLE", 16, "Little"),
    BASIC("HLAoctet", 8, "Big"),

    SIMPLE("HLAASCIIchar", "HLAoctet", NULL),
    SIMPLE("HLAunicodeChar", "HLAoctetPairBE", NULL),
    SIMPLE("HLAbyte", "HLAoctet", NULL),
    SIMPLE("HLAcount", "HLAinteger32BE", NULL),
    SIMPLE("HLAseconds", "HLAinteger32BE", "s"),
    SIMPLE("HLAmsec", "HLAinteger32BE", "ms"),
    SIMPLE("HLAnormalizedFederateHandle", "HLAinteger32BE", NULL),
    SIMPLE("HLAindex", "HLAinteger32BE", NULL),
    SIMPLE("HLAinteger64Time", "HLAinteger64BE", NULL),
    SIMPLE("HLAfloat64Time", "HLAfloat64BE", NULL),

    ENUMERATED("HLAboolean", IS("HLAfalse", 0), IS("HLAtrue", 1)),
    ENUMERATED("HLAfederateState", IS("ActiveFederate", 1), IS("FederateSaveInProgress", 3),
               IS("FederateRestoreInProgress", 5)),
    ENUMERATED("HLAtimeState", IS("TimeGranted", 0), IS("TimeAdvancing", 1)),
    ENUMERATED("HLAownership", IS("Unowned", 0), IS("Owned", 1)),
    ENUMERATED("HLAresignAction", IS("DivestOwnership", 1), IS("DeleteObjectInstances", 2),
               IS("CancelPendingAcquisitions", 3), IS("DeleteObjectInstancesThenDivestOwnership", 4),
               IS("CancelPendingAcquisitionsThenDeleteObjectInstancesThenDivestOwnership", 5), IS("NoAction", 6)),
    ENUMERATED("HLAorderType", IS("Receive", 0), IS("TimeStamp", 1)),
    ENUMERATED("HLAswitch", IS("Enabled", 1), IS("Disabled", 0)),
    ENUMERATED("HLAsynchPointStatus", IS("NoActivity", 0), IS("AttemptingToRegisterSynchPoint", 1),
               IS("MovingToSynchPoint", 2), IS("WaitingForRestOfFederation", 3)),
    ENUMERATED("HLAnormalizedServiceGroup", IS("FederationManagement", 0), IS("DeclarationManagement", 1),
               IS("ObjectManagement", 2), IS("OwnershipManagement", 3), IS("TimeManagement", 4),
               IS("DataDistributionManagement", 5), IS("SupportServices", 6)),

    LIST("HLAASCIIstring", "HLAASCIIchar"),
    LIST("HLAunicodeString", "HLAunicodeChar"),
    LIST("HLAopaqueData", "HLAbyte"),
    {"HLAtoken", FOM_ARRAY_DATA, "HLAbyte", .cardinality = "0", .encoding = "HLAfixedArray"},
    LIST("HLAhandle", "HLAbyte"),
    LIST("HLAtransportationName", "HLAunicodeChar"),
    LIST("HLAupdateRateName", "HLAunicodeChar"),
    LIST("HLAlogicalTime", "HLAbyte"),
    LIST("HLAtimeInterval", "HLAbyte"),
    LIST("HLAhandleList", "HLAhandle"),
    LIST("HLAinteractionSubList", "HLAinteractionSubscription"),
    LIST("HLAargumentList", "HLAunicodeString"),
    LIST("HLAobjectClassBasedCounts", "HLAobjectClassBasedCount"),
    LIST("HLAinteractionCounts", "HLAinteractionCount"),
    LIST("HLAsynchPointList", "HLAunicodeString"),
    LIST("HLAsynchPointFederateList", "HLAsynchPointFederate"),
    LIST("HLAmoduleDesignatorList", "HLAunicodeString"),

    RECORD("HLAinteractionSubscription", {"HLAinteractionClass", "HLAhandle"}, {"HLAactive", "HLAboolean"}),
    RECORD("HLAobjectClassBasedCount", {"HLAobjectClass", "HLAhandle"}, {"HLAcount", "HLAcount"}),
    RECORD("HLAinteractionCount", {"HLAinteractionClass", "HLAhandle"}, {"HLAinteractionCount", "HLAcount"}),
    RECORD("HLAsynchPointFederate", {"HLAfederate", "HLAhandle"}, {"HLAfederateSynchStatus", "HLAsynchPointStatus"}),
};

void fom_declare_standard_datatypes(struct fom_module *module)
{
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        fom_declare_datatype(module, &datatypes[i], 0);
}
