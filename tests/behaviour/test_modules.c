/* 4.5 and 4.9: FOM modules and the MIM. */
#include "tests/behaviour/cast.h"

#define TRAM MODULE("tram.xml", OBJECTS(CLASS("Vehicle", CLASS("Tram", ATTRIBUTE("Line", "HLAreliable", "Receive")))))
#define RIVAL_CAR \
    MODULE("rival.xml", OBJECTS(CLASS("Vehicle", CLASS("Car", ATTRIBUTE("Doors", "HLAreliable", "Receive")))))
#define BROKEN MODULE("broken.xml", "\n\n<objects>")
#define MISSING ((hy_module){"no/such/file.xml"})
#define SMALL_MIM ((hy_module){"tests/data/fom/small_mim.xml"})

static hy_status create(hy_module second, const hy_module *mim)
{
    return hy_create_federation_with(ann->rti, federation, (hy_module[]){{PROBE_FOM}, second}, 2, mim, HY_FLOAT64_TIME);
}

static void check_no_federation(void)
{
    assert_ok(hy_list_federations(bob->rti));
    expect_line(bob, "federations");
    assert_ok(create(TRAM, NULL));
}

BEHAVIOUR_FROM_SCRATCH(modules_are_merged_at_creation_in_any_order)
{
    assert_ok(hy_create_federation_with(ann->rti, federation, (hy_module[]){TRAM, {PROBE_FOM}, TRAM}, 3, NULL,
                                        HY_FLOAT64_TIME));
    cast_join(bob);
    assert_int_equal(cast_attribute(bob, "Vehicle.Tram", "Speed"), cast_attribute(bob, "Vehicle.Car", "Speed"));
    assert_int_not_equal(cast_attribute(bob, "Vehicle.Tram", "Line"), cast_attribute(bob, "Vehicle.Car", "Doors"));
}

BEHAVIOUR_FROM_SCRATCH(a_bad_module_creates_nothing)
{
    assert_fails(create(MISSING, NULL), HY_COULD_NOT_OPEN_FDD, "'no/such/file.xml': No such file");
    assert_fails(create(BROKEN, NULL), HY_ERROR_READING_FDD, "broken.xml:3:");
    assert_fails(create((hy_module){"empty.xml", "", 0}, NULL), HY_ERROR_READING_FDD, "empty.xml");
    assert_fails(create(RIVAL_CAR, NULL), HY_INCONSISTENT_FDD, "rival.xml:1: attribute Doors");
    check_no_federation();
}

BEHAVIOUR_FROM_SCRATCH(a_module_may_be_named_by_a_file_url)
{
    static const char *const urls[] = {"file:///proc/self/cwd/" PROBE_FOM, "FILE://localhost/proc/self/cwd/" PROBE_FOM,
                                       "file:/proc/self/cwd/tests%2fdata/pr%6Fbe.xml", "file:" PROBE_FOM,
                                       "file://./" PROBE_FOM};
    for (size_t i = 0; i < sizeof urls / sizeof *urls; i++) {
        assert_ok(hy_create_federation(ann->rti, federation, urls[i]));
        assert_ok(hy_destroy_federation(ann->rti, federation));
    }
    assert_fails(create((hy_module){"file:///no/50%25 or 60%/a%00.xml"}, NULL), HY_COULD_NOT_OPEN_FDD,
                 "'/no/50% or 60%/a%00.xml': No such");
    assert_fails(create((hy_module){"file://elsewhere/a.xml"}, NULL), HY_COULD_NOT_OPEN_FDD, "is a host");
    assert_fails(create(TRAM, &(hy_module){"http://localhost/mim.xml"}), HY_COULD_NOT_OPEN_MIM,
                 "a path or a file: URL");
}

BEHAVIOUR_FROM_SCRATCH(a_bad_mim_creates_nothing)
{
    assert_fails(create(TRAM, &MISSING), HY_COULD_NOT_OPEN_MIM, "no/such/file.xml");
    assert_fails(create(TRAM, &BROKEN), HY_ERROR_READING_MIM, "broken.xml:3:");
    assert_fails(create(TRAM, &(hy_module){"HLAstandardMIM"}), HY_DESIGNATOR_IS_HLA_STANDARD_MIM, "HLAstandardMIM");
    check_no_federation();
}

BEHAVIOUR(the_standard_mim_is_built_in)
{
    assert_int_not_equal(cast_attribute(ann, "HLAmanager.HLAfederation", "HLAfederationName"), 0);
    assert_int_not_equal(cast_parameter(bob, "HLAmanager.HLAfederate.HLAadjust.HLAsetTiming", "HLAreportPeriod"), 0);
}

