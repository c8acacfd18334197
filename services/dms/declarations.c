#include "base/status.h"
#include "hla/model.h"
#include "services/dms/dms.h"
#include "wsdl/dms_handlers.h"

static struct object_interest object_interest(const struct resource *resource, const struct caller *caller,
                                              hy_federate federate, hy_object_class class)
{
    const struct object_interest *found = FACTS_GET(&resource->facts, object_interest, federate, class);
    return found ? *found : (struct object_interest){federate, class, caller->node};
}

static struct interaction_interest interaction_interest(const struct resource *resource, const struct caller *caller,
                                                        hy_federate federate, hy_interaction_class class)
{
    const struct interaction_interest *found = FACTS_GET(&resource->facts, interaction_interest, federate, class);
    return found ? *found : (struct interaction_interest){federate, class, caller->node};
}

static hy_status change(struct resource *resource, struct message interest, bool in_anything)
{
    if (in_anything)
        facts_put(&resource->facts, interest);
    else if (!facts_remove(&resource->facts, interest))
        return HY_OK;
    feed_tell(resource, interest);
    return HY_OK;
}

static hy_status change_object(struct resource *resource, struct object_interest interest)
{
    return change(resource, MESSAGE_OF(object_interest, &interest),
                  interest.published.count || interest.subscribed.count || interest.regional.count);
}

static hy_status change_interaction(struct resource *resource, struct interaction_interest interest)
{
    return change(resource, MESSAGE_OF(interaction_interest, &interest),
                  interest.published || interest.subscribed || interest.regional.count);
}

/* The reduced rates of what the federate subscribes to, with `rate` in place of any that `changed` had. */
static struct reduced_rate_list with_rate(struct pool *pool, const struct object_interest *interest,
                                          struct handle_list changed, uint64_t rate)
{
    changed = handles_union(pool, NO_HANDLES, changed);
    struct reduced_rate *rates = pool_new(pool, (interest->rates.count + changed.count) * sizeof *rates);
    size_t count = 0;
    LIST_EACH (struct reduced_rate, old, interest->rates)
        if (handles_contain(interest->subscribed, old->attribute) && !handles_contain(changed, old->attribute))
            rates[count++] = *old;
    for (size_t i = 0; rate && i < changed.count; i++)
        rates[count++] = (struct reduced_rate){changed.items[i], rate};
    return (struct reduced_rate_list){rates, count};
}

static void forget(struct object_interest *interest, enum declaration declaration)
{
    if (declaration == PUBLICATION) {
        interest->published = NO_HANDLES;
        interest->named_privilege = false;
    } else {
        interest->subscribed = interest->active = NO_HANDLES;
    }
}

/* 5.2, 5.6: both add to what was declared, unless they replace it. A class's first publication includes the privilege
 * to delete. */
hy_status dms_declare_attributes(struct resource *resource, const struct declare_attributes *request)
{
    hy_status status = model_check_attributes(dms_model(resource), request->object_class, request->attributes);
    if (status || (!request->attributes.count && !request->replaces))
        return status;
    if (request->rate > dms_model(resource)->update_rates.count)
        return fail(HY_INVALID_UPDATE_RATE_DESIGNATOR, "no update rate has the handle %" PRIu64, request->rate);

    struct pool *pool = resource->pool;
    struct object_interest interest =
        object_interest(resource, &request->caller, request->federate, request->object_class);
    if (request->replaces)
        forget(&interest, request->declaration);
    if (request->declaration == PUBLICATION) {
        bool is_first = !interest.published.count && request->attributes.count;
        struct handle_list before = is_first ? ONE_HANDLE(FOM_PRIVILEGE_TO_DELETE) : interest.published;
        interest.published = handles_union(pool, before, request->attributes);
        interest.named_privilege |= handles_overlap(ONE_HANDLE(FOM_PRIVILEGE_TO_DELETE), request->attributes);
    } else {
        interest.subscribed = handles_union(pool, interest.subscribed, request->attributes);
        interest.rates = with_rate(pool, &interest, request->attributes, request->rate);
        interest.active = request->declaration == ACTIVE_SUBSCRIPTION
                              ? handles_union(pool, interest.active, request->attributes)
                              : handles_difference(pool, interest.active, request->attributes);
    }
    return change_object(resource, interest);
}

