// HLA 1.3: routing spaces and regions, and federations that are shared with a C federate.
#include "tests/cxx/hla13_cast.hpp"

static void set_range(RTI::Region &region, RTI::ExtentIndex extent, RTI::ULong lower, RTI::ULong upper)
{
    RTI::DimensionHandle x = ann->getDimensionHandle("X", region.getSpaceHandle());
    region.setRangeLowerBound(extent, x, lower);
    region.setRangeUpperBound(extent, x, upper);
}

// Its one extent is all of Y.
static RTI::Region &strip(Federate &federate, RTI::ULong lower, RTI::ULong upper, RTI::SpaceHandle space = sea)
{
    RTI::Region &region = *federate->createRegion(space, 1);
    set_range(region, 0, lower, upper);
    federate->notifyAboutRegionModification(region);
    return region;
}

STORY(routing_spaces_are_looked_up)
{
    RTI::SpaceHandle air = ann->getRoutingSpaceHandle("AIR");
    RTI::DimensionHandle sea_x = ann->getDimensionHandle("x", sea), air_x = ann->getDimensionHandle("X", air);
    assert_int_not_equal(sea_x, air_x);
    assert_string_equal(owned(ann->getRoutingSpaceName(air)), "Air");
    assert_string_equal(owned(ann->getDimensionName(air_x, air)), "X");
    assert_string_equal(owned(ann->getDimensionName(ann->getDimensionHandle("Y", sea), sea)), "Y");
    assert_int_equal(ann->getAttributeRoutingSpaceHandle(position, ship), sea);
    assert_int_equal(ann->getAttributeRoutingSpaceHandle(flag, ship), 0);
    assert_int_equal(ann->getInteractionRoutingSpaceHandle(flare), sea);
    assert_int_equal(ann->getInteractionRoutingSpaceHandle(hail), 0);
    assert_throws(ann->getRoutingSpaceHandle("Land"), NameNotFound, "'Land'");
    assert_throws(ann->getRoutingSpaceName(-1), SpaceNotDefined, "no routing space");
    assert_throws(ann->getDimensionHandle("Y", air), NameNotFound, "Air has no dimension called 'Y'");
    assert_throws(ann->getDimensionHandle("Y", 0), SpaceNotDefined, "handle 0");
    assert_throws(ann->getDimensionName(sea_x, air), DimensionNotDefined, "Air has no dimension");
    assert_throws(ann->getAttributeRoutingSpaceHandle(9999, ship), AttributeNotDefined, "9999");
    assert_throws(ann->getInteractionRoutingSpaceHandle(9999), InteractionClassNotDefined, "9999");
}

STORY(bad_regions_are_refused)
{
    RTI::DimensionHandle x = ann->getDimensionHandle("X", sea);
    assert_throws(ann->createRegion(99, 1), SpaceNotDefined, "99");
    assert_throws(ann->createRegion(sea, 0), InvalidExtents, "not 0");
    assert_throws(ann->createRegion(sea, -1), InvalidExtents, "not 4294967295");
    RTI::Region *region = ann->createRegion(sea, 2);
    assert_throws(region->getRangeLowerBound(2, x), ArrayIndexOutOfBounds, "no extent 2");
    assert_throws(region->setRangeUpperBound(0, 99, 1), ArrayIndexOutOfBounds, "99");
    set_range(*region, 0, 1, 2);
    set_range(*region, 1, 9, 8);
    assert_throws(ann->notifyAboutRegionModification(*region), InvalidExtents, "extent 1, the lower bound 9 is above");
    assert_int_equal(region->getRangeLowerBoundNotificationLimit(0, x), MIN_EXTENT);
    assert_int_equal(region->getRangeUpperBoundNotificationLimit(0, x), MAX_EXTENT);
    assert_throws(bob->notifyAboutRegionModification(*region), RegionNotKnown, "this ambassador");
    assert_throws(ann->subscribeInteractionClassWithRegion(hail, *region), InvalidRegionContext, "Hail");
    assert_throws(ann->requestClassAttributeValueUpdateWithRegion(ship, attributes(flag), *region), RegionNotKnown,
                  "Flag");
    assert_throws(ann->registerObjectInstanceWithRegion(ship, nullptr, nullptr, 1), RTIinternalError, "NULL");
    ann->subscribeInteractionClassWithRegion(flare, *region);
    assert_throws(ann->deleteRegion(region), RegionInUse, "Flare");
    ann->unsubscribeInteractionClassWithRegion(flare, *region);
    assert_throws(ann->unsubscribeInteractionClassWithRegion(flare, *region), InteractionClassNotSubscribed, "region");
    ann->deleteRegion(region);
    assert_throws(ann->deleteRegion(region), RegionNotKnown, "deleted");
    assert_throws(ann->getRegionToken(nullptr), RegionNotKnown, "");

    region = ann->createRegion(sea, 1);
    ann.resign();
    assert_throws(ann->deleteRegion(region), FederateNotExecutionMember, "not joined");
    ann.join();
    assert_throws(ann->deleteRegion(region), RegionNotKnown, "resignation");
}

