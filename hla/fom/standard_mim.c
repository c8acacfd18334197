/* The standard MOM and initialization module of IEEE 1516.1-2010, as tables. To be brief, they leave out the "HLA" that
 * starts each name. */
#include <assert.h>

#include "base/memory.h"
#include "hla/fom/readers.h"
#include "hla/fom/statement.h"

#define MIM_NAME "HLAstandardMIM"

enum { DEEPEST = 5 };
enum dimensions { NO_DIMENSIONS, BY_FEDERATE, BY_FEDERATE_AND_SERVICE_GROUP }; /* each is also its count */

/* Every attribute and interaction is reliable, and in receive order except at the roots. */
struct class_row {
    size_t level;
    const char *name;
    const char *members;        /* name:datatype, separated by spaces */
    enum dimensions dimensions; /* of the interaction, or of each attribute */
};

static const struct class_row object_classes[] = {
    {1, "objectRoot", "privilegeToDeleteObject:token"},
    {2, "manager"},
    {3, "federate",
     "federateHandle:handle federateName:unicodeString federateType:unicodeString federateHost:unicodeString "
     "RTIversion:unicodeString FOMmoduleDesignatorList:moduleDesignatorList timeConstrained:boolean "
     "timeRegulating:boolean asynchronousDelivery:boolean federateState:federateState timeManagerState:timeState "
     "logicalTime:logicalTime lookahead:timeInterval GALT:logicalTime LITS:logicalTime ROlength:count TSOlength:count "
     "reflectionsReceived:count updatesSent:count interactionsReceived:count interactionsSent:count "
     "objectInstancesThatCanBeDeleted:count objectInstancesUpdated:count objectInstancesReflected:count "
     "objectInstancesDeleted:count objectInstancesRemoved:count objectInstancesRegistered:count "
     "objectInstancesDiscovered:count timeGrantedTime:msec timeAdvancingTime:msec conveyRegionDesignatorSets:switch "
     "conveyProducingFederate:switch",
     BY_FEDERATE},
    {3, "federation",
     "federationName:unicodeString federatesInFederation:handleList RTIversion:unicodeString "
     "MIMdesignator:unicodeString FOMmoduleDesignatorList:moduleDesignatorList currentFDD:unicodeString "
     "timeImplementationName:unicodeString lastSaveName:unicodeString lastSaveTime:logicalTime "
     "nextSaveName:unicodeString nextSaveTime:logicalTime autoProvide:switch"},
};

