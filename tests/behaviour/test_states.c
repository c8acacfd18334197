/* What every service does in a state that forbids it: disconnected, not joined, saving or restoring. */
#include <inttypes.h>

#include "tests/behaviour/cast.h"

/* The states in which a service is refused. */
enum {
    DISCONNECTED = 1,
    OUTSIDE = 2,
    SAVING = 4,
    RESTORING = 8,
    NO_MEMBER = DISCONNECTED | OUTSIDE,
    PAUSED = SAVING | RESTORING,
    ALL = NO_MEMBER | PAUSED,
};

/* The arguments are good ones, with which ann's library would send without waiting for the RTI. */
static struct trial {
    hy_rti *rti;
    unsigned state;
    hy_status refusal;
    hy_object_class vehicle;
    hy_attribute speed, position;
    hy_interaction_class signal, flare;
    hy_instance van;
    hy_dimension x;
    hy_region region;
} the;

static hy_handle handle;
static const hy_handle *handles;
static size_t count;
static const char *name;
static hy_time time_told;
static uint64_t number;

#define REFUSED(states, function, ...) \
    (the.state & (states) ? assert_fails(function(the.rti, ##__VA_ARGS__), the.refusal, NULL) : (void)0)

static void try_federation_management(void)
{
    REFUSED(DISCONNECTED, hy_create_federation, "other", PROBE_FOM);
    REFUSED(DISCONNECTED, hy_destroy_federation, federation);
    REFUSED(DISCONNECTED, hy_list_federations);
    REFUSED(DISCONNECTED, hy_join, federation, "late", "", NULL);
    REFUSED(NO_MEMBER, hy_resign, HY_NO_ACTION);
    REFUSED(ALL, hy_register_sync_point, "go", HY_NO_TAG, NULL, 0);
    REFUSED(ALL, hy_achieve_sync_point, "go", true);
}

static void try_save_and_restore(void)
{
    REFUSED(ALL, hy_request_save, "again", HY_NO_TIME);
    REFUSED(NO_MEMBER | RESTORING, hy_begin_save);
    REFUSED(NO_MEMBER | RESTORING, hy_complete_save, true);
    REFUSED(NO_MEMBER | RESTORING, hy_complete_save, false);
    REFUSED(NO_MEMBER, hy_abort_save);
    REFUSED(NO_MEMBER | RESTORING, hy_query_save_status);
    REFUSED(ALL, hy_request_restore, "again");
    REFUSED(NO_MEMBER | SAVING, hy_complete_restore, true);
    REFUSED(NO_MEMBER | SAVING, hy_complete_restore, false);
    REFUSED(NO_MEMBER, hy_abort_restore);
    REFUSED(NO_MEMBER | SAVING, hy_query_restore_status);
}

static void try_declaration_management(void)
{
    REFUSED(ALL, hy_publish_attributes, the.vehicle, &the.speed, 1);
    REFUSED(ALL, hy_unpublish_attributes, the.vehicle, &the.speed, 1);
    REFUSED(ALL, hy_unpublish_object_class, the.vehicle);
    REFUSED(ALL, hy_publish_interaction, the.signal);
    REFUSED(ALL, hy_unpublish_interaction, the.signal);
    REFUSED(ALL, hy_subscribe_attributes, the.vehicle, &the.speed, 1);
    REFUSED(ALL, hy_unsubscribe_attributes, the.vehicle, &the.speed, 1);
    REFUSED(ALL, hy_unsubscribe_object_class, the.vehicle);
    REFUSED(ALL, hy_subscribe_interaction, the.signal);
    REFUSED(ALL, hy_unsubscribe_interaction, the.signal);
}

static void try_object_management(void)
{
    REFUSED(ALL, hy_reserve_name, "bus");
    REFUSED(ALL, hy_release_name, "van");
    REFUSED(ALL, hy_reserve_names, (const char *[]){"bus"}, 1);
    REFUSED(ALL, hy_release_names, (const char *[]){"van"}, 1);
    REFUSED(ALL, hy_register_instance, the.vehicle, NULL, &handle);
    REFUSED(ALL, hy_update_attributes, the.van, &(hy_value){the.speed}, 1, HY_NO_TAG, HY_NO_TIME, NULL);
    REFUSED(ALL, hy_send_interaction, the.signal, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL);
    REFUSED(ALL, hy_delete_instance, the.van, HY_NO_TAG, HY_NO_TIME, NULL);
    REFUSED(ALL, hy_delete_instance_locally, the.van);
    REFUSED(ALL, hy_request_instance_update, the.van, &the.speed, 1, HY_NO_TAG);
    REFUSED(ALL, hy_request_class_update, the.vehicle, &the.speed, 1, HY_NO_TAG);
    REFUSED(ALL, hy_change_attribute_transportation, the.van, &the.speed, 1, 1);
    REFUSED(ALL, hy_query_attribute_transportation, the.van, the.speed);
    REFUSED(ALL, hy_change_interaction_transportation, the.signal, 1);
    REFUSED(ALL, hy_query_interaction_transportation, bob->handle, the.signal);
}

static void try_ownership_management(void)
{
    REFUSED(ALL, hy_divest, the.van, &the.speed, 1);
    REFUSED(ALL, hy_negotiate_divestiture, the.van, &the.speed, 1, HY_NO_TAG);
    REFUSED(ALL, hy_confirm_divestiture, the.van, &the.speed, 1, HY_NO_TAG);
    REFUSED(ALL, hy_divest_if_wanted, the.van, &the.speed, 1, &handles, &count);
    REFUSED(ALL, hy_cancel_divestiture, the.van, &the.speed, 1);
    REFUSED(ALL, hy_deny_release, the.van, &the.speed, 1);
    REFUSED(ALL, hy_acquire, the.van, &the.speed, 1, HY_NO_TAG);
    REFUSED(ALL, hy_acquire_if_available, the.van, &the.speed, 1);
    REFUSED(ALL, hy_cancel_acquisition, the.van, &the.speed, 1);
    REFUSED(ALL, hy_query_ownership, the.van, the.speed);
    REFUSED(ALL, hy_owns_attribute, the.van, the.speed, &(bool){0});
}

static void try_time_management(void)
{
    REFUSED(ALL, hy_enable_regulation, hy_float64(1));
    REFUSED(ALL, hy_disable_regulation);
    REFUSED(ALL, hy_enable_constraint);
    REFUSED(ALL, hy_disable_constraint);
    REFUSED(ALL, hy_request_time_advance, hy_float64(1));
    REFUSED(ALL, hy_request_time_advance_available, hy_float64(1));
    REFUSED(ALL, hy_request_next_message, hy_float64(1));
    REFUSED(ALL, hy_request_next_message_available, hy_float64(1));
    REFUSED(ALL, hy_request_flush_queue, hy_float64(1));
    REFUSED(ALL, hy_enable_asynchronous_delivery);
    REFUSED(ALL, hy_disable_asynchronous_delivery);
    REFUSED(ALL, hy_query_galt, &time_told);
    REFUSED(ALL, hy_query_logical_time, &time_told);
    REFUSED(ALL, hy_query_lits, &time_told);
    REFUSED(ALL, hy_modify_lookahead, hy_float64(1));
    REFUSED(ALL, hy_query_lookahead, &time_told);
    REFUSED(ALL, hy_retract, 1);
    REFUSED(ALL, hy_change_attribute_order, the.van, &the.speed, 1, HY_RECEIVE);
    REFUSED(ALL, hy_change_interaction_order, the.signal, HY_RECEIVE);
}

static void try_regions(void)
{
    const hy_attribute_regions pair = {&the.position, 1, &the.region, 1};
    REFUSED(ALL, hy_create_region, &the.x, 1, &handle);
    REFUSED(ALL, hy_commit_regions, &the.region, 1);
    REFUSED(ALL, hy_delete_region, the.region);
    REFUSED(ALL, hy_register_instance_with_regions, the.vehicle, &pair, 1, NULL, &handle);
    REFUSED(ALL, hy_associate_regions, the.van, &pair, 1);
    REFUSED(ALL, hy_unassociate_regions, the.van, &pair, 1);
    REFUSED(ALL, hy_subscribe_attributes_with_regions, the.vehicle, &pair, 1, false, NULL);
    REFUSED(ALL, hy_unsubscribe_attributes_with_regions, the.vehicle, &pair, 1);
    REFUSED(ALL, hy_subscribe_interaction_with_regions, the.flare, &the.region, 1, false);
    REFUSED(ALL, hy_unsubscribe_interaction_with_regions, the.flare, &the.region, 1);
    REFUSED(ALL, hy_send_interaction_with_regions, the.flare, NULL, 0, &the.region, 1, HY_NO_TAG, HY_NO_TIME, NULL);
    REFUSED(ALL, hy_request_update_with_regions, the.vehicle, &pair, 1, HY_NO_TAG);
    REFUSED(ALL, hy_get_region_dimensions, the.region, &handles, &count);
    REFUSED(ALL, hy_get_range, the.region, the.x, &number, &number);
    REFUSED(ALL, hy_set_range, the.region, the.x, 0, 1);
    REFUSED(NO_MEMBER, hy_get_matcher, &name);
    REFUSED(NO_MEMBER, hy_get_ddm_statistics, &(hy_ddm_statistics){0});
}

static void try_the_ways_of_hla13(void)
{
    const hy_attribute_regions pair = {&the.position, 1, &the.region, 1};
    REFUSED(ALL, hy_replace_publication, the.vehicle, &the.speed, 1, &(bool){0});
    REFUSED(ALL, hy_replace_subscription, the.vehicle, &the.speed, 1, false, &(bool){0});
    REFUSED(ALL, hy_replace_subscription_with_regions, the.vehicle, pair, false, &(bool){0});
    REFUSED(ALL, hy_replace_associations, the.van, pair, &(bool){0});
    REFUSED(ALL, hy_get_interaction_declarations, the.signal, 0, NULL, NULL);
    REFUSED(ALL, hy_register_named_instance, the.vehicle, NULL, 0, "bus", &handle);
    REFUSED(ALL, hy_set_attribute_transportation, the.van, &the.speed, 1, 1);
    REFUSED(ALL, hy_set_interaction_transportation, the.signal, 1);
    REFUSED(ALL, hy_enable_regulation_at, hy_float64(1), hy_float64(1));
    REFUSED(ALL, hy_create_extent, 1, 0, &handle);
    REFUSED(ALL, hy_get_extents, the.region, &handles, &count);
    REFUSED(ALL, hy_get_extent_space, the.region, &handle);
    REFUSED(NO_MEMBER, hy_cancel_and_resign, HY_NO_ACTION);
    REFUSED(NO_MEMBER, hy_match_name, HY_NAME_OF_OBJECT_CLASS, 0, "vehicle", &handle);
    REFUSED(NO_MEMBER, hy_get_attribute_space, the.vehicle, the.position, &handle);
    REFUSED(NO_MEMBER, hy_get_interaction_space, the.flare, &handle);
}

static void try_lookups_in_the_federation(void)
{
    REFUSED(NO_MEMBER, hy_get_federate, "bob", &handle);
    REFUSED(NO_MEMBER, hy_get_federate_name, bob->handle, &name);
    REFUSED(NO_MEMBER, hy_get_instance_class, the.van, &handle);
    REFUSED(NO_MEMBER, hy_get_instance, "van", &handle);
    REFUSED(NO_MEMBER, hy_get_instance_name, the.van, &name);
    REFUSED(NO_MEMBER, hy_get_attribute_update_rate, the.van, the.speed, &(double){0});
    REFUSED(NO_MEMBER, hy_normalize_federate, bob->handle, &number);
    REFUSED(NO_MEMBER, hy_normalize_service_group, HY_TIME_MANAGEMENT, &number);
}

static void try_lookups_in_the_fom(void)
{
    REFUSED(NO_MEMBER, hy_get_object_class, "Vehicle", &handle);
    REFUSED(NO_MEMBER, hy_get_object_class_name, the.vehicle, &name);
    REFUSED(NO_MEMBER, hy_get_attribute, the.vehicle, "Speed", &handle);
    REFUSED(NO_MEMBER, hy_get_attribute_name, the.vehicle, the.speed, &name);
    REFUSED(NO_MEMBER, hy_get_update_rate, "HLAdefault", &(double){0});
    REFUSED(NO_MEMBER, hy_get_interaction_class, "Signal", &handle);
    REFUSED(NO_MEMBER, hy_get_interaction_class_name, the.signal, &name);
    REFUSED(NO_MEMBER, hy_get_parameter, the.signal, "Text", &handle);
    REFUSED(NO_MEMBER, hy_get_parameter_name, the.signal, 1, &name);
    REFUSED(NO_MEMBER, hy_get_order, "Receive", &(hy_order){0});
    REFUSED(NO_MEMBER, hy_get_order_name, HY_RECEIVE, &name);
    REFUSED(NO_MEMBER, hy_get_transportation, "HLAreliable", &handle);
    REFUSED(NO_MEMBER, hy_get_transportation_name, 1, &name);
    REFUSED(NO_MEMBER, hy_get_attribute_dimensions, the.vehicle, the.speed, &handles, &count);
    REFUSED(NO_MEMBER, hy_get_interaction_dimensions, the.signal, &handles, &count);
    REFUSED(NO_MEMBER, hy_get_dimension, "X", &handle);
    REFUSED(NO_MEMBER, hy_get_dimension_name, 1, &name);
    REFUSED(NO_MEMBER, hy_get_dimension_upper_bound, 1, &number);
}

static void try_switches(void)
{
    REFUSED(NO_MEMBER, hy_get_automatic_resign, &(hy_resign_action){0});
    REFUSED(NO_MEMBER, hy_set_automatic_resign, HY_NO_ACTION);
    REFUSED(ALL, hy_enable_class_advisories);
    REFUSED(ALL, hy_disable_class_advisories);
    REFUSED(ALL, hy_enable_attribute_advisories);
    REFUSED(ALL, hy_disable_attribute_advisories);
    REFUSED(ALL, hy_enable_scope_advisories);
    REFUSED(ALL, hy_disable_scope_advisories);
    REFUSED(ALL, hy_enable_interaction_advisories);
    REFUSED(ALL, hy_disable_interaction_advisories);
}

static void try_everything(struct probe *probe, unsigned state, hy_status refusal)
{
    the.rti = probe->rti;
    the.state = state;
    the.refusal = refusal;
    try_federation_management();
    try_save_and_restore();
    try_declaration_management();
    try_object_management();
    try_ownership_management();
    try_time_management();
    try_regions();
    try_the_ways_of_hla13();
    try_lookups_in_the_federation();
    try_lookups_in_the_fom();
    try_switches();
}

/* ann is the only member, and owns the van. */
static void prepare(void)
{
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    probe_publish(ann, "Vehicle", "Speed Position");
    cast_publish_interaction(ann, "Signal");
    cast_publish_interaction(ann, "Flare");
    the = (struct trial){.vehicle = probe_class(ann, "Vehicle"),
                         .speed = cast_attribute(ann, "Vehicle", "Speed"),
                         .signal = probe_interaction(ann, "Signal"),
                         .van = probe_register(ann, "Vehicle", "van"),
                         .position = cast_attribute(ann, "Vehicle", "Position"),
                         .flare = probe_interaction(ann, "Flare"),
                         .x = probe_dimension(ann, "X"),
                         .region = probe_region(ann, "X=0..10")};
    assert_ok(probe_send_in(ann, "Flare", "", REGIONS(the.region), HY_NO_TIME));
}

static void try_everything_in_a_pause(unsigned state, hy_status refusal)
{
    try_everything(ann, state, refusal);
    assert_fails(hy_join(cid->rti, federation, "late", "", NULL), refusal, NULL);
    assert_fails(hy_join(dot->rti, federation, "late", "", NULL), refusal, NULL);
    assert_ok(hy_get_federate(ann->rti, "ann", &handle));
    assert_ok(hy_get_dimension(ann->rti, "X", &handle));
    assert_ok(hy_disable_callbacks(ann->rti));
    assert_ok(hy_enable_callbacks(ann->rti));
}

static void start_save(void)
{
    assert_ok(hy_request_save(ann->rti, "noon", HY_NO_TIME));
    expect_line(ann, "save noon");
}

static void finish_save(void)
{
    assert_ok(hy_begin_save(ann->rti));
    assert_ok(hy_complete_save(ann->rti, true));
    expect_line(ann, "saved");
}

BEHAVIOUR_ON_THE_CHART(every_service_needs_a_connection)
{
    prepare();
    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS));
    assert_ok(hy_disconnect(ann->rti));
    try_everything(ann, DISCONNECTED, HY_NOT_CONNECTED);
}

BEHAVIOUR_ON_THE_CHART(a_federations_services_are_only_for_its_members)
{
    prepare();
    try_everything(dot, OUTSIDE, HY_FEDERATE_NOT_EXECUTION_MEMBER);
    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS));
    try_everything(ann, OUTSIDE, HY_FEDERATE_NOT_EXECUTION_MEMBER);
}

BEHAVIOUR_ON_THE_CHART(a_save_forbids_whatever_could_change_it)
{
    prepare();
    start_save();
    try_everything_in_a_pause(SAVING, HY_SAVE_IN_PROGRESS);
    finish_save();
}

BEHAVIOUR_ON_THE_CHART(a_restore_forbids_whatever_it_would_undo)
{
    prepare();
    start_save();
    finish_save();
    assert_ok(hy_request_restore(ann->rti, "noon"));
    expect_line(ann, "restore-accepted noon");
    expect_line(ann, "restore-begun");
    expect_line(ann, "restore noon %" PRIu64 " ann", ann->handle);
    try_everything_in_a_pause(RESTORING, HY_RESTORE_IN_PROGRESS);
    assert_ok(hy_complete_restore(ann->rti, true));
    expect_line(ann, "restored");
}
