/* Clause 10: names and handles. */
#include "tests/behaviour/cast.h"

static hy_handle handle;
static const char *name;
static const hy_dimension *dimensions;
static size_t count;

BEHAVIOUR(federates_are_known_while_they_are_joined)
{
    assert_ok(hy_get_federate(ann->rti, "bob", &handle));
    assert_int_equal(handle, bob->handle);
    assert_ok(hy_get_federate_name(bob->rti, bob->handle, &name));
    assert_string_equal(name, "bob");
    cast_join(dot);
    assert_ok(hy_get_federate_name(dot->rti, ann->handle, &name));
    assert_string_equal(name, "ann");

    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_fails(hy_get_federate(ann->rti, "bob", &handle), HY_NAME_NOT_FOUND, "'bob'");
    assert_fails(hy_get_federate_name(ann->rti, bob->handle, &name), HY_FEDERATE_HANDLE_NOT_KNOWN, "no joined");
    assert_fails(hy_get_federate_name(ann->rti, 0, &name), HY_INVALID_FEDERATE_HANDLE, "handle 0");
}

BEHAVIOUR(an_object_class_has_one_handle_with_or_without_the_root)
{
    hy_object_class car = probe_class(ann, "HLAobjectRoot.Vehicle.Car");
    assert_int_equal(probe_class(bob, "Vehicle.Car"), car);
    assert_int_not_equal(probe_class(bob, "Vehicle"), car);
    assert_ok(hy_get_object_class_name(cid->rti, car, &name));
    assert_string_equal(name, "HLAobjectRoot.Vehicle.Car");

    assert_fails(hy_get_object_class(ann->rti, "Car", &handle), HY_NAME_NOT_FOUND, "'Car'");
    assert_fails(hy_get_object_class(ann->rti, "vehicle", &handle), HY_NAME_NOT_FOUND, "'vehicle'");
    assert_fails(hy_get_object_class(ann->rti, "", &handle), HY_NAME_NOT_FOUND, "''");
    assert_fails(hy_get_object_class_name(ann->rti, NO_SUCH_HANDLE, &name), HY_INVALID_OBJECT_CLASS_HANDLE,
                 NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_get_object_class_name(ann->rti, 0, &name), HY_INVALID_OBJECT_CLASS_HANDLE, "handle 0");
}

BEHAVIOUR(an_attribute_keeps_its_handle_in_subclasses)
{
    hy_object_class vehicle = probe_class(ann, "Vehicle");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed"), doors = cast_attribute(ann, "Vehicle.Car", "Doors");
    assert_int_equal(cast_attribute(bob, "Vehicle.Car", "Speed"), speed);
    assert_ok(hy_get_attribute_name(cid->rti, probe_class(cid, "Vehicle.Car"), speed, &name));
    assert_string_equal(name, "Speed");

    assert_fails(hy_get_attribute(ann->rti, vehicle, "Doors", &handle), HY_NAME_NOT_FOUND, "'Doors'");
    assert_fails(hy_get_attribute(ann->rti, 0, "Speed", &handle), HY_INVALID_OBJECT_CLASS_HANDLE, "handle 0");
    assert_fails(hy_get_attribute_name(ann->rti, vehicle, doors, &name), HY_ATTRIBUTE_NOT_DEFINED, "Vehicle has no");
    assert_fails(hy_get_attribute_name(ann->rti, vehicle, NO_SUCH_HANDLE, &name), HY_INVALID_ATTRIBUTE_HANDLE,
                 NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_get_attribute_name(ann->rti, 0, speed, &name), HY_INVALID_OBJECT_CLASS_HANDLE, "handle 0");
}

BEHAVIOUR(an_interaction_class_has_one_handle_with_or_without_the_root)
{
    hy_interaction_class alarm = probe_interaction(ann, "HLAinteractionRoot.Signal.Alarm");
    assert_int_equal(probe_interaction(bob, "Signal.Alarm"), alarm);
    assert_ok(hy_get_interaction_class_name(cid->rti, alarm, &name));
    assert_string_equal(name, "HLAinteractionRoot.Signal.Alarm");

    assert_fails(hy_get_interaction_class(ann->rti, "Vehicle", &handle), HY_NAME_NOT_FOUND, "'Vehicle'");
    assert_fails(hy_get_interaction_class_name(ann->rti, NO_SUCH_HANDLE, &name), HY_INVALID_INTERACTION_CLASS_HANDLE,
                 NO_SUCH_HANDLE_TEXT);
}

