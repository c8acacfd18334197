/* The MOM's instances, and the comings and goings that they show. */
#include "base/status.h"
#include "services/local/durable/journal.h"
#include "services/local/mom/catalogue.h"
#include "services/local/mom/fetches.h"
#include "services/local/mom/places.h"
#include "services/local/mom/plea.h"
#include "services/local/mom/report.h"
#include "services/local/mom/values.h"
#include "services/local/objects/routing.h"
#include "services/local/regions/coverage.h"

/* ---- Instances */

static const struct map *interests_in(const struct node *node, hy_object_class class)
{
    return interests_of_class(&node->interests.object_classes, class);
}

/* A federate that is being restored may know the instances from a subscription that it has ended. */
static bool is_needed_here(const struct node *node, hy_object_class class)
{
    if (node->ready && node->checkpoint.fact && node->checkpoint.fact->phase == LOADING)
        return class;
    MAP_EACH (struct interest, interest, interests_in(node, class))
        if (interest->object.node == node->number && interest->object.subscribed.count)
            return true;
    return false;
}

/* The RTI, which is federate 0, holds what the class declares. That leaves out the privilege to delete, so that a
 * subscription to HLAobjectRoot discovers nothing of the MOM. */
static void add_instance(struct node *node, hy_object_class class, hy_instance handle, const char *name)
{
    if (map_get(&node->instances.by_handle, handle))
        return;
    const struct model *model = node->model;
    hy_attribute *attributes = pool_new(&node->local->pool, model->attributes.count * sizeof *attributes);
    size_t count = 0;
    for (hy_attribute attribute = 1; attribute <= model->attributes.count; attribute++)
        if (model_attribute(model, attribute)->declared_by == class)
            attributes[count++] = attribute;
    struct holding all = {.attributes = {attributes, count}};
    struct peer_register registration = {{handle, class, name, .holdings = {&all, 1}},
                                         places_add(node, handle - MOM_FEDERATION_INSTANCE, all.attributes)};
    instances_add_registered(node, &registration, 0);
}

static void add_instances(struct node *node)
{
    const struct mom *mom = &node->mom;
    if (is_needed_here(node, mom->federation_class))
        add_instance(node, mom->federation_class, MOM_FEDERATION_INSTANCE, "HLAfederation");
    if (!is_needed_here(node, mom->federate_class))
        return;
    MAP_EACH (struct member, member, &node->members)
        add_instance(node, mom->federate_class, MOM_FEDERATION_INSTANCE + member->handle,
                     pool_format(&node->local->pool, "HLAfederate%" PRIu64, member->handle));
}

/* While nobody watches, nobody looks for changes; and those of that time are no news. */
static void review_watchers(struct node *node)
{
    mom_attributes watched = 0;
    MAP_EACH (struct interest, interest, interests_in(node, node->mom.federate_class))
        watched |= federate_values_among(node, interest->object.subscribed);
    MAP_EACH (struct federate, federate, &node->joined) {
        if (!node->mom.watched)
            federate_values_take_as_told(federate);
        federate->mom.due &= node->mom.watched;
    }
    node->mom.watched = watched;
}

static mom_attributes wanted_of(struct node *node, const struct peer_request_update *request, hy_federate federate)
{
    struct box_list where =
        request->places.count ? places_of_instance(node, federate, &node->local->pool) : (struct box_list){0};
    mom_attributes wanted = 0;
    LIST_EACH (hy_attribute, attribute, request->attributes)
        if (places_take_in(request->places, *attribute, where))
            wanted |= federate_values_among(node, ONE_HANDLE(*attribute));
    return wanted;
}

void mom_request_values(struct node *node, const struct peer_request_update *request)
{
    struct mom *mom = &node->mom;
    bool is_for_federates = request->has_instance ? request->instance > MOM_FEDERATION_INSTANCE
                                                  : request->object_class == mom->federate_class;
    bool is_for_federation = request->has_instance ? request->instance == MOM_FEDERATION_INSTANCE
                                                   : request->object_class == mom->federation_class;
    if (is_for_federation && !request->places.count && map_get(&node->joined, request->requester)) {
        mom->due |= federation_values_among(node, request->attributes);
        node_stir(node);
    } else if (is_for_federates) {
        MAP_EACH (struct federate, federate, &node->joined)
            if (!request->has_instance || request->instance == MOM_FEDERATION_INSTANCE + federate->handle)
                federate->mom.due |= wanted_of(node, request, federate->handle);
        node_stir(node);
    }
}

/* ---- Losses */

static struct report *open_loss(struct node *node, const struct member *member, const char *fault, time_bound time)
{
    struct report *report = report_open_about(node, FEDERATE_REPORT("HLAreportFederateLost"), member->handle);
    if (!report)
        return NULL;
    hy_write_unicode_string(report_field(report, "HLAfederateName"), member->name);
    write_time(report_field(report, "HLAtimeStamp"), node, time, time != TIME_NEVER);
    hy_write_unicode_string(report_field(report, "HLAfaultDescription"), fault);
    return report;
}