STORY(extents_are_half_open_unless_they_are_points)
{
    RTI::Region &watch = *bob->createRegion(sea, 3);
    set_range(watch, 0, 10, 20);
    set_range(watch, 1, 30, 30);
    set_range(watch, 2, 15, 17);
    bob->notifyAboutRegionModification(watch);
    bob->subscribeInteractionClassWithRegion(flare, watch);
    ann->publishInteractionClass(flare);
    for (RTI::ULong point : {9, 10, 16, 19, 20, 29, 30, 31})
        ann->sendInteractionWithRegion(flare, parameters(flare_text, TEXT("%u", point)), "", strip(ann, point, point));
    for (const char *point : {"10", "16", "19", "30"})
        expect(bob, TEXT("receiveInteraction Flare Text=%s", point));
    expect_silence();

    set_range(watch, 1, 40, MAX_EXTENT);
    bob->notifyAboutRegionModification(watch);
    ann->enableTimeRegulation(RTIfedTime(0), RTIfedTime(1));
    expect(ann, "timeRegulationEnabled @0");
    RTI::Region &end = strip(ann, MAX_EXTENT, MAX_EXTENT);
    RTI::EventRetractionHandle event =
        ann->sendInteractionWithRegion(flare, parameters(flare_text, "end"), RTIfedTime(2), "far", end);
    assert_int_equal(event.sendingFederate, ann.handle);
    expect(bob, "receiveInteraction Flare Text=end #far");
}

STORY(an_attribute_has_one_region_for_updates)
{
    RTI::Region &west = strip(ann, 0, 10), &east = strip(ann, 50, 60), &watch = strip(bob, 0, 20);
    RTI::AttributeHandle both[] = {position, course};
    RTI::Region *places[] = {&west, &east};
    ann->publishObjectClass(ship, attributes(position, course));
    bob->subscribeObjectClassAttributesWithRegion(ship, watch, attributes(position, course));
    RTI::Region *far[] = {&east, &east};
    RTI::ObjectHandle unseen = ann->registerObjectInstanceWithRegion(ship, both, far, 2);
    expect_silence();
    ann->deleteObjectInstance(unseen, "");
    RTI::ObjectHandle tug = ann->registerObjectInstanceWithRegion(ship, "tug", both, places, 2);
    expect(bob, "discoverObjectInstance tug Ship");
    assert_throws(ann->registerObjectInstanceWithRegion(ship, "tug", both, places, 2), ObjectAlreadyRegistered,
                  "'tug'");
    auto update = [&](const char *value) {
        ann->updateAttributeValues(tug, values(position, value), "");
        ann->updateAttributeValues(tug, values(course, value), "");
    };

    update("1");
    expect(bob, "reflectAttributeValues tug Position=1");
    bob->requestClassAttributeValueUpdateWithRegion(ship, attributes(position, course), watch);
    expect(ann, "provideAttributeValueUpdate tug Position");
    ann->associateRegionForUpdates(east, tug, attributes(position)); // Course is left with the default region
    update("2");
    expect(bob, "reflectAttributeValues tug Course=2");
    assert_throws(ann->unassociateRegionForUpdates(west, tug), InvalidRegionContext, "not associated");
    ann->unassociateRegionForUpdates(east, tug);
    bob->subscribeObjectClassAttributesWithRegion(ship, watch, attributes(position));
    update("3");
    expect(bob, "reflectAttributeValues tug Position=3");
    bob->unsubscribeObjectClassWithRegion(ship, watch);
    assert_throws(bob->unsubscribeObjectClassWithRegion(ship, watch), ObjectClassNotSubscribed, "this region");
    update("4");
    bob->deleteRegion(&watch);
    ann->deleteRegion(&east);
}

