#include "services/local/regions/subscriptions.h"

#include "base/memory.h"
#include "services/local/mom/invocations.h"
#include "services/local/objects/rates.h"
#include "services/local/objects/requests.h"
#include "services/local/objects/voiding.h"
#include "services/local/regions/sharing.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

struct use_count {
    struct region_use use;
    size_t count;
};

/* A zone without dimensions overlaps nothing, so its uses do not count. */
static void count_use(struct federate *federate, const struct realization *realization, struct region_use use,
                      bool is_added)
{
    struct regions *regions = &federate->regions;
    if (!realization->box.count)
        return;
    uint64_t fields[] = {use.subject, use.attribute, use.is_active, use.rate};
    hy_bytes key = {fields, sizeof fields};
    struct use_count *counted = map_get_bytes(&regions->use_counts, key);
    if (!counted)
        map_put_bytes(&regions->use_counts, key, counted = memory_new(sizeof *counted));
    counted->use = use;
    regions->has_new_uses |= is_added ? !counted->count++ : !--counted->count;
    if (!counted->count)
        free(map_take_bytes(&regions->use_counts, key));
}

/* The uses have been counted already. */
static void store_uses(struct federate *federate, struct realization *realization, struct region_use_list uses)
{
    if (region_uses_are_equal(realization->uses, uses))
        return;
    LIST_STORE(realization->uses, uses);
    realization->has_new_uses = true;
    regions_note_change(federate, realization);
    if (!realization->region->was_subscribed) {
        realization->region->was_subscribed = true;
        regions_mirror(federate, realization->region);
    }
}

void subscriptions_replace(struct federate *federate, struct realization *realization, struct region_use_list uses)
{
    LIST_EACH (struct region_use, use, uses)
        count_use(federate, realization, *use, true);
    LIST_EACH (struct region_use, use, realization->uses)
        count_use(federate, realization, *use, false);
    store_uses(federate, realization, uses);
}

/* An order that does not depend on the past, which a snapshot lacks. */
static int by_all_fields(const void *left, const void *right)
{
    const struct region_use *a = left, *b = right;
    return region_uses_compare(a, b) ?: (a->is_active - b->is_active ?: (a->rate > b->rate) - (a->rate < b->rate));
}

/* Takes away any use of the same attribute or interaction class, and with `is_kept` puts this one in its place. */
static void set_use(struct federate *federate, struct realization *realization, struct region_use use, bool is_kept)
{
    struct region_use_list old = realization->uses;
    struct region_use *uses = memory_new((old.count + 1) * sizeof *uses);
    size_t at = 0, count = 0;
    while (at < old.count && region_uses_compare(&old.items[at], &use) < 0)
        uses[count++] = old.items[at++];
    if (is_kept)
        count_use(federate, realization, uses[count++] = use, true);
    if (at < old.count && !region_uses_compare(&old.items[at], &use))
        count_use(federate, realization, old.items[at++], false);
    while (at < old.count)
        uses[count++] = old.items[at++];
    store_uses(federate, realization, (struct region_use_list){uses, count});
    free(uses);
}

static void add_uses(struct federate *federate, struct handle_list regions, struct region_use use,
                     struct handle_list available)
{
    LIST_EACH (hy_region, region, regions)
        set_use(federate, regions_realize(federate, *region, SIDE_SUBSCRIPTION, available), use, true);
}

static void remove_uses(struct federate *federate, struct handle_list regions, struct region_use use)
{
    LIST_EACH (hy_region, handle, regions) {
        const struct region *region = map_get(&federate->regions.by_handle, *handle);
        VECTOR_EACH (struct realization, realization, &region->realizations)
            set_use(federate, realization, use, false);
    }
}

/* ---- The tasks. Each call starts with its class. */

/* Another federate may be joining with a module that has not reached every node yet, and a node refuses a zone with a
 * dimension or a rate that it does not know. Their number only grows. */
static hy_status await_model(struct federate *federate)
{
    struct node *node = federate->node;
    size_t terms = node->model->dimensions.count + node->model->update_rates.count;
    if (terms == federate->regions.shared_terms)
        return HY_OK;
    federate->regions.shared_terms = terms;
    return task_ask(federate, &node->dms, MESSAGE(catch_up, {0}), UNTIL_STABLE);
}

