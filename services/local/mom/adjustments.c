/* The subclasses of HLAadjust. One that is refused changes nothing. */
#include "services/local/mom/invocations.h"
#include "services/local/mom/plea.h"
#include "services/local/mom/values.h"

static hy_status set_timing(struct plea *plea)
{
    int32_t seconds = plea_number(plea, "HLAreportPeriod", 0, INT32_MAX);
    if (!plea->status)
        federate_values_set_period(plea->federate, (uint64_t)seconds);
    return plea->status;
}

static hy_status set_service_reporting(struct plea *plea)
{
    bool is_on = plea_flag(plea, "HLAreportingState");
    return plea->status ? plea->status : invocations_set_reporting(plea->federate, is_on);
}

static hy_status set_exception_reporting(struct plea *plea)
{
    bool is_on = plea_flag(plea, "HLAreportingState");
    if (!plea->status)
        plea->federate->switches.exception_reporting = is_on;
    return plea->status;
}

static bool switch_or(struct plea *plea, const char *name, bool unchanged)
{
    return plea_has(plea, name) ? plea_flag(plea, name) : unchanged;
}

static hy_status set_federate_switches(struct plea *plea)
{
    struct federate_switches switches = plea->federate->switches;
    switches.convey_regions = switch_or(plea, "HLAconveyRegionDesignatorSets", switches.convey_regions);
    switches.convey_producer = switch_or(plea, "HLAconveyProducingFederate", switches.convey_producer);
    if (plea->status)
        return plea->status;
    plea->federate->switches = switches;
    node_stir(plea->node);
    return HY_OK;
}

/* The FMS takes a node's asks in order, so the switch is set before a synchronization point that follows is reached. */
static hy_status set_federation_switches(struct plea *plea)
{
    if (!plea_has(plea, "HLAautoProvide"))
        return HY_OK;
    bool is_on = plea_flag(plea, "HLAautoProvide");
    if (!plea->status)
        remote_ask(&plea->node->fms, MESSAGE(set_switches, .auto_provide = is_on), UNTIL_ANSWERED, NULL, NULL);
    return plea->status;
}

const struct plea_handler federate_adjustments[] = {
    {"HLAsetTiming", set_timing},
    {"HLAmodifyAttributeState", orders_place_assignment},
    {"HLAsetServiceReporting", set_service_reporting},
    {"HLAsetExceptionReporting", set_exception_reporting},
    {"HLAsetSwitches", set_federate_switches},
    {0},
};

const struct plea_handler federation_adjustments[] = {{"HLAsetSwitches", set_federation_switches}, {0}};
