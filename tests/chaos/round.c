#include "tests/chaos/round.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "tests/chaos/drill.h"

enum { BURST = 4, STEPS = 3, REGION_WIDTH = 10 };

/* Gives `other` the number of each member but this one. */
#define EACH_OTHER(member) \
    for (int other = next_of((member)->number); other != (member)->number; other = next_of(other))

struct name name_of(const char *format, ...)
{
    struct name name;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name.text, sizeof name.text, format, arguments);
    va_end(arguments);
    return name;
}

hy_status create_drill(hy_rti *rti, const char *federation)
{
    return hy_create_federation_with(rti, federation, &(hy_module){DRILL_FOM}, 1, NULL, HY_INTEGER64_TIME);
}

static int next_of(int number)
{
    return (number + 1) % MEMBERS;
}

static int previous_of(int number)
{
    return (number + MEMBERS - 1) % MEMBERS;
}

static bool leads(const struct member *member)
{
    return member->round % MEMBERS == member->number;
}

static hy_bytes tag_of(const struct name *name)
{
    return hy_tag(name->text, strlen(name->text));
}

void round_meet(struct member *member, const char *occasion)
{
    struct name label = name_of("%s %d", occasion, member->round);
    if (leads(member)) {
        CALL(member, FMS, hy_register_sync_point(member->rti, label.text, HY_NO_TAG, member->federates, MEMBERS));
        member_expect(member, "registered %s", label.text);
    }
    member_expect(member, "announced %s", label.text);
    CALL(member, FMS, hy_achieve_sync_point(member->rti, label.text, true));
    member_expect(member, "synchronized %s", label.text);
}

static void declare_items(struct member *member)
{
    hy_attribute attributes[] = {member->fom.count, member->fom.token};
    CALL(member, DMS, hy_publish_attributes(member->rti, member->fom.item, attributes, 2));
    CALL(member, DMS, hy_subscribe_attributes(member->rti, member->fom.item, attributes, 2));
    round_meet(member, "declared");
}

static void withdraw_items(struct member *member)
{
    CALL(member, DMS, hy_unsubscribe_object_class(member->rti, member->fom.item));
    CALL(member, DMS, hy_unpublish_object_class(member->rti, member->fom.item));
    round_meet(member, "withdrawn");
}

/* A second connection creates a federation of its own, stays in it for a moment, and destroys it. */
static void found_a_federation(struct member *member, hy_rti *guest)
{
    struct name name = name_of(DRILL_PREFIX "of round %d", member->round);
    CALL(member, MANAGERS, create_drill(guest, name.text));
    CALL_FAILS(member, INDEX, create_drill(guest, name.text), HY_FEDERATION_EXECUTION_ALREADY_EXISTS);
    CALL(member, MANAGERS, hy_join(guest, name.text, "founder", "guest", NULL));
    CALL_FAILS(member, INDEX | FMS, hy_destroy_federation(guest, name.text), HY_FEDERATES_CURRENTLY_JOINED);
    CALL(member, FMS, hy_resign(guest, HY_NO_ACTION));
    CALL(member, INDEX | FMS, hy_destroy_federation(guest, name.text));
    CALL_FAILS(member, INDEX, hy_destroy_federation(guest, name.text), HY_FEDERATION_EXECUTION_DOES_NOT_EXIST);
    CALL(member, INDEX, hy_list_federations(member->rti));
    member_expect(member, "listed %s", member->federation);
}

static void count_federates(struct member *member, int expected)
{
    CALL(member, 0, hy_query_save_status(member->rti));
    member_expect(member, "%d federates", expected);
}

static void admit_guest(struct member *member, hy_rti *guest, hy_instance *instance)
{
    hy_federate federate = 0;
    CALL(member, INDEX | FMS, hy_join(guest, member->federation, "guest", "guest", &federate));
    member_meet_handle(member, HANDLE_OF_FEDERATE, federate);
    count_federates(member, MEMBERS + 1);
    CALL(member, DMS, hy_publish_attributes(guest, member->fom.item, &member->fom.count, 1));
    CALL(member, 0, hy_register_instance(guest, member->fom.item, NULL, instance));
}