/* 5.3, 5.7 */
hy_status dms_withdraw_attributes(struct resource *resource, const struct withdraw_attributes *request)
{
    hy_status status = model_check_attributes(dms_model(resource), request->object_class, request->attributes);
    if (status)
        return status;

    struct pool *pool = resource->pool;
    struct object_interest interest =
        object_interest(resource, &request->caller, request->federate, request->object_class);
    struct handle_list *declared = request->declaration == PUBLICATION ? &interest.published : &interest.subscribed;
    *declared = request->whole_class ? NO_HANDLES : handles_difference(pool, *declared, request->attributes);
    interest.named_privilege &= handles_contain(interest.published, FOM_PRIVILEGE_TO_DELETE);
    if (interest.published.count == 1 && !interest.named_privilege) /* it came with the others, and goes with them */
        interest.published = handles_difference(pool, interest.published, ONE_HANDLE(FOM_PRIVILEGE_TO_DELETE));
    interest.rates = with_rate(pool, &interest, NO_HANDLES, 0);
    interest.active = handles_intersection(pool, interest.active, interest.subscribed);
    return change_object(resource, interest);
}

/* 5.4, 5.8 */
hy_status dms_declare_interaction(struct resource *resource, const struct declare_interaction *request)
{
    hy_status status = model_check_interaction(dms_model(resource), request->interaction_class);
    if (status)
        return status;

    struct interaction_interest interest =
        interaction_interest(resource, &request->caller, request->federate, request->interaction_class);
    if (request->declaration == PUBLICATION) {
        interest.published = true;
    } else {
        interest.subscribed = true;
        interest.active = request->declaration == ACTIVE_SUBSCRIPTION;
    }
    return change_interaction(resource, interest);
}

/* 5.5, 5.9 */
hy_status dms_withdraw_interaction(struct resource *resource, const struct withdraw_interaction *request)
{
    hy_status status = model_check_interaction(dms_model(resource), request->interaction_class);
    if (status)
        return status;

    struct interaction_interest interest =
        interaction_interest(resource, &request->caller, request->federate, request->interaction_class);
    if (request->declaration == PUBLICATION)
        interest.published = false;
    else
        interest.subscribed = interest.active = false;
    return change_interaction(resource, interest);
}

static hy_status check_use(const struct model *model, hy_object_class class, const struct region_use *use)
{
    if (use->rate > model->update_rates.count)
        return fail(HY_INVALID_UPDATE_RATE_DESIGNATOR, "no update rate has the handle %" PRIu64, use->rate);
    return model_check_attributes(model, class, ONE_HANDLE(use->attribute));
}

static hy_status set_interaction_uses(struct resource *resource, const struct declare_region_uses *request)
{
    hy_status status = model_check_interaction(dms_model(resource), request->subject);
    if (status)
        return status;
    struct interaction_interest interest =
        interaction_interest(resource, &request->caller, request->federate, request->subject);
    interest.regional = request->uses;
    return change_interaction(resource, interest);
}

/* 9.8 to 9.11 */
hy_status dms_declare_region_uses(struct resource *resource, const struct declare_region_uses *request)
{
    if (request->is_interaction)
        return set_interaction_uses(resource, request);
    hy_status status = model_check_class(dms_model(resource), request->subject);
    for (size_t i = 0; i < request->uses.count && !status; i++)
        status = check_use(dms_model(resource), request->subject, &request->uses.items[i]);
    if (status)
        return status;
    struct object_interest interest = object_interest(resource, &request->caller, request->federate, request->subject);
    interest.regional = request->uses;
    return change_object(resource, interest);
}

/* With no federate, all that the node's federates declared. */
static void withdraw_all(struct resource *resource, uint64_t node, hy_federate federate)
{
    FACTS_EACH (object_interest, each, &resource->facts)
        if (each->node == node && (!federate || each->federate == federate))
            change_object(resource, (struct object_interest){each->federate, each->object_class, node});
    FACTS_EACH (interaction_interest, each, &resource->facts)
        if (each->node == node && (!federate || each->federate == federate))
            change_interaction(resource, (struct interaction_interest){each->federate, each->interaction_class, node});
}

hy_status dms_withdraw_federate(struct resource *resource, const struct withdraw_federate *request)
{
    withdraw_all(resource, request->caller.node, request->federate);
    return HY_OK;
}

void declarations_remove_node(struct resource *resource, uint64_t node)
{
    withdraw_all(resource, node, 0);
}