static const struct class_row interaction_classes[] = {
    {1, "interactionRoot"},
    {2, "manager"},
    {3, "federate", "federate:handle"},
    {4, "adjust"},
    {5, "setTiming", "reportPeriod:seconds"},
    {5, "modifyAttributeState", "objectInstance:handle attribute:handle attributeState:ownership"},
    {5, "setServiceReporting", "reportingState:boolean"},
    {5, "setExceptionReporting", "reportingState:boolean"},
    {5, "setSwitches", "conveyRegionDesignatorSets:switch conveyProducingFederate:switch"},
    {4, "request"},
    {5, "requestPublications"},
    {5, "requestSubscriptions"},
    {5, "requestObjectInstancesThatCanBeDeleted"},
    {5, "requestObjectInstancesUpdated"},
    {5, "requestObjectInstancesReflected"},
    {5, "requestUpdatesSent"},
    {5, "requestInteractionsSent"},
    {5, "requestReflectionsReceived"},
    {5, "requestInteractionsReceived"},
    {5, "requestObjectInstanceInformation", "objectInstance:handle"},
    {5, "requestFOMmoduleData", "FOMmoduleIndicator:index"},
    {4, "report"},
    {5, "reportObjectClassPublication", "numberOfClasses:count objectClass:handle attributeList:handleList",
     BY_FEDERATE},
    {5, "reportInteractionPublication", "interactionClassList:handleList", BY_FEDERATE},
    {5, "reportObjectClassSubscription",
     "numberOfClasses:count objectClass:handle active:boolean maxUpdateRate:updateRateName attributeList:handleList",
     BY_FEDERATE},
    {5, "reportInteractionSubscription", "interactionClassList:interactionSubList", BY_FEDERATE},
    {5, "reportObjectInstancesThatCanBeDeleted", "objectInstanceCounts:objectClassBasedCounts", BY_FEDERATE},
    {5, "reportObjectInstancesUpdated", "objectInstanceCounts:objectClassBasedCounts", BY_FEDERATE},
    {5, "reportObjectInstancesReflected", "objectInstanceCounts:objectClassBasedCounts", BY_FEDERATE},
    {5, "reportUpdatesSent", "transportation:transportationName updateCounts:objectClassBasedCounts", BY_FEDERATE},
    {5, "reportReflectionsReceived", "transportation:transportationName reflectCounts:objectClassBasedCounts",
     BY_FEDERATE},
    {5, "reportInteractionsSent", "transportation:transportationName interactionCounts:interactionCounts", BY_FEDERATE},
    {5, "reportInteractionsReceived", "transportation:transportationName interactionCounts:interactionCounts",
     BY_FEDERATE},
    {5, "reportObjectInstanceInformation",
     "objectInstance:handle ownedInstanceAttributeList:handleList registeredClass:handle knownClass:handle",
     BY_FEDERATE},
    {5, "reportException", "service:unicodeString exception:unicodeString", BY_FEDERATE},
    {5, "reportServiceInvocation",
     "service:unicodeString successIndicator:boolean suppliedArguments:argumentList returnedArguments:argumentList "
     "exception:unicodeString serialNumber:count",
     BY_FEDERATE_AND_SERVICE_GROUP},
    {5, "reportMOMexception", "service:unicodeString exception:unicodeString parameterError:boolean", BY_FEDERATE},
    {5, "reportFederateLost", "federateName:unicodeString timeStamp:logicalTime faultDescription:unicodeString",
     BY_FEDERATE},
    {5, "reportFOMmoduleData", "FOMmoduleIndicator:index FOMmoduleData:unicodeString", BY_FEDERATE},
    {4, "service"},
    {5, "resignFederationExecution", "resignAction:resignAction"},
    {5, "synchronizationPointAchieved", "label:unicodeString"},
    {5, "federateSaveBegun"},
    {5, "federateSaveComplete", "successIndicator:boolean"},
    {5, "federateRestoreComplete", "successIndicator:boolean"},
    {5, "publishObjectClassAttributes", "objectClass:handle attributeList:handleList"},
    {5, "unpublishObjectClassAttributes", "objectClass:handle attributeList:handleList"},
    {5, "publishInteractionClass", "interactionClass:handle"},
    {5, "unpublishInteractionClass", "interactionClass:handle"},
    {5, "subscribeObjectClassAttributes", "objectClass:handle attributeList:handleList active:boolean"},
    {5, "unsubscribeObjectClassAttributes", "objectClass:handle attributeList:handleList"},
    {5, "subscribeInteractionClass", "interactionClass:handle active:boolean"},
    {5, "unsubscribeInteractionClass", "interactionClass:handle"},
    {5, "deleteObjectInstance", "objectInstance:handle tag:opaqueData timeStamp:logicalTime"},
    {5, "localDeleteObjectInstance", "objectInstance:handle"},
    {5, "requestAttributeTransportationTypeChange",
     "objectInstance:handle attributeList:handleList transportation:transportationName"},
    {5, "requestInteractionTransportationTypeChange", "interactionClass:handle transportation:transportationName"},
    {5, "unconditionalAttributeOwnershipDivestiture", "objectInstance:handle attributeList:handleList"},
    {5, "enableTimeRegulation", "lookahead:timeInterval"},
    {5, "disableTimeRegulation"},
    {5, "enableTimeConstrained"},
    {5, "disableTimeConstrained"},
    {5, "timeAdvanceRequest", "timeStamp:logicalTime"},
    {5, "timeAdvanceRequestAvailable", "timeStamp:logicalTime"},
    {5, "nextMessageRequest", "timeStamp:logicalTime"},
    {5, "nextMessageRequestAvailable", "timeStamp:logicalTime"},
    {5, "flushQueueRequest", "timeStamp:logicalTime"},
    {5, "enableAsynchronousDelivery"},
    {5, "disableAsynchronousDelivery"},
    {5, "modifyLookahead", "lookahead:timeInterval"},
    {5, "changeAttributeOrderType", "objectInstance:handle attributeList:handleList sendOrder:orderType"},
    {5, "changeInteractionOrderType", "interactionClass:handle sendOrder:orderType"},
    {3, "federation"},
    {4, "adjust"},
    {5, "setSwitches", "autoProvide:switch"},
    {4, "request"},
    {5, "requestSynchronizationPoints"},
    {5, "requestSynchronizationPointStatus"},
    {5, "requestFOMmoduleData", "FOMmoduleIndicator:index"},
    {5, "requestMIMdata"},
    {4, "report"},
    {5, "reportSynchronizationPoints", "syncPoints:synchPointList"},
    {5, "reportSynchronizationPointStatus", "syncPointName:unicodeString syncPointFederates:synchPointFederateList"},
    {5, "reportFOMmoduleData", "FOMmoduleIndicator:index FOMmoduleData:unicodeString"},
    {5, "reportMIMdata", "MIMdata:unicodeString"},
};