/* The leader's guest joins, registers an instance, and deletes it by resigning. */
static void receive_a_guest(struct member *member)
{
    hy_rti *guest = NULL;
    hy_instance instance = 0;
    if (leads(member)) {
        guest = member_connect(member, true);
        found_a_federation(member, guest);
        admit_guest(member, guest, &instance);
    }
    member_expect(member, "discover a nameless one");
    if (leads(member) && instance != member->nameless)
        member_fail(member, "the guest's instance %" PRIu64 " was discovered as %" PRIu64, instance, member->nameless);
    round_meet(member, "visited");
    if (leads(member)) {
        CALL(member, FMS | OOMS, hy_resign(guest, HY_DELETE_OBJECTS));
        member_disconnect(member, guest);
        count_federates(member, MEMBERS);
    }
    member_expect(member, "remove %" PRIu64, member->nameless);
}

static void send_tagged(struct member *member, hy_interaction_class interaction_class, struct name tag, hy_time time)
{
    CALL(member, 0, hy_send_interaction(member->rti, interaction_class, NULL, 0, tag_of(&tag), time, NULL));
}

/* Only the leader subscribes, and only for the first of two pings. */
static void toggle_a_subscription(struct member *member)
{
    if (leads(member)) {
        CALL(member, DMS, hy_subscribe_interaction(member->rti, member->fom.ping));
        EACH_OTHER (member)
            member_expect(member, "ping %d from %d", member->round, other);
        CALL(member, DMS, hy_unsubscribe_interaction(member->rti, member->fom.ping));
    } else {
        member_expect(member, "pings wanted");
        send_tagged(member, member->fom.ping, name_of("ping %d from %d", member->round, member->number), HY_NO_TIME);
        member_expect(member, "pings unwanted");
        send_tagged(member, member->fom.ping, name_of("an unwanted ping"), HY_NO_TIME);
    }
}

static struct name item_name(const struct member *member, int number)
{
    return name_of("item %d of %d", member->round, number);
}

static hy_instance register_named(struct member *member, struct name name)
{
    hy_instance instance = 0;
    CALL(member, OOMS, hy_reserve_name(member->rti, name.text));
    member_expect(member, "reserved %s", name.text);
    CALL(member, 0, hy_register_instance(member->rti, member->fom.item, name.text, &instance));
    member_meet_handle(member, HANDLE_OF_INSTANCE, instance);
    return instance;
}

static hy_instance discover_named(struct member *member, struct name name)
{
    hy_instance instance = 0;
    member_expect(member, "discover %s", name.text);
    CALL(member, 0, hy_get_instance(member->rti, name.text, &instance));
    return instance;
}

static void register_items(struct member *member)
{
    member->items[member->number] = register_named(member, item_name(member, member->number));
    EACH_OTHER (member)
        member->items[other] = discover_named(member, item_name(member, other));
    struct name taken = item_name(member, next_of(member->number));
    CALL(member, OOMS, hy_reserve_name(member->rti, taken.text));
    member_expect(member, "refused %s", taken.text);
}

static void delete_items(struct member *member)
{
    CALL(member, 0, hy_delete_instance(member->rti, member->items[member->number], HY_NO_TAG, HY_NO_TIME, NULL));
    struct name name = item_name(member, member->number);
    CALL(member, OOMS, hy_release_name(member->rti, name.text));
    CALL_FAILS(member, 0, hy_release_name(member->rti, name.text), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED);
    EACH_OTHER (member)
        member_expect(member, "remove %" PRIu64, member->items[other]);
}