static hy_status declare(struct federate *federate, bool is_interaction)
{
    struct regions *regions = &federate->regions;
    hy_handle class = *(const hy_handle *)federate->call.message.body;
    if (!regions->has_new_uses)
        return HY_OK;
    regions->has_new_uses = false;
    struct region_use *uses = pool_new(&federate->call.pool, map_count(&regions->use_counts) * sizeof *uses);
    size_t count = 0;
    MAP_EACH (struct use_count, counted, &regions->use_counts)
        if (counted->use.subject == class && !counted->use.attribute == is_interaction)
            uses[count++] = counted->use;
    qsort(uses, count, sizeof *uses, by_all_fields);
    return task_ask(federate, &federate->node->dms,
                    MESSAGE(declare_region_uses, .federate = federate->handle, is_interaction, class, {uses, count}),
                    UNTIL_STABLE);
}

static hy_status declare_attributes(struct federate *federate)
{
    return declare(federate, false);
}

static hy_status declare_interaction(struct federate *federate)
{
    return declare(federate, true);
}

/* Nothing that waits for the federate is taken back while it still subscribes to the same somewhere. */
static hy_status start_unsubscribing(struct federate *federate, step *const *in_full)
{
    static step *const briefly[] = {REGIONS_STEPS, NULL};
    return task_start(federate, federate->regions.has_new_uses ? in_full : briefly, NULL);
}

static hy_status add_attribute_uses(struct federate *federate)
{
    const struct subscribe_object_class_attributes_with_regions *request =
        CALL_ARGUMENTS(subscribe_object_class_attributes_with_regions, federate);
    const struct model *model = federate->node->model;
    uint64_t rate = *(const uint64_t *)federate->call.notes;
    LIST_EACH (struct attribute_regions, pair, request->attribute_regions)
        LIST_EACH (hy_attribute, attribute, pair->attributes)
            add_uses(federate, pair->regions,
                     (struct region_use){request->object_class, *attribute, !request->passive, rate},
                     model_attribute(model, *attribute)->dimensions);
    return HY_OK;
}

/* 9.8 */
hy_status local_subscribe_object_class_attributes_with_regions(
    struct federate *federate, const struct subscribe_object_class_attributes_with_regions *request)
{
    static step *const steps[] = {await_model,        add_attribute_uses,    REGIONS_STEPS,
                                  declare_attributes, requests_send_awaited, NULL};
    uint64_t rate;
    hy_status status = rates_find(federate->node->model, request->rate, &rate);
    if (status || (status = regions_check_pairs(federate, request->object_class, request->attribute_regions)))
        return status;
    federate->call.notes = pool_copy(&federate->call.pool, &rate, sizeof rate);
    return task_start(federate, steps, NULL);
}

/* 9.9 */
hy_status local_unsubscribe_object_class_attributes_with_regions(
    struct federate *federate, const struct unsubscribe_object_class_attributes_with_regions *request)
{
    static step *const steps[] = {REGIONS_STEPS, declare_attributes, voiding_review, mailbox_purge, NULL};
    hy_status status = regions_check_own_pairs(federate, request->object_class, request->attribute_regions);
    if (status)
        return status;
    LIST_EACH (struct attribute_regions, pair, request->attribute_regions)
        LIST_EACH (hy_attribute, attribute, pair->attributes)
            remove_uses(federate, pair->regions, (struct region_use){request->object_class, *attribute});
    return start_unsubscribing(federate, steps);
}

/* Returns whether the region had any use for the object class. */
static bool keep_only_uses(struct federate *federate, hy_region handle, hy_object_class class,
                           struct handle_list attributes)
{
    const struct region *region = map_get(&federate->regions.by_handle, handle);
    bool was_used = false;
    VECTOR_EACH (struct realization, realization, &region->realizations) {
        struct region_use *kept = pool_new(&federate->call.pool, realization->uses.count * sizeof *kept);
        size_t count = 0;
        LIST_EACH (struct region_use, use, realization->uses) {
            bool is_of_class = use->subject == class && use->attribute;
            was_used |= is_of_class;
            if (!is_of_class || handles_overlap(ONE_HANDLE(use->attribute), attributes))
                kept[count++] = *use;
        }
        subscriptions_replace(federate, realization, (struct region_use_list){kept, count});
    }
    return was_used;
}