BEHAVIOUR(a_parameter_keeps_its_handle_in_subclasses)
{
    hy_interaction_class signal = probe_interaction(ann, "Signal");
    hy_parameter text = cast_parameter(ann, "Signal", "Text"), level = cast_parameter(ann, "Signal.Alarm", "Level");
    assert_int_equal(cast_parameter(bob, "Signal.Alarm", "Text"), text);
    assert_ok(hy_get_parameter_name(cid->rti, probe_interaction(cid, "Signal.Alarm"), text, &name));
    assert_string_equal(name, "Text");

    assert_fails(hy_get_parameter(ann->rti, signal, "Level", &handle), HY_NAME_NOT_FOUND, "'Level'");
    assert_fails(hy_get_parameter(ann->rti, 0, "Text", &handle), HY_INVALID_INTERACTION_CLASS_HANDLE, "handle 0");
    assert_fails(hy_get_parameter_name(ann->rti, signal, level, &name), HY_INTERACTION_PARAMETER_NOT_DEFINED,
                 "Signal has no");
    assert_fails(hy_get_parameter_name(ann->rti, signal, NO_SUCH_HANDLE, &name), HY_INVALID_PARAMETER_HANDLE,
                 NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_get_parameter_name(ann->rti, 0, text, &name), HY_INVALID_INTERACTION_CLASS_HANDLE, "handle 0");
}