/* The tables are known to be right, so what could fail for a file cannot fail here. */
static void expect_success(hy_status status)
{
    assert(!status);
    (void)status;
}

struct name {
    char text[64];
};

/* Takes the word that starts at `*at`, and the separator after it. */
static struct name take_name(const char **at)
{
    struct name name = {"HLA"};
    size_t size = strcspn(*at, ": ");
    assert(size < sizeof name.text - strlen("HLA"));
    memcpy(name.text + strlen("HLA"), *at, size);
    *at += size + ((*at)[size] != 0);
    return name;
}

static void state_routing(struct fom_module *module, struct declaration *declaration, const struct class_row *row)
{
    struct reference dimensions[] = {{"HLAfederate"}, {"HLAserviceGroup"}};
    expect_success(fom_state(module, declaration, PROPERTY_TRANSPORTATION, "HLAreliable", 0));
    expect_success(fom_state(module, declaration, PROPERTY_ORDER, row->level == 1 ? "TimeStamp" : "Receive", 0));
    fom_state_dimensions(module, declaration, PROPERTY_DIMENSIONS, dimensions, row->dimensions, 0);
}

static void declare_members(struct fom_module *module, struct declaration *owner, const struct class_row *row)
{
    enum fom_kind kind = owner->kind == KIND_OBJECT_CLASS ? KIND_ATTRIBUTE : KIND_PARAMETER;
    for (const char *at = row->members; at && *at;) {
        struct declaration *member = fom_declare(module, kind, owner, take_name(&at).text, 0);
        expect_success(fom_state(module, member, PROPERTY_DATATYPE, take_name(&at).text, 0));
        if (kind == KIND_ATTRIBUTE)
            state_routing(module, member, row);
    }
}

static void declare_classes(struct fom_module *module, enum fom_kind kind, const struct class_row *rows, size_t count)
{
    struct declaration *path[DEEPEST + 1] = {0};
    for (const struct class_row *row = rows; row < rows + count; row++) {
        const char *name = row->name;
        expect_success(
            fom_declare_class(module, kind, path[row->level - 1], take_name(&name).text, 0, &path[row->level]));
        declare_members(module, path[row->level], row);
        if (kind == KIND_INTERACTION_CLASS)
            state_routing(module, path[row->level], row);
    }
}

struct fom_module *fom_foundation(void)
{
    struct fom_module *module = fom_module_new(MIM_NAME);
    module->is_mim = true;
    fom_declare(module, KIND_ATTRIBUTE, module->object_root, "HLAprivilegeToDeleteObject", 0);
    struct declaration *reliable = fom_declare(module, KIND_TRANSPORTATION, NULL, "HLAreliable", 0);
    struct declaration *best_effort = fom_declare(module, KIND_TRANSPORTATION, NULL, "HLAbestEffort", 0);
    expect_success(fom_state(module, reliable, PROPERTY_RELIABLE, "Yes", 0));
    expect_success(fom_state(module, best_effort, PROPERTY_RELIABLE, "No", 0));
    return module;
}

struct fom_module *fom_standard_mim(void)
{
    struct fom_module *module = fom_module_new(MIM_NAME);
    declare_classes(module, KIND_OBJECT_CLASS, object_classes, COUNT_OF(object_classes));
    declare_classes(module, KIND_INTERACTION_CLASS, interaction_classes, COUNT_OF(interaction_classes));
    fom_declare(module, KIND_DIMENSION, NULL, "HLAfederate", 0);
    struct declaration *service_group = fom_declare(module, KIND_DIMENSION, NULL, "HLAserviceGroup", 0);
    expect_success(fom_state(module, service_group, PROPERTY_UPPER_BOUND, "7", 0));
    fom_declare_standard_datatypes(module);
    return module;
}
