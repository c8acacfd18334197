/* 9.2 to 9.4 and 10.28 to 10.30: a region from its creation to its end. */
#include "tests/behaviour/cast.h"
#include "tests/support/probe_lines.h"

static const hy_dimension *dimensions;
static size_t count;
static uint64_t lower, upper;

#define assert_ranges(probe, region, ranges) assert_string_equal(probe_ranges(probe, region), ranges)

static hy_region create_blank_region(void)
{
    hy_region region = 0;
    hy_dimension x = probe_dimension(ann, "X"), y = probe_dimension(ann, "Y");
    assert_ok(hy_create_region(ann->rti, (hy_dimension[]){y, x, y}, 3, &region));
    return region;
}

BEHAVIOUR_ON_THE_CHART(a_region_has_a_handle_of_its_own_until_it_is_deleted)
{
    hy_region first = create_blank_region(), second = probe_region(bob, "X=0..1"), third = probe_region(cid, "");
    assert_true(first && second && third && first != second && first != third && second != third);
    assert_ok(hy_get_region_dimensions(ann->rti, first, &dimensions, &count));
    assert_true(count == 2 && dimensions[0] == probe_dimension(ann, "X") && dimensions[1] == probe_dimension(ann, "Y"));
    assert_ok(hy_get_region_dimensions(cid->rti, third, &dimensions, &count));
    assert_int_equal(count, 0);

    assert_ok(hy_delete_region(ann->rti, first));
    assert_fails(hy_delete_region(ann->rti, first), HY_INVALID_REGION, "no region");
    assert_fails(hy_delete_region(bob->rti, first), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to");
    assert_fails(hy_get_region_dimensions(ann->rti, first, &dimensions, &count), HY_INVALID_REGION, "no region");
    assert_int_not_equal(create_blank_region(), first);

    assert_fails(hy_delete_region(ann->rti, NO_SUCH_HANDLE), HY_INVALID_REGION, NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_create_region(ann->rti, (hy_dimension[]){probe_dimension(ann, "X"), NO_SUCH_HANDLE}, 2, &first),
                 HY_INVALID_DIMENSION_HANDLE, NO_SUCH_HANDLE_TEXT);
}

static void check_region_is_foreign(struct probe *other, hy_region region)
{
    hy_dimension x = probe_dimension(other, "X");
    assert_fails(hy_set_range(other->rti, region, x, 1, 2), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to");
    assert_fails(hy_commit_regions(other->rti, &region, 1), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to");
    assert_fails(hy_delete_region(other->rti, region), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to");
    assert_fails(hy_get_range(other->rti, region, x, &lower, &upper), HY_INVALID_REGION, "of its own");
    assert_fails(hy_get_region_dimensions(other->rti, region, &dimensions, &count), HY_INVALID_REGION, "of its own");
}

BEHAVIOUR_ON_THE_CHART(a_region_belongs_to_its_creator_and_ends_with_it)
{
    hy_region region = probe_region(ann, "X=10..20");
    check_region_is_foreign(bob, region);
    check_region_is_foreign(cid, region);
    assert_ranges(ann, region, "X=10..20");

    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
    cast_join(ann);
    assert_fails(hy_get_range(ann->rti, region, probe_dimension(ann, "X"), &lower, &upper), HY_INVALID_REGION,
                 "no region");
    assert_fails(hy_delete_region(ann->rti, region), HY_INVALID_REGION, "no region");
    assert_fails(hy_delete_region(bob->rti, region), HY_INVALID_REGION, "no region");
}

BEHAVIOUR_ON_THE_CHART(a_range_reads_as_it_was_last_set)
{
    hy_region region = create_blank_region();
    assert_ranges(ann, region, "X=0..100 Y=0..100");
    probe_set_ranges(ann, region, "X=10..20 X=99..100");
    assert_ranges(ann, region, "X=99..100 Y=0..100");
    probe_move(ann, region, "Y=0..1");
    assert_ranges(ann, region, "X=99..100 Y=0..1");
    probe_set_ranges(ann, region, "Y=5..6");
    assert_ranges(ann, region, "X=99..100 Y=5..6");

    assert_ok(hy_create_region(ann->rti, &(hy_dimension){probe_dimension(ann, "Vast")}, 1, &region));
    assert_ranges(ann, region, "Vast=0..9223372036854775808");
    probe_move(ann, region, "Vast=9223372036854775807..9223372036854775808");
    assert_ranges(ann, region, "Vast=9223372036854775807..9223372036854775808");
}

BEHAVIOUR_ON_THE_CHART(a_range_must_lie_in_a_dimension_of_its_region)
{
    hy_region region = probe_region(ann, "X=10..20 Vast=1..2");
    hy_dimension x = probe_dimension(ann, "X"), y = probe_dimension(ann, "Y"), vast = probe_dimension(ann, "Vast");
    assert_fails(hy_set_range(ann->rti, region, x, 5, 5), HY_INVALID_RANGE_BOUND, "[5, 5)");
    assert_fails(hy_set_range(ann->rti, region, x, 6, 5), HY_INVALID_RANGE_BOUND, "[6, 5)");
    assert_fails(hy_set_range(ann->rti, region, x, UINT64_MAX, 5), HY_INVALID_RANGE_BOUND, "empty");
    assert_fails(hy_set_range(ann->rti, region, x, 5, 101), HY_INVALID_RANGE_BOUND, "[0, 100)");
    assert_fails(hy_set_range(ann->rti, region, vast, 0, (UINT64_C(1) << 63) + 1), HY_INVALID_RANGE_BOUND,
                 "[0, 9223372036854775808)");
    assert_fails(hy_set_range(ann->rti, region, y, 1, 2), HY_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION, "has no");
    assert_fails(hy_set_range(ann->rti, region, 0, 1, 2), HY_INVALID_DIMENSION_HANDLE, "handle 0");
    assert_fails(hy_set_range(ann->rti, NO_SUCH_HANDLE, x, 1, 2), HY_INVALID_REGION, NO_SUCH_HANDLE_TEXT);
    assert_ranges(ann, region, "X=10..20 Vast=1..2");

    assert_fails(hy_get_range(ann->rti, region, y, &lower, &upper), HY_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION,
                 "has no");
    assert_fails(hy_get_range(ann->rti, region, 0, &lower, &upper), HY_INVALID_DIMENSION_HANDLE, "handle 0");
    assert_fails(hy_get_range(ann->rti, NO_SUCH_HANDLE, x, &lower, &upper), HY_INVALID_REGION, NO_SUCH_HANDLE_TEXT);
}

static void send_flare(const char *values, hy_region region)
{
    assert_ok(probe_send_in(ann, "Flare", values, REGIONS(region), HY_NO_TIME));
}

BEHAVIOUR_ON_THE_CHART(ranges_take_effect_at_their_own_commit)
{
    cast_publish_interaction(ann, "Flare");
    hy_region ear = probe_listen(bob, "Flare", "X=10..20"), spot = probe_region(ann, "X=10..11");
    probe_set_ranges(bob, ear, "X=50..60");
    probe_set_ranges(ann, spot, "X=90..91");
    probe_region(ann, "X=0..1");
    probe_listen(bob, "Flare", "X=0..1");
    assert_ok(hy_commit_regions(ann->rti, NULL, 0));
    send_flare("Text=1", spot);
    expect_line(bob, "receive Flare Text=1");

    assert_ok(hy_commit_regions(bob->rti, (hy_region[]){ear, ear}, 2));
    send_flare("Text=2", spot);
    probe_move(ann, spot, "X=55..56");
    send_flare("Text=3", spot);
    expect_line(bob, "receive Flare Text=3");
}

BEHAVIOUR_ON_THE_CHART(a_commit_that_fails_moves_none_of_its_regions)
{
    cast_publish_interaction(bob, "Flare");
    hy_region ear = probe_listen(ann, "Flare", "X=10..20"), spot = probe_region(bob, "X=50..51");
    hy_region half_set = create_blank_region();
    probe_set_ranges(ann, half_set, "X=0..100");
    probe_set_ranges(ann, ear, "X=50..60");
    assert_fails(hy_commit_regions(ann->rti, (hy_region[]){ear, half_set}, 2), HY_INVALID_REGION, "Y has not been set");
    assert_fails(hy_commit_regions(ann->rti, (hy_region[]){ear, NO_SUCH_HANDLE}, 2), HY_INVALID_REGION,
                 NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_commit_regions(ann->rti, (hy_region[]){ear, spot}, 2), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE,
                 "belongs to");
    assert_ok(probe_send_in(bob, "Flare", "Text=1", REGIONS(spot), HY_NO_TIME));
    expect_silence();

    probe_set_ranges(ann, half_set, "Y=0..100");
    assert_ok(hy_commit_regions(ann->rti, (hy_region[]){ear, half_set}, 2));
    assert_ok(probe_send_in(bob, "Flare", "Text=2", REGIONS(spot), HY_NO_TIME));
    expect_line(ann, "receive Flare Text=2");
}

#define assert_in_use(region, user) \
    assert_fails(hy_delete_region(ann->rti, region), HY_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, user)

BEHAVIOUR_ON_THE_CHART(a_region_cannot_be_deleted_until_its_last_use_ends)
{
    hy_region region = probe_listen(ann, "Flare", "X=10..20");
    assert_in_use(region, "Flare");
    probe_subscribe_in(ann, "Ship", "Position Course", REGIONS(region));
    probe_subscribe_in(ann, "Ship", "Position", REGIONS(region, region));
    assert_ok(hy_unsubscribe_interaction_with_regions(ann->rti, probe_interaction(ann, "Flare"), &region, 1));
    probe_unsubscribe_in(ann, "Ship", "Course", REGIONS(region));
    assert_in_use(region, "subscribes to Position");

    probe_publish(ann, "Ship", "Position Course");
    hy_instance ship = probe_register_in(ann, "Ship", "ship", "Position Course", REGIONS(region));
    probe_associate(ann, ship, "Position", REGIONS(region, region));
    probe_unsubscribe_in(ann, "Ship", "Position", REGIONS(region));
    probe_unassociate(ann, ship, "Course", REGIONS(region));
    assert_in_use(region, "Position of 'ship'");
    assert_ranges(ann, region, "X=10..20");
    probe_unassociate(ann, ship, "Position", REGIONS(region));

    cast_publish_interaction(ann, "Flare");
    probe_listen(bob, "Flare", "X=0..100");
    send_flare("", region);
    assert_ok(hy_delete_region(ann->rti, region));
    expect_line(bob, "receive Flare");
}