/* Updates and notes are numbered in one sequence, which the receivers check. */
static void exchange_numbered(struct member *member)
{
    for (int i = 0; i < 2 * BURST; i++) {
        struct numbered numbered = {(uint32_t)member->number, member->sent++};
        struct name tag = name_of("message %d of round %d from %d", i, member->round, member->number);
        hy_value value = {i % 2 ? member->fom.number : member->fom.count, &numbered, sizeof numbered};
        hy_instance item = member->items[member->number];
        if (i % 2)
            CALL(member, 0, hy_send_interaction(member->rti, member->fom.note, &value, 1, tag_of(&tag), HY_NO_TIME, 0));
        else
            CALL(member, 0, hy_update_attributes(member->rti, item, &value, 1, tag_of(&tag), HY_NO_TIME, NULL));
    }
    EACH_OTHER (member)
        for (int i = 0; i < 2 * BURST; i++)
            member_expect(member, "message %d of round %d from %d", i, member->round, other);
    hy_instance next = member->items[next_of(member->number)];
    CALL(member, 0, hy_request_instance_update(member->rti, next, &member->fom.token, 1, HY_NO_TAG));
    member_expect(member, "provide %" PRIu64, member->items[member->number]);
    round_meet(member, "exchanged");
}

static void expect_owner(struct member *member, hy_instance instance, int owner)
{
    CALL(member, OOMS, hy_query_ownership(member->rti, instance, member->fom.token));
    member_expect(member, "%" PRIu64 " is owned by %" PRIu64, instance, member->federates[owner]);
}

/* Each member takes the next one's token, which it cannot get without asking. */
static void pull_tokens(struct member *member)
{
    const hy_attribute *token = &member->fom.token, *divested;
    hy_instance own = member->items[member->number], next = member->items[next_of(member->number)];
    size_t count = 0;
    CALL(member, OOMS, hy_acquire_if_available(member->rti, next, token, 1));
    member_expect(member, "unavailable %" PRIu64, next);
    CALL(member, OOMS, hy_acquire(member->rti, next, token, 1, HY_NO_TAG));
    member_expect(member, "release %" PRIu64, own);
    CALL(member, OOMS, hy_divest_if_wanted(member->rti, own, token, 1, &divested, &count));
    if (count != 1)
        member_fail(member, "it divested %zu attributes, not 1", count);
    member_expect(member, "acquired %" PRIu64, next);
    expect_owner(member, own, previous_of(member->number));
    round_meet(member, "pulled");
}

/* Each offers the token that it took, and its first owner takes it back. */
static void push_tokens(struct member *member)
{
    const hy_attribute *token = &member->fom.token;
    hy_instance own = member->items[member->number], next = member->items[next_of(member->number)];
    CALL(member, OOMS, hy_negotiate_divestiture(member->rti, next, token, 1, HY_NO_TAG));
    EACH_OTHER (member)
        member_expect(member, "offered %" PRIu64, member->items[next_of(other)]);
    round_meet(member, "offered");
    CALL(member, OOMS, hy_acquire_if_available(member->rti, own, token, 1));
    member_expect(member, "confirm %" PRIu64, next);
    CALL(member, OOMS, hy_confirm_divestiture(member->rti, next, token, 1, HY_NO_TAG));
    member_expect(member, "acquired %" PRIu64, own);
    expect_owner(member, next, next_of(member->number));
    round_meet(member, "pushed");
}

static void move_region(struct member *member, hy_region region, int place)
{
    uint64_t lower = (uint64_t)place * REGION_WIDTH;
    CALL(member, 0, hy_set_range(member->rti, region, member->fom.x, lower, lower + REGION_WIDTH));
    CALL(member, 0, hy_commit_regions(member->rti, &region, 1));
}

static hy_region make_region(struct member *member, int place)
{
    hy_region region = 0;
    CALL(member, DDMS, hy_create_region(member->rti, &member->fom.x, 1, &region));
    member_meet_handle(member, HANDLE_OF_REGION, region);
    move_region(member, region, place);
    return region;
}

static void flash(struct member *member, hy_region lamp, int sender)
{
    struct name tag = name_of("beacon %d from %d", member->round, member->number);
    round_meet(member, sender == next_of(member->number) ? "placed" : "moved");
    CALL(member, 0,
         hy_send_interaction_with_regions(member->rti, member->fom.beacon, NULL, 0, &lamp, 1, tag_of(&tag), HY_NO_TIME,
                                          NULL));
    member_expect(member, "beacon %d from %d", member->round, sender);
}

