/* Names stay text and values stay bytes, whatever they hold. */
#include "base/memory.h"
#include "tests/behaviour/cast.h"

enum { MEGABYTE = 1024 * 1024 };

static const char *const odd_names[] = {
    "Größe 船 🚢",
    "<a href=\"x\">&amp; ]]> <!-- '",
    "'); DROP TABLE state; -- %s%n\\",
    "  spaces\tand\r\nline ends\n ",
};

static void check_name_survives(const char *name)
{
    const char *found;
    assert_ok(hy_create_federation(ann->rti, name, PROBE_FOM));
    assert_ok(hy_list_federations(bob->rti));
    expect_line(bob, "federations %s:HLAfloat64Time", name);
    assert_ok(hy_join(ann->rti, name, name, name, &ann->handle));
    assert_fails(hy_join(bob->rti, name, name, "", NULL), HY_FEDERATE_NAME_ALREADY_IN_USE, name);
    assert_ok(hy_join(bob->rti, name, "bob", "", &bob->handle));
    assert_ok(hy_get_federate_name(bob->rti, ann->handle, &found));
    assert_string_equal(found, name);

    assert_ok(hy_register_sync_point(ann->rti, name, HY_NO_TAG, &bob->handle, 1));
    expect_line(ann, "registered %s", name);
    expect_line(bob, "announce %s", name);
    assert_ok(hy_achieve_sync_point(bob->rti, name, true));
    expect_line(bob, "synchronized %s", name);

    probe_publish(ann, "Vehicle", "Speed");
    probe_subscribe(bob, "Vehicle", "Speed");
    probe_register(ann, "Vehicle", name);
    expect_line(bob, "discover %s Vehicle", name);
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS));
    assert_ok(hy_destroy_federation(bob->rti, name));
}

BEHAVIOUR_FROM_SCRATCH(any_text_can_name_a_federation_a_federate_a_point_or_an_instance)
{
    for (size_t i = 0; i < COUNT_OF(odd_names); i++)
        check_name_survives(odd_names[i]);
}

BEHAVIOUR_FROM_SCRATCH(a_foms_names_may_be_any_text)
{
    cast_open_with(MODULE("船.xml", OBJECTS(CLASS("Fähre&amp;船", ATTRIBUTE("&lt;Größe>", "HLAreliable", "Receive")))));
    probe_publish(ann, "Fähre&船", "<Größe>");
    probe_subscribe(bob, "Fähre&船", "<Größe>");
    assert_ok(probe_update(ann, probe_register(ann, "Fähre&船", "ferry"), "<Größe>=9", HY_NO_TIME));
    expect_line(bob, "discover ferry Fähre&船");
    expect_line(bob, "reflect ferry <Größe>=9");
}

BEHAVIOUR(a_name_that_is_not_text_is_refused)
{
    assert_fails(hy_reserve_name(ann->rti, "Latin-1 \xe9"), HY_RTI_INTERNAL_ERROR, "not UTF-8");
    assert_fails(hy_register_sync_point(ann->rti, "bell \a", HY_NO_TAG, NULL, 0), HY_RTI_INTERNAL_ERROR, "control");
    assert_fails(hy_reserve_name(ann->rti, NULL), HY_RTI_INTERNAL_ERROR, "NULL");
}

/* Every byte occurs, 0 first, and the pattern has no short period. */
static hy_bytes pattern(size_t size)
{
    unsigned char *bytes = pool_new(&ann->pool, size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (unsigned char)(i + i / 257);
    return (hy_bytes){size ? bytes : NULL, size};
}

static void expect_bytes(struct probe *probe, const char *line, hy_bytes value, hy_bytes tag)
{
    expect_line(probe, "%s%s", line, tag.size ? " #" : "");
    const hy_message *message = cast_last_message(probe);
    assert_int_equal(message->value_count, 1);
    assert_int_equal(message->values[0].size, value.size);
    assert_memory_equal(message->values[0].data, value.data, value.size);
    assert_int_equal(message->tag.size, tag.size);
    assert_memory_equal(message->tag.data, tag.data, tag.size);
}

BEHAVIOUR(values_and_tags_arrive_unchanged_from_empty_to_a_megabyte)
{
    const size_t sizes[] = {0, 1, 2, 3, 127, 128, 65535, 65536, MEGABYTE};
    hy_instance van = cast_share_van("Speed");
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(cid, "Signal");
    hy_interaction_class signal = probe_interaction(ann, "Signal");
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        hy_bytes bytes = pattern(sizes[i]), tag = pattern(sizes[COUNT_OF(sizes) - 1 - i]);
        hy_value speed = {cast_attribute(ann, "Vehicle", "Speed"), bytes.data, bytes.size};
        hy_value text = {cast_parameter(ann, "Signal", "Text"), bytes.data, bytes.size};
        assert_ok(hy_update_attributes(ann->rti, van, &speed, 1, tag, HY_NO_TIME, NULL));
        assert_ok(hy_send_interaction(ann->rti, signal, &text, 1, tag, HY_NO_TIME, NULL));
        expect_bytes(bob, "reflect van Speed=", bytes, tag);
        expect_bytes(cid, "receive Signal Text=", bytes, tag);
    }
}

/* More than a sender may have unacknowledged, to a receiver that does not evoke meanwhile. */
BEHAVIOUR(megabytes_wait_for_a_receiver_that_is_busy)
{
    enum { COUNT = 6 };
    hy_instance van = cast_share_van("Speed");
    hy_bytes bytes = pattern(MEGABYTE);
    hy_value speed = {cast_attribute(ann, "Vehicle", "Speed"), bytes.data, bytes.size};
    for (size_t i = 0; i < COUNT; i++)
        assert_ok(hy_update_attributes(ann->rti, van, &speed, 1, pattern(i), HY_NO_TIME, NULL));
    for (size_t i = 0; i < COUNT; i++)
        expect_bytes(bob, "reflect van Speed=", bytes, pattern(i));
}

BEHAVIOUR(an_update_of_no_attributes_is_not_reflected)
{
    assert_ok(probe_update(ann, cast_share_van("Speed"), "", HY_NO_TIME));
    expect_silence();
}