BEHAVIOUR_FROM_SCRATCH(a_supplied_mim_replaces_the_standard_one)
{
    assert_ok(create(TRAM, &SMALL_MIM));
    cast_join(ann);
    assert_ok(cast_join_with(bob, &MODULE("bus.xml", OBJECTS(CLASS("Bus", ""))), 1));
    assert_fails(hy_get_object_class(bob->rti, "HLAmanager.HLAfederation", &(hy_handle){0}), HY_NAME_NOT_FOUND,
                 "HLAfederation");

    probe_subscribe(ann, "HLAobjectRoot", "Serial");
    probe_publish(bob, "Bus", "Serial");
    assert_ok(probe_update(bob, probe_register(bob, "Bus", "bus"), "Serial=7", HY_NO_TIME));
    expect_line(ann, "discover bus HLAobjectRoot");
    expect_line(ann, "reflect bus Serial=7");
    assert_int_equal(cast_last_message(ann)->transportation, cast_transportation(ann, "Courier"));
}

BEHAVIOUR(a_join_adds_its_modules_for_everyone_and_moves_no_handle)
{
    hy_instance van = cast_share_van("Speed");
    hy_object_class car = probe_class(ann, "Vehicle.Car");
    hy_attribute doors = cast_attribute(ann, "Vehicle.Car", "Doors");
    assert_fails(hy_get_object_class(ann->rti, "Vehicle.Tram", &(hy_handle){0}), HY_NAME_NOT_FOUND, "Vehicle.Tram");

    assert_ok(cast_join_with(dot, (hy_module[]){{PROBE_FOM}, TRAM}, 2));
    assert_int_equal(probe_class(dot, "Vehicle.Car"), car);
    assert_int_equal(cast_attribute(dot, "Vehicle.Car", "Doors"), doors);
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=1");

    probe_publish(ann, "Vehicle.Tram", "Speed Line");
    probe_subscribe(dot, "Vehicle.Tram", "Line");
    assert_ok(probe_update(ann, probe_register(ann, "Vehicle.Tram", "tram"), "Speed=2 Line=9", HY_NO_TIME));
    expect_line(bob, "discover tram Vehicle");
    expect_line(bob, "reflect tram Speed=2");
    expect_line(dot, "discover tram Tram");
    expect_line(dot, "reflect tram Line=9");
}

BEHAVIOUR(modules_outlast_the_federate_that_brought_them)
{
    assert_ok(cast_join_with(dot, &TRAM, 1));
    hy_object_class tram = probe_class(dot, "Vehicle.Tram");
    assert_ok(hy_resign(dot->rti, HY_NO_ACTION));
    assert_int_equal(probe_class(ann, "Vehicle.Tram"), tram);
}

/* The point would wait for a member that was left behind, and the last join would find its name taken. */
BEHAVIOUR(a_failed_join_leaves_no_member_and_no_module)
{
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    assert_ok(hy_register_sync_point(ann->rti, "all", HY_NO_TAG, NULL, 0));
    expect_line(ann, "registered all");
    expect_line(ann, "announce all");

    assert_fails(cast_join_with(dot, (hy_module[]){TRAM, RIVAL_CAR}, 2), HY_INCONSISTENT_FDD, "rival.xml:1:");
    assert_fails(cast_join_with(dot, (hy_module[]){TRAM, BROKEN}, 2), HY_ERROR_READING_FDD, "broken.xml:3:");
    assert_fails(cast_join_with(dot, (hy_module[]){TRAM, MISSING}, 2), HY_COULD_NOT_OPEN_FDD, "no/such/file.xml");
    assert_fails(hy_join_with(dot->rti, federation, "ann", "", &TRAM, 1, NULL), HY_FEDERATE_NAME_ALREADY_IN_USE, "ann");

    assert_fails(hy_resign(dot->rti, HY_NO_ACTION), HY_FEDERATE_NOT_EXECUTION_MEMBER, "joined");
    assert_fails(hy_get_federate(ann->rti, "dot", &(hy_handle){0}), HY_NAME_NOT_FOUND, "'dot'");
    assert_ok(hy_achieve_sync_point(ann->rti, "all", true));
    expect_line(ann, "synchronized all");
    cast_join(dot);
    assert_fails(hy_get_object_class(ann->rti, "Vehicle.Tram", &(hy_handle){0}), HY_NAME_NOT_FOUND, "Vehicle.Tram");
    assert_fails(hy_get_object_class(dot->rti, "Vehicle.Tram", &(hy_handle){0}), HY_NAME_NOT_FOUND, "Vehicle.Tram");
}