void mom_note_loss(struct federate *federate)
{
    const struct member *member = federate->joined ? map_get(&federate->node->members, federate->handle) : NULL;
    struct report *report = member && !federate->resigning
                                ? open_loss(federate->node, member, federate->loss, federate->timing.ahead.time)
                                : NULL;
    if (report)
        report_send(report);
}

/* A node that leaves in good order has no members left. */
static void report_lost_node(struct node *node, uint64_t lost)
{
    MAP_EACH (struct member, member, &node->members) {
        struct report *report =
            member->node == lost ? open_loss(node, member, "its Local Service was lost", TIME_NEVER) : NULL;
        if (report)
            report_send_here(report);
    }
}

/* ---- The node */

static void on_interest(struct node *node, const struct object_interest *interest)
{
    if (interest->object_class != node->mom.federate_class && interest->object_class != node->mom.federation_class)
        return;
    review_watchers(node);
    add_instances(node);
}

static void on_member_left(struct node *node, hy_federate federate)
{
    routing_lose_instance(node, MOM_FEDERATION_INSTANCE + federate, 0);
    places_remove(node, federate);
}

static void on_checkpoint(struct node *node, const struct checkpoint_fact *fact)
{
    review_watchers(node); /* a wipe drops the interests without a notice */
    add_instances(node);
    MAP_EACH (struct federate, federate, &node->joined)
        if (fact->outcome.type == &federation_restored_type)
            federate_values_retell(federate);
}

void mom_follow(struct node *node, struct message notice)
{
    if (!notice.type)
        return;
    federation_values_follow(node, notice);
    if (notice.type == &model_type)
        catalogue_make(node);
    else if (notice.type == &object_interest_type)
        on_interest(node, notice.body);
    else if (notice.type == &member_fact_type)
        add_instances(node);
    else if (notice.type == &member_left_type)
        on_member_left(node, ((const struct member_left *)notice.body)->federate);
    else if (notice.type == &node_left_type)
        report_lost_node(node, ((const struct node_left *)notice.body)->node);
    else if (notice.type == &checkpoint_fact_type)
        on_checkpoint(node, notice.body);
}

/* In the last phases of a restore there is no state to show. */
void mom_settle(struct node *node)
{
    if (!checkpoint_is_replacing(&node->checkpoint)) {
        federation_values_settle(node);
        if (node->mom.watched)
            MAP_EACH (struct federate, federate, &node->joined)
                federate_values_settle(federate);
    }
    if (node->mom.outbox.count)
        reports_deliver(node);
}

void mom_free(struct mom *mom)
{
    reports_free(&mom->outbox);
    fetches_free(&mom->fetches);
    map_free(&mom->interactions, NULL);
    pool_free(&mom->pool);
}

/* ---- A federate */

/* Of identical modules, only the first is listed. */
void mom_begin_membership(struct federate *federate, const struct join_with_modules *request,
                          struct handle_list positions)
{
    struct mom_subject *subject = &federate->mom;
    const char **designators = pool_new(&subject->pool, positions.count * sizeof *designators);
    uint64_t *distinct = pool_new(&subject->pool, positions.count * sizeof *distinct);
    size_t count = 0;
    for (size_t i = 0; i < positions.count && i < request->modules.count; i++) {
        if (handles_overlap(ONE_HANDLE(positions.items[i]), (struct handle_list){distinct, count}))
            continue;
        designators[count] = pool_text(&subject->pool, request->modules.items[i].name);
        distinct[count++] = positions.items[i];
    }
    subject->type = pool_text(&subject->pool, request->federate_type);
    subject->designators = (struct text_list){designators, count};
    subject->positions = (struct handle_list){distinct, count};
    subject->since_ms = journal_now(federate->node);
    federate_values_take_as_told(federate);
}

void mom_save(const struct federate *federate, struct buffer *image)
{
    message_encode(image, MESSAGE(saved_reporting, federate->mom.period_seconds, federate->mom.serial));
    tallies_save(federate, image);
}

bool mom_load(struct federate *federate, struct message part)
{
    if (part.type != &saved_reporting_type)
        return tallies_load(federate, part);
    const struct saved_reporting *saved = part.body;
    federate_values_set_period(federate, saved->period_seconds);
    federate_values_account(federate, federate->timing.ahead.advance != NOT_ADVANCING);
    federate->mom.serial = saved->serial;
    return true;
}

void mom_wipe(struct federate *federate)
{
    federate_values_set_period(federate, 0);
    tallies_free(&federate->mom.tallies);
    orders_free(&federate->mom.orders);
}

void mom_end_membership(struct federate *federate)
{
    pool_free(&federate->mom.pool);
    federate->mom = (struct mom_subject){0};
}