BEHAVIOUR(an_instance_is_known_to_its_registrar_and_its_discoverers)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_get_instance(ann->rti, "van", &handle));
    assert_int_equal(handle, van);
    assert_ok(hy_get_instance_name(bob->rti, van, &name));
    assert_string_equal(name, "van");
    assert_ok(hy_get_instance_class(ann->rti, van, &handle));
    assert_int_equal(handle, probe_class(ann, "Vehicle"));

    assert_fails(hy_get_instance(cid->rti, "van", &handle), HY_OBJECT_INSTANCE_NOT_KNOWN, "'van'");
    assert_fails(hy_get_instance_name(cid->rti, van, &name), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(hy_get_instance_class(cid->rti, van, &handle), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
}

BEHAVIOUR(orders_and_transportations_have_the_standards_names)
{
    hy_order order;
    assert_ok(hy_get_order(ann->rti, "TimeStamp", &order));
    assert_int_equal(order, HY_TIME_STAMP);
    assert_ok(hy_get_order_name(ann->rti, HY_RECEIVE, &name));
    assert_string_equal(name, "Receive");
    assert_ok(hy_get_transportation_name(bob->rti, cast_transportation(ann, "HLAbestEffort"), &name));
    assert_string_equal(name, "HLAbestEffort");

    assert_fails(hy_get_order(ann->rti, "Random", &order), HY_INVALID_ORDER_NAME, "'Random'");
    assert_fails(hy_get_order_name(ann->rti, (hy_order)7, &name), HY_INVALID_ORDER_TYPE, "7");
    assert_fails(hy_get_transportation(ann->rti, "Pigeon", &handle), HY_INVALID_TRANSPORTATION_NAME, "'Pigeon'");
    assert_fails(hy_get_transportation_name(ann->rti, NO_SUCH_HANDLE, &name), HY_INVALID_TRANSPORTATION_TYPE,
                 NO_SUCH_HANDLE_TEXT);
}

BEHAVIOUR(a_dimension_has_a_name_and_a_bound)
{
    uint64_t bound;
    assert_ok(hy_get_dimension_name(bob->rti, probe_dimension(ann, "X"), &name));
    assert_string_equal(name, "X");
    assert_ok(hy_get_dimension_upper_bound(bob->rti, probe_dimension(ann, "X"), &bound));
    assert_int_equal(bound, 100);

    assert_fails(hy_get_dimension(ann->rti, "Y", &handle), HY_NAME_NOT_FOUND, "'Y'");
    assert_fails(hy_get_dimension_name(ann->rti, 0, &name), HY_INVALID_DIMENSION_HANDLE, "handle 0");
    assert_fails(hy_get_dimension_upper_bound(ann->rti, NO_SUCH_HANDLE, &bound), HY_INVALID_DIMENSION_HANDLE,
                 NO_SUCH_HANDLE_TEXT);
}

BEHAVIOUR_FROM_SCRATCH(attributes_and_interactions_tell_their_dimensions)
{
    cast_open_with(MODULE("flare.xml", "<interactions><interactionClass><name>Flare</name><order>Receive</order>"
                                       "<dimensions><dimension>X</dimension></dimensions></interactionClass>"
                                       "</interactions>"));
    hy_object_class car = probe_class(bob, "Vehicle.Car");
    assert_ok(
        hy_get_attribute_dimensions(bob->rti, car, cast_attribute(bob, "Vehicle", "Position"), &dimensions, &count));
    assert_true(count == 1 && dimensions[0] == probe_dimension(ann, "X"));
    assert_ok(hy_get_attribute_dimensions(bob->rti, car, cast_attribute(bob, "Vehicle", "Speed"), &dimensions, &count));
    assert_int_equal(count, 0);
    assert_ok(hy_get_interaction_dimensions(bob->rti, probe_interaction(bob, "Flare"), &dimensions, &count));
    assert_true(count == 1 && dimensions[0] == probe_dimension(ann, "X"));

    assert_fails(hy_get_attribute_dimensions(bob->rti, car, 0, &dimensions, &count), HY_INVALID_ATTRIBUTE_HANDLE,
                 "handle 0");
    assert_fails(hy_get_attribute_dimensions(bob->rti, 0, 0, &dimensions, &count), HY_INVALID_OBJECT_CLASS_HANDLE,
                 "handle 0");
    assert_fails(hy_get_attribute_dimensions(bob->rti, probe_class(bob, "Vehicle"),
                                             cast_attribute(bob, "Vehicle.Car", "Doors"), &dimensions, &count),
                 HY_ATTRIBUTE_NOT_DEFINED, "Vehicle has no");
    assert_fails(hy_get_interaction_dimensions(bob->rti, 0, &dimensions, &count), HY_INVALID_INTERACTION_CLASS_HANDLE,
                 "handle 0");
}

BEHAVIOUR(federates_and_service_groups_have_points_of_their_own)
{
    uint64_t point, again, bound;
    assert_ok(hy_normalize_federate(ann->rti, bob->handle, &point));
    assert_ok(hy_normalize_federate(bob->rti, bob->handle, &again));
    assert_int_equal(again, point);
    assert_ok(hy_normalize_federate(bob->rti, cid->handle, &again));
    assert_int_not_equal(again, point);
    assert_ok(hy_get_dimension_upper_bound(ann->rti, probe_dimension(ann, "HLAfederate"), &bound));
    assert_true(point < bound && again < bound);

    const hy_service_group by_clause[] = {
        HY_FEDERATION_MANAGEMENT, HY_DECLARATION_MANAGEMENT,       HY_OBJECT_MANAGEMENT, HY_OWNERSHIP_MANAGEMENT,
        HY_TIME_MANAGEMENT,       HY_DATA_DISTRIBUTION_MANAGEMENT, HY_SUPPORT_SERVICES};
    for (size_t i = 0; i < sizeof by_clause / sizeof *by_clause; i++) {
        assert_ok(hy_normalize_service_group(ann->rti, by_clause[i], &point));
        assert_int_equal(point, i);
    }

    assert_fails(hy_normalize_federate(ann->rti, NO_SUCH_HANDLE, &point), HY_INVALID_FEDERATE_HANDLE,
                 NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_normalize_service_group(ann->rti, (hy_service_group)7, &point), HY_INVALID_SERVICE_GROUP, "7");
}
