/* Update-rate reduction, 10.13 and 10.14. */
#include "tests/behaviour/cast.h"

/* No test lasts for a period of Rare. */
#define RATES                                                                           \
    MODULE("rates.xml", "<updateRates>"                                                 \
                        "<updateRate><name>Rare</name><rate>0.0001</rate></updateRate>" \
                        "<updateRate><name>Often</name><rate>20</rate></updateRate>"    \
                        "<updateRate><name>Vague</name></updateRate>"                   \
                        "</updateRates>")

static void subscribe_at(struct probe *probe, const char *names, const char *rate)
{
    struct handle_list attributes = probe_attributes(probe, "Vehicle", names);
    assert_ok(hy_subscribe_attributes_with(probe->rti, probe_class(probe, "Vehicle"), attributes.items,
                                           attributes.count, false, rate));
}

static hy_instance share_van_at(const char *attributes, const char *rate)
{
    cast_open_with(RATES);
    hy_instance van = cast_share_van(attributes);
    subscribe_at(bob, attributes, rate);
    return van;
}

static void update_twice(hy_instance instance, const char *attribute)
{
    for (int i = 1; i <= 2; i++)
        assert_ok(probe_update(ann, instance, pool_format(&ann->pool, "%s=%d", attribute, i), HY_NO_TIME));
}

static double rate_of_note(struct probe *probe, hy_instance van)
{
    double rate = -1;
    assert_ok(hy_get_attribute_update_rate(probe->rti, van, cast_attribute(probe, "Vehicle", "Note"), &rate));
    return rate;
}

BEHAVIOUR_FROM_SCRATCH(a_rate_is_reduced_for_each_subscriber_and_instance_apart)
{
    hy_instance van = share_van_at("Note", "Rare"), bus = probe_register(ann, "Vehicle", "bus");
    expect_line(bob, "discover bus Vehicle");
    update_twice(van, "Note");
    update_twice(bus, "Note");
    expect_line(bob, "reflect van Note=1");
    expect_line(bob, "reflect bus Note=1");
    assert_ok(hy_delete_instance(ann->rti, bus, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(bob, "remove bus");

    cast_join(dot);
    subscribe_at(cid, "Note", "Rare");
    subscribe_at(dot, "Note", NULL);
    expect_line(cid, "discover van Vehicle");
    expect_line(dot, "discover van Vehicle");
    update_twice(van, "Note");
    expect_line(cid, "reflect van Note=1");
    expect_line(dot, "reflect van Note=1");
    expect_line(dot, "reflect van Note=2");
}

BEHAVIOUR_FROM_SCRATCH(what_comes_in_time_stamp_order_is_never_left_out)
{
    hy_instance van = share_van_at("Speed", "Rare");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    assert_ok(hy_change_attribute_transportation(ann->rti, van, &speed, 1, cast_transportation(ann, "HLAbestEffort")));
    expect_line(ann, "transportation-changed van Speed HLAbestEffort");
    probe_regulate(ann, 1);
    probe_constrain(bob);
    assert_ok(probe_update(ann, van, "Speed=1", probe_time(ann, 1)));
    assert_ok(probe_update(ann, van, "Speed=2", probe_time(ann, 2)));
    assert_ok(hy_disable_regulation(ann->rti));
    assert_ok(hy_request_time_advance(bob->rti, probe_time(bob, 2)));
    expect_line(bob, "reflect van Speed=1 @1");
    expect_line(bob, "reflect van Speed=2 @2");
    expect_line(bob, "grant 2");
}

BEHAVIOUR_FROM_SCRATCH(only_what_travels_with_best_effort_is_left_out)
{
    hy_instance van = share_van_at("Speed", "Rare");
    update_twice(van, "Speed");
    expect_line(bob, "reflect van Speed=1");
    expect_line(bob, "reflect van Speed=2");

    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    assert_ok(hy_change_attribute_transportation(ann->rti, van, &speed, 1, cast_transportation(ann, "HLAbestEffort")));
    expect_line(ann, "transportation-changed van Speed HLAbestEffort");
    subscribe_at(bob, "Note", NULL);
    assert_ok(probe_update(ann, van, "Speed=3 Note=3", HY_NO_TIME));
    assert_ok(probe_update(ann, van, "Speed=4 Note=4", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=3 Note=3");
    expect_line(bob, "reflect van Note=4");
}

BEHAVIOUR_FROM_SCRATCH(an_update_is_reflected_again_once_the_period_is_over)
{
    hy_instance van = share_van_at("Note", "Often");
    assert_ok(probe_update(ann, van, "Note=1", HY_NO_TIME));
    expect_line(bob, "reflect van Note=1");
    assert_null(probe_next(bob, 2.0 / 20));
    assert_ok(probe_update(ann, van, "Note=2", HY_NO_TIME));
    expect_line(bob, "reflect van Note=2");
}

BEHAVIOUR_FROM_SCRATCH(subscribing_again_sets_the_rate_and_one_without_a_figure_reduces_nothing)
{
    hy_instance van = share_van_at("Note", "Rare");
    const char *const full_rates[] = {NULL, "HLAdefault", "Vague"};
    for (size_t i = 0; i < sizeof full_rates / sizeof *full_rates; i++) {
        subscribe_at(bob, "Note", "Rare");
        subscribe_at(bob, "Note", full_rates[i]);
        update_twice(van, "Note");
        expect_line(bob, "reflect van Note=1");
        expect_line(bob, "reflect van Note=2");
        assert_true(rate_of_note(bob, van) == 0);
    }
}

BEHAVIOUR_FROM_SCRATCH(an_owner_is_told_the_highest_rate_that_is_wanted)
{
    hy_instance van = share_van_at("Note", "Rare");
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    expect_line(ann, "updates-on van Note /Rare");
    subscribe_at(cid, "Note", "Often");
    expect_line(cid, "discover van Vehicle");
    expect_line(ann, "updates-on van Note /Often");
    assert_true(rate_of_note(ann, van) == 20);
    assert_true(rate_of_note(bob, van) == 0.0001);

    subscribe_at(cid, "Note", NULL);
    expect_line(ann, "updates-on van Note");
    assert_true(rate_of_note(ann, van) == 0);
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    expect_line(ann, "updates-on van Note /Rare");
    assert_ok(hy_unsubscribe_object_class(bob->rti, probe_class(bob, "Vehicle")));
    expect_line(ann, "updates-off van Note");
}

BEHAVIOUR_FROM_SCRATCH(a_rate_is_looked_up_by_its_name_or_by_an_attribute)
{
    hy_instance van = share_van_at("Note", "Rare");
    hy_attribute note = cast_attribute(bob, "Vehicle", "Note");
    double rate;
    assert_ok(hy_get_update_rate(cid->rti, "Often", &rate));
    assert_true(rate == 20);
    assert_ok(hy_get_update_rate(cid->rti, "HLAdefault", &rate));
    assert_true(rate == 0);
    assert_ok(hy_get_update_rate(cid->rti, "Vague", &rate));
    assert_true(rate == 0);
    assert_true(rate_of_note(bob, van) == 0.0001);

    assert_fails(hy_get_update_rate(cid->rti, "Never", &rate), HY_INVALID_UPDATE_RATE_DESIGNATOR, "'Never'");
    assert_fails(hy_get_attribute_update_rate(cid->rti, van, note, &rate), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(hy_get_attribute_update_rate(bob->rti, van, NO_SUCH_HANDLE, &rate), HY_ATTRIBUTE_NOT_DEFINED,
                 NO_SUCH_HANDLE_TEXT);
}