/* Each sends at a place of its own. It watches that of the next member, and then that of the one before. */
static void use_regions(struct member *member)
{
    int next = next_of(member->number), previous = previous_of(member->number);
    hy_region lamp = make_region(member, member->number), eye = make_region(member, next);
    CALL(member, DMS, hy_subscribe_interaction_with_regions(member->rti, member->fom.beacon, &eye, 1, false));
    flash(member, lamp, next);
    round_meet(member, "flashed");
    move_region(member, eye, previous);
    flash(member, lamp, previous);
    CALL(member, DMS, hy_unsubscribe_interaction_with_regions(member->rti, member->fom.beacon, &eye, 1));
    CALL(member, DDMS, hy_delete_region(member->rti, eye));
    CALL(member, DDMS, hy_delete_region(member->rti, lamp));
    CALL_FAILS(member, 0, hy_delete_region(member->rti, lamp), HY_INVALID_REGION);
}

static void enable_time(struct member *member)
{
    CALL(member, TMS, hy_enable_regulation(member->rti, hy_integer64(1)));
    member_expect(member, "regulating %" PRId64, member->time);
    CALL(member, TMS, hy_enable_constraint(member->rti));
    member_expect(member, "constrained %" PRId64, member->time);
    round_meet(member, "timed");
}

static void take_steps(struct member *member)
{
    for (int step = 0; step < STEPS; step++) {
        int64_t time = member->time + 1;
        send_tagged(member, member->fom.tick, name_of("tick from %d", member->number), hy_integer64(time));
        CALL(member, 0,
             (step % 2 ? hy_request_next_message : hy_request_time_advance)(member->rti, hy_integer64(time)));
        member_expect(member, "granted %" PRId64, time);
        EACH_OTHER (member)
            member_expect(member, "tick from %d @%" PRId64, other, time);
    }
}

static void disable_time(struct member *member)
{
    CALL(member, TMS, hy_disable_constraint(member->rti));
    CALL(member, TMS, hy_disable_regulation(member->rti));
}

static void save(struct member *member, struct name label)
{
    round_meet(member, "to save");
    if (leads(member))
        CALL(member, FMS, hy_request_save(member->rti, label.text, HY_NO_TIME));
    member_expect(member, "save %s", label.text);
    CALL(member, FMS, hy_begin_save(member->rti));
    CALL(member, FMS | OOMS, hy_complete_save(member->rti, true));
    member_expect(member, "saved");
}

static void restore(struct member *member, struct name label)
{
    round_meet(member, "to restore");
    if (leads(member)) {
        CALL(member, FMS, hy_request_restore(member->rti, label.text));
        member_expect(member, "restore_accepted %s", label.text);
    }
    member_expect(member, "restore_begun");
    member_expect(member, "restore %s as %" PRIu64, label.text, member->federates[member->number]);
    CALL(member, FMS, hy_complete_restore(member->rti, true));
    member_expect(member, "restored");
}

/* Between the two, time passes and an instance comes; the restore must undo both. */
static void save_and_restore(struct member *member)
{
    struct name label = name_of("round %d", member->round), ghost = name_of("ghost %d", member->round);
    int64_t saved_time = member->time;
    save(member, label);
    round_meet(member, "saved");
    hy_instance instance = leads(member) ? register_named(member, ghost) : discover_named(member, ghost);
    take_steps(member);
    restore(member, label);

    hy_time time = HY_NO_TIME;
    hy_object_class object_class;
    CALL(member, 0, hy_query_logical_time(member->rti, &time));
    if (time.as.integer64 != saved_time)
        member_fail(member, "its time is %" PRId64 " after the restore, not %" PRId64, time.as.integer64, saved_time);
    member->time = saved_time;
    CALL_FAILS(member, 0, hy_get_instance_class(member->rti, instance, &object_class), HY_OBJECT_INSTANCE_NOT_KNOWN);
    expect_owner(member, member->items[next_of(member->number)], next_of(member->number));
    round_meet(member, "restored");
}

void round_play(struct member *member)
{
    declare_items(member);
    receive_a_guest(member);
    toggle_a_subscription(member);
    register_items(member);
    exchange_numbered(member);
    pull_tokens(member);
    push_tokens(member);
    use_regions(member);
    enable_time(member);
    take_steps(member);
    save_and_restore(member);
    take_steps(member);
    disable_time(member);
    delete_items(member);
    withdraw_items(member);
}