static hy_status replace_attribute_uses(struct federate *federate)
{
    const struct replace_subscription_with_regions *request =
        CALL_ARGUMENTS(replace_subscription_with_regions, federate);
    LIST_EACH (hy_region, region, request->pair.regions)
        CALL_RESPONSE(replace_subscription_with_regions, federate)->result |=
            keep_only_uses(federate, *region, request->object_class, request->pair.attributes);
    LIST_EACH (hy_attribute, attribute, request->pair.attributes)
        add_uses(federate, request->pair.regions,
                 (struct region_use){request->object_class, *attribute, !request->passive},
                 model_attribute(federate->node->model, *attribute)->dimensions);
    return HY_OK;
}

hy_status extension_replace_subscription_with_regions(struct federate *federate,
                                                      const struct replace_subscription_with_regions *request,
                                                      struct replace_subscription_with_regions_response *response)
{
    static step *const steps[] = {await_model,    replace_attribute_uses, REGIONS_STEPS,         declare_attributes,
                                  voiding_review, mailbox_purge,          requests_send_awaited, NULL};
    hy_status status =
        regions_check_pairs(federate, request->object_class, (struct attribute_regions_list){&request->pair, 1});
    (void)response;
    return status ? status : task_start(federate, steps, NULL);
}

static hy_status add_interaction_uses(struct federate *federate)
{
    const struct subscribe_interaction_class_with_regions *request =
        CALL_ARGUMENTS(subscribe_interaction_class_with_regions, federate);
    add_uses(federate, request->regions,
             (struct region_use){request->interaction_class, .is_active = !request->passive},
             model_interaction(federate->node->model, request->interaction_class)->dimensions);
    return HY_OK;
}

/* 9.10 */
hy_status local_subscribe_interaction_class_with_regions(struct federate *federate,
                                                         const struct subscribe_interaction_class_with_regions *request)
{
    static step *const steps[] = {await_model, add_interaction_uses, REGIONS_STEPS, declare_interaction, NULL};
    hy_interaction_class handle = request->interaction_class;
    hy_status status = model_check_interaction(federate->node->model, handle);
    if (status || (status = invocations_check_subscription(federate, handle)))
        return status;
    const struct model_interaction *class = model_interaction(federate->node->model, handle);
    if ((status = regions_check_usable(federate, request->regions, class->dimensions, class->name)))
        return status;
    return task_start(federate, steps, NULL);
}

/* 9.11 */
hy_status
local_unsubscribe_interaction_class_with_regions(struct federate *federate,
                                                 const struct unsubscribe_interaction_class_with_regions *request)
{
    static step *const steps[] = {REGIONS_STEPS, declare_interaction, voiding_review, mailbox_purge, NULL};
    hy_status status = model_check_interaction(federate->node->model, request->interaction_class);
    if (status || (status = regions_check_own(federate, request->regions)))
        return status;
    remove_uses(federate, request->regions, (struct region_use){request->interaction_class});
    return start_unsubscribing(federate, steps);
}

static bool has_interaction_use(const struct region *region, hy_interaction_class class)
{
    VECTOR_EACH (struct realization, realization, &region->realizations)
        LIST_EACH (struct region_use, use, realization->uses)
            if (use->subject == class && !use->attribute)
                return true;
    return false;
}

hy_status extension_get_interaction_declarations(struct federate *federate,
                                                 const struct get_interaction_declarations *request,
                                                 struct get_interaction_declarations_response *response)
{
    hy_interaction_class class = request->interaction_class;
    hy_status status = model_check_interaction(federate->node->model, class);
    if (status || (request->has_region && (status = regions_check_own(federate, ONE_HANDLE(request->region)))))
        return status;
    const struct interest *interest =
        interests_find(&federate->node->interests.interaction_classes, federate->handle, class);
    response->result.is_published = interest->interaction.published;
    response->result.is_subscribed =
        request->has_region ? has_interaction_use(map_get(&federate->regions.by_handle, request->region), class)
                            : interest->plain.count > 0;
    return HY_OK;
}
