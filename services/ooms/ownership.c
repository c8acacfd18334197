/* Clause 7: the one table of owners. */
#include "base/status.h"
#include "services/ooms/deal.h"
#include "services/ooms/ooms.h"
#include "wsdl/ooms_handlers.h"

/* Visits the titles that a request names and its federate owns. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define EACH_OWNED(title, deal, request)                                                                        \
    LIST_EACH (hy_attribute, title##_of, (request)->attributes)                                                 \
        for (struct title *title = deal_title(deal, *title##_of); title && title->owner == (request)->federate; \
             title = NULL)
// NOLINTEND(bugprone-macro-parentheses)

/* 7.2: the attributes become unowned at once; a waiting acquirer gets them first. */
hy_status ooms_divest_attributes(struct resource *resource, const struct divest_attributes *request)
{
    LIST_EACH (hy_instance, instance, request->instances) {
        struct deal deal;
        if (!deal_open(&deal, resource, *instance))
            continue;
        EACH_OWNED (title, &deal, request)
            deal_release(&deal, title);
        deal_close(&deal);
    }
    return HY_OK;
}

static hy_status set_offered(struct resource *resource, const struct offer_attributes *request, bool is_offered)
{
    struct deal deal;
    if (!deal_open(&deal, resource, request->instance))
        return HY_OK;
    EACH_OWNED (title, &deal, request) {
        title->is_offered = is_offered;
        title->tag = request->tag;
        deal_retell(&deal, title->attribute);
    }
    deal_close(&deal);
    return HY_OK;
}

/* 7.3 */
hy_status ooms_offer_attributes(struct resource *resource, const struct offer_attributes *request)
{
    return set_offered(resource, request, true);
}

/* 7.14 */
hy_status ooms_withdraw_offer(struct resource *resource, const struct withdraw_offer *request)
{
    return set_offered(
        resource,
        &(struct offer_attributes){request->caller, request->federate, request->instance, request->attributes}, false);
}

/* 7.6, 7.13 */
hy_status ooms_hand_over(struct resource *resource, const struct hand_over *request,
                         struct hand_over_response *response)
{
    struct deal deal;
    if (!deal_open(&deal, resource, request->instance))
        return request->confirms ? fail(HY_NO_ACQUISITION_PENDING, "the instance has been deleted") : HY_OK;
    EACH_OWNED (title, &deal, request) {
        if (deal_claim(&deal, title->attribute, 0)) {
            response->divested = handles_union(resource->pool, response->divested, ONE_HANDLE(title->attribute));
            deal_release(&deal, title);
            title->tag = request->tag;
            title->passes_tag_on = request->confirms;
        } else if (request->confirms) {
            deal_abandon(&deal);
            return fail(HY_NO_ACQUISITION_PENDING, "nobody wants attribute %" PRIu64 " of '%s' any more",
                        title->attribute, deal.entry.name);
        }
    }
    deal_close(&deal);
    return HY_OK;
}

/* 7.12 */
hy_status ooms_deny_release(struct resource *resource, const struct deny_release *request)
{
    struct deal deal;
    if (!deal_open(&deal, resource, request->instance))
        return HY_OK;
    EACH_OWNED (title, &deal, request)
        for (struct claim *claim; (claim = deal_claim(&deal, title->attribute, 0));)
            deal_end_claim(&deal, claim, &attribute_ownership_unavailable_type);
    deal_close(&deal);
    return HY_OK;
}

static void tell_unavailable(struct resource *resource, hy_federate federate, hy_instance instance,
                             struct handle_list attributes)
{
    feed_call_back(resource, ONE_HANDLE(federate), MESSAGE(attribute_ownership_unavailable, instance, attributes));
}

/* A removal with a time stamp may be long in coming, and the claimant may not advance until it has an answer. */
void ownership_end_claims(struct resource *resource, hy_instance instance)
{
    const struct claims_state *state = FACTS_GET(&resource->facts, claims_state, instance);
    if (!state)
        return;
    LIST_EACH (struct claim, claim, state->claims)
        tell_unavailable(resource, claim->federate, instance, ONE_HANDLE(claim->attribute));
    facts_remove(&resource->facts, MESSAGE(claims_state, instance));
}