STORY(a_c_federate_shares_regions_and_ownership)
{
    struct probe *cid = cast_join_in_c();
    const hy_attribute moved = position;
    probe_publish(cid, "Ship", "Position");
    probe_watch(cid, "Ship", "Position", "Sea.X=0..100 Y=0..1");
    ann->publishObjectClass(ship, attributes(position));
    RTI::Region *place = &strip(ann, 100, 200);
    RTI::ObjectHandle tug = ann->registerObjectInstanceWithRegion(ship, "tug", &position, &place, 1);
    ann->updateAttributeValues(tug, values(position, "unseen"), "");
    set_range(*place, 0, 99, 200);
    ann->notifyAboutRegionModification(*place);
    ann->updateAttributeValues(tug, values(position, "north"), "tag");
    expect_line(cid, "discover tug Ship");
    expect_line(cid, "reflect tug Position=north #tag");

    ann->negotiatedAttributeOwnershipDivestiture(tug, attributes(position), "yours");
    expect_line(cid, "offered tug Position #yours");
    assert_ok(hy_acquire(cid->rti, tug, &moved, 1, HY_NO_TAG));
    expect(ann, "attributeOwnershipDivestitureNotification tug Position");
    expect_line(cid, "acquired tug Position");

    const hy_value value = {moved, "south!", 5};
    ann->subscribeObjectClassAttributesWithRegion(ship, *place, attributes(position));
    assert_ok(hy_update_attributes(cid->rti, tug, &value, 1, hy_tag("unended", 5), HY_NO_TIME, nullptr));
    expect(ann, "reflectAttributeValues tug Position=south #unend");
    assert_ok(hy_update_attributes(cid->rti, tug, &value, 1, hy_tag("\xff\0b", 3), HY_NO_TIME, nullptr));
    expect(ann, "reflectAttributeValues tug Position=south #\xff");

    assert_ok(hy_negotiate_divestiture(cid->rti, tug, &moved, 1, HY_NO_TAG));
    expect(ann, "requestAttributeOwnershipAssumption tug Position");
    ann->attributeOwnershipAcquisitionIfAvailable(tug, attributes(position));
    expect_line(cid, "confirm tug Position");
    assert_ok(hy_confirm_divestiture(cid->rti, tug, &moved, 1, HY_NO_TAG));
    expect(ann, "attributeOwnershipAcquisitionNotification tug Position");

    probe_reserve(cid, "barge");
    assert_throws(ann->registerObjectInstance(ship, "barge"), ObjectAlreadyRegistered, "reserved");
}

STORY_FROM_SCRATCH(each_set_of_dimensions_in_a_1516_fom_is_a_space)
{
    ann->createFederationExecution(federation, CHART_FOM);
    ann.join();
    bob.join();
    RTI::ObjectClassHandle vessel = ann->getObjectClassHandle("Ship");
    RTI::AttributeHandle heading = ann->getAttributeHandle("Course", vessel);
    RTI::SpaceHandle plane = ann->getAttributeRoutingSpaceHandle(heading, vessel);
    assert_string_equal(owned(ann->getRoutingSpaceName(plane)), "X+Y");
    assert_int_equal(ann->getRoutingSpaceHandle("x+y"), plane);
    assert_int_equal(ann->getAttributeRoutingSpaceHandle(ann->getAttributeHandle("Position", vessel), vessel), plane);
    assert_throws(strip(ann, 100, 200, plane), InvalidExtents, "not below the dimension's end 100");

    RTI::InteractionClassHandle signal = ann->getInteractionClassHandle("Flare");
    RTI::SpaceHandle sky = ann->getInteractionRoutingSpaceHandle(signal);
    assert_int_equal(ann->getRoutingSpaceHandle(owned(ann->getRoutingSpaceName(sky))), sky);
    RTI::ParameterHandle text = ann->getParameterHandle("Text", signal);
    bob->subscribeInteractionClassWithRegion(signal, strip(bob, 90, 5000, sky));
    ann->publishInteractionClass(signal);
    ann->sendInteractionWithRegion(signal, parameters(text, "unseen"), "", strip(ann, 0, 90, sky));
    ann->sendInteractionWithRegion(signal, parameters(text, "seen"), "", strip(ann, 99, 99, sky));
    expect(bob, "receiveInteraction Flare Text=seen");
}
