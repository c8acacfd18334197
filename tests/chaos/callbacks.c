/* The lines that a member's callbacks put in its inbox. */
#include <string.h>

#include "tests/chaos/drill.h"
#include "tests/chaos/member.h"

#define TEXT(bytes) (int)(bytes).size, (bytes).size ? (const char *)(bytes).data : ""

/* Callbacks that say no more than a word, and their one argument if they have one. */
#define SAYS(word)                       \
    static void on_##word(void *context) \
    {                                    \
        member_post(context, #word);     \
    }
#define SAYS_WITH(word, type, format, value)            \
    static void on_##word(void *context, type argument) \
    {                                                   \
        member_post(context, #word " " format, value);  \
    }
#define SAYS_OF_ATTRIBUTES(word)                                                                             \
    static void on_##word(void *context, hy_instance instance, const hy_attribute *attributes, size_t count) \
    {                                                                                                        \
        post_of_token(context, #word, instance, attributes, count);                                          \
    }
#define SAYS_OF_TAGGED_ATTRIBUTES(word)                                                                      \
    static void on_##word(void *context, hy_instance instance, const hy_attribute *attributes, size_t count, \
                          hy_bytes tag)                                                                      \
    {                                                                                                        \
        (void)tag;                                                                                           \
        post_of_token(context, #word, instance, attributes, count);                                          \
    }

static void post_of_token(struct member *member, const char *word, hy_instance instance, const hy_attribute *attributes,
                          size_t count)
{
    bool is_token = count == 1 && *attributes == member->fom.token;
    member_post(member, "%s %" PRIu64 "%s", word, instance, is_token ? "" : ", but not just its token");
}

SAYS(saved)
SAYS(restore_begun)
SAYS(restored)
SAYS_WITH(registered, const char *, "%s", argument)
SAYS_WITH(reserved, const char *, "%s", argument)
SAYS_WITH(refused, const char *, "%s", argument)
SAYS_WITH(restore_accepted, const char *, "%s", argument)
SAYS_WITH(regulating, hy_time, "%" PRId64, argument.as.integer64)
SAYS_WITH(constrained, hy_time, "%" PRId64, argument.as.integer64)
SAYS_OF_ATTRIBUTES(confirm)
SAYS_OF_ATTRIBUTES(unavailable)
SAYS_OF_TAGGED_ATTRIBUTES(offered)
SAYS_OF_TAGGED_ATTRIBUTES(acquired)
SAYS_OF_TAGGED_ATTRIBUTES(release)
SAYS_OF_TAGGED_ATTRIBUTES(provide)

static void on_lost(void *context, const char *reason)
{
    member_fail(context, "the connection is lost: %s", reason);
}

static void on_point_refused(void *context, const char *label, hy_sync_failure reason)
{
    member_fail(context, "the point '%s' was refused, for reason %d", label, reason);
}

static void on_not_saved(void *context, hy_save_failure reason)
{
    member_fail(context, "the save failed, for reason %d", reason);
}

static void on_restore_refused(void *context, const char *label)
{
    member_fail(context, "the restore of '%s' was refused", label);
}

static void on_not_restored(void *context, hy_restore_failure reason)
{
    member_fail(context, "the restore failed, for reason %d", reason);
}

/* Of the drill's federations, only the present one may be left. */
static void on_listed(void *context, const hy_federation *const *federations, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!strncmp(federations[i]->name, DRILL_PREFIX, strlen(DRILL_PREFIX)))
            member_post(context, "listed %s", federations[i]->name);
}

static void on_announced(void *context, const char *label, hy_bytes tag)
{
    (void)tag;
    member_post(context, "announced %s", label);
}

static void on_synchronized(void *context, const char *label, const hy_federate *failed, size_t count)
{
    (void)failed;
    member_post(context, "synchronized %s%s", label, count ? ", but not by all" : "");
}

static void on_wanted(void *context, hy_interaction_class interaction_class)
{
    if (interaction_class == ((struct member *)context)->fom.ping)
        member_post(context, "pings wanted");
}

static void on_unwanted(void *context, hy_interaction_class interaction_class)
{
    if (interaction_class == ((struct member *)context)->fom.ping)
        member_post(context, "pings unwanted");
}

static void on_discovery(void *context, hy_instance instance, hy_object_class object_class, const char *name,
                         hy_federate producer)
{
    (void)object_class, (void)producer;
    struct member *member = context;
    bool is_nameless = !strncmp(name, "HLA", strlen("HLA"));
    if (is_nameless)
        member->nameless = instance;
    member_meet_handle(member, HANDLE_OF_INSTANCE, instance);
    member_post(member, "discover %s", is_nameless ? "a nameless one" : name);
}

/* The value says who sent it, and how many such that one had sent before. */
static void check_number(struct member *member, const hy_value *value)
{
    struct numbered numbered = {MEMBERS};
    if (value->size == sizeof numbered)
        memcpy(&numbered, value->data, sizeof numbered);
    if (numbered.sender >= MEMBERS)
        member_fail(member, "a numbered message is damaged");
    else if (numbered.number != member->received[numbered.sender]++)
        member_fail(member, "message %u of member %u came where %u was due", numbered.number, numbered.sender,
                    member->received[numbered.sender] - 1);
}

/* A message's tag is its line. */
static void on_message(void *context, hy_handle subject, const hy_message *message)
{
    (void)subject;
    struct member *member = context;
    if (message->value_count)
        check_number(member, message->values);
    if (message->received_order != HY_TIME_STAMP)
        member_post(member, "%.*s", TEXT(message->tag));
    else if (message->time.as.integer64 > member->time)
        member_post(member, "%.*s @%" PRId64, TEXT(message->tag), message->time.as.integer64);
    else
        member_fail(member, "'%.*s' came after the grant of its time", TEXT(message->tag));
}

static void on_removal(void *context, hy_instance instance, const hy_message *message)
{
    (void)message;
    member_post(context, "remove %" PRIu64, instance);
}

static void on_granted(void *context, hy_time time)
{
    ((struct member *)context)->time = time.as.integer64;
    member_post(context, "granted %" PRId64, time.as.integer64);
}

static void on_initiate_save(void *context, const char *label, hy_time time)
{
    (void)time;
    member_post(context, "save %s", label);
}

static void on_save_status(void *context, const hy_save_progress *federates, size_t count)
{
    (void)federates;
    member_post(context, "%zu federates", count);
}

static void on_initiate_restore(void *context, const char *label, hy_federate federate, const char *name)
{
    (void)name;
    member_post(context, "restore %s as %" PRIu64, label, federate);
}

static void on_owned(void *context, hy_instance instance, hy_attribute attribute, hy_federate owner)
{
    (void)attribute;
    member_post(context, "%" PRIu64 " is owned by %" PRIu64, instance, owner);
}

static void on_unowned(void *context, hy_instance instance, hy_attribute attribute)
{
    (void)attribute;
    member_post(context, "%" PRIu64 " is unowned", instance);
}

const hy_callbacks member_callbacks = {
    .connection_lost = on_lost,
    .federations_listed = on_listed,
    .sync_point_registered = on_registered,
    .sync_point_refused = on_point_refused,
    .sync_point_announced = on_announced,
    .synchronized = on_synchronized,
    .turn_interactions_on = on_wanted,
    .turn_interactions_off = on_unwanted,
    .name_reserved = on_reserved,
    .name_refused = on_refused,
    .discover_instance = on_discovery,
    .reflect_attributes = on_message,
    .receive_interaction = on_message,
    .remove_instance = on_removal,
    .provide_update = on_provide,
    .regulation_enabled = on_regulating,
    .constraint_enabled = on_constrained,
    .time_granted = on_granted,
    .initiate_save = on_initiate_save,
    .saved = on_saved,
    .not_saved = on_not_saved,
    .save_status_reported = on_save_status,
    .restore_accepted = on_restore_accepted,
    .restore_refused = on_restore_refused,
    .restore_begun = on_restore_begun,
    .initiate_restore = on_initiate_restore,
    .restored = on_restored,
    .not_restored = on_not_restored,
    .ownership_offered = on_offered,
    .request_divestiture_confirmation = on_confirm,
    .ownership_acquired = on_acquired,
    .ownership_unavailable = on_unavailable,
    .request_release = on_release,
    .attribute_owned = on_owned,
    .attribute_unowned = on_unowned,
};