/* 7.8, 7.9: a firm claim takes the place of the same federate's claim for what is available. */
hy_status ooms_claim_attributes(struct resource *resource, const struct claim_attributes *request,
                                struct claim_attributes_response *response)
{
    struct deal deal;
    if (!deal_open(&deal, resource, request->instance)) {
        response->opened = request->attributes;
        tell_unavailable(resource, request->federate, request->instance, request->attributes);
        return HY_OK;
    }
    LIST_EACH (hy_attribute, attribute, request->attributes) {
        struct claim claim = {*attribute, request->federate, request->caller.node, request->tag, request->is_firm};
        struct claim *earlier = deal_claim(&deal, *attribute, request->federate);
        if (earlier && request->is_firm && !earlier->is_firm) {
            claim.was_told = earlier->was_told;
            *earlier = claim;
        } else if (!earlier && deal_title(&deal, *attribute)->owner != request->federate) {
            deal_add_claim(&deal, claim);
            response->opened = handles_union(resource->pool, response->opened, ONE_HANDLE(*attribute));
        }
    }
    deal_close(&deal);
    return HY_OK;
}

/* 7.15: for a claim that has already ended, the callback that says how is on its way. */
hy_status ooms_withdraw_claim(struct resource *resource, const struct withdraw_claim *request)
{
    struct deal deal;
    if (!deal_open(&deal, resource, request->instance))
        return HY_OK;
    LIST_EACH (hy_attribute, attribute, request->attributes) {
        struct claim *claim = deal_claim(&deal, *attribute, request->federate);
        if (claim)
            deal_end_claim(&deal, claim, &confirm_attribute_ownership_acquisition_cancellation_type);
    }
    deal_close(&deal);
    return HY_OK;
}

/* HLAmodifyAttributeState: no owner is told, unless the new one had a claim, which must end in a callback. */
hy_status ooms_assign_attribute(struct resource *resource, const struct assign_attribute *request)
{
    struct deal deal;
    if (!deal_open(&deal, resource, request->instance))
        return HY_OK;
    struct title *title = deal_title(&deal, request->attribute);
    struct claim *claim = deal_claim(&deal, request->attribute, request->federate);
    if (request->is_owned != (title->owner == request->federate)) {
        *title = request->is_owned ? (struct title){request->attribute, request->federate, request->caller.node}
                                   : (struct title){request->attribute};
        if (claim)
            deal_end_claim(&deal, claim, &attribute_ownership_acquisition_notification_type);
        deal_retell(&deal, request->attribute);
    }
    deal_close(&deal);
    return HY_OK;
}

/* 7.17 */
hy_status ooms_report_owner(struct resource *resource, const struct report_owner *request)
{
    struct deal deal;
    hy_federate owner = 0;
    if (deal_open(&deal, resource, request->instance)) {
        owner = deal_title(&deal, request->attribute)->owner;
        deal_abandon(&deal);
    }
    feed_call_back(resource, ONE_HANDLE(request->federate),
                   owner ? MESSAGE(inform_attribute_ownership, request->instance, request->attribute, owner)
                         : MESSAGE(attribute_is_not_owned, request->instance, request->attribute));
    return HY_OK;
}

static bool is_leaving(uint64_t node, hy_federate federate, uint64_t at, hy_federate candidate)
{
    return at == node && (!federate || candidate == federate);
}

void ownership_release(struct resource *resource, uint64_t node, hy_federate federate)
{
    FACTS_EACH (instance_fact, fact, &resource->facts) {
        struct deal deal;
        bool changed = false;
        deal_open(&deal, resource, fact->instance);
        for (size_t i = deal.claims.count; i--;) {
            struct claim *claim = deal.claims.items[i];
            if (is_leaving(node, federate, claim->node, claim->federate)) {
                deal_end_claim(&deal, claim, NULL);
                changed = true;
            }
        }
        MAP_EACH (struct title, title, &deal.titles) {
            if (title->owner && is_leaving(node, federate, title->node, title->owner)) {
                deal_release(&deal, title);
                changed = true;
            }
        }
        (changed ? deal_close : deal_abandon)(&deal);
    }
}
