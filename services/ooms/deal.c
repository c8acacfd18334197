#include "services/ooms/deal.h"

#include "base/memory.h"

/* One callback, which gathers attributes. */
struct notice {
    hy_federate federate;
    const struct type *type;
    hy_bytes tag;
    struct handle_list attributes;
};

struct title *deal_title(struct deal *deal, hy_attribute attribute)
{
    struct title *title = map_get(&deal->titles, attribute);
    if (!title) {
        title = pool_copy(deal->resource->pool, &(struct title){attribute}, sizeof *title);
        map_put(&deal->titles, attribute, title);
    }
    return title;
}

void deal_add_claim(struct deal *deal, struct claim claim)
{
    vector_push(&deal->claims, pool_copy(deal->resource->pool, &claim, sizeof claim));
    deal_title(deal, claim.attribute);
}

bool deal_open(struct deal *deal, struct resource *resource, hy_instance instance)
{
    const struct instance_fact *fact = FACTS_GET(&resource->facts, instance_fact, instance);
    const struct claims_state *claims = FACTS_GET(&resource->facts, claims_state, instance);
    if (!fact)
        return false;
    *deal = (struct deal){resource, fact->entry};
    LIST_EACH (struct holding, holding, fact->entry.holdings)
        LIST_EACH (hy_attribute, attribute, holding->attributes)
            *deal_title(deal, *attribute) = (struct title){*attribute, holding->federate, holding->node};
    LIST_EACH (struct offer, offer, fact->entry.offers) {
        LIST_EACH (hy_attribute, attribute, offer->attributes) {
            deal_title(deal, *attribute)->is_offered = true;
            deal_title(deal, *attribute)->tag = offer->tag;
        }
    }
    for (size_t i = 0; claims && i < claims->claims.count; i++)
        deal_add_claim(deal, claims->claims.items[i]);
    return true;
}

/* A firm claim goes before one that is only for what is available. */
struct claim *deal_claim(const struct deal *deal, hy_attribute attribute, hy_federate federate)
{
    struct claim *best = NULL;
    VECTOR_EACH (struct claim, claim, &deal->claims)
        if (claim->attribute == attribute && (!federate || claim->federate == federate) &&
            (!best || claim->is_firm > best->is_firm))
            best = claim;
    return best;
}

static bool same_tag(hy_bytes a, hy_bytes b)
{
    return a.size == b.size && (!a.size || !memcmp(a.data, b.data, a.size));
}

static void add_to_set(struct deal *deal, struct handle_list *set, hy_attribute attribute)
{
    *set = handles_union(deal->resource->pool, *set, ONE_HANDLE(attribute));
}

static void tell(struct deal *deal, hy_federate federate, const struct type *type, hy_bytes tag, hy_attribute attribute)
{
    VECTOR_EACH (struct notice, notice, &deal->notices) {
        if (notice->federate == federate && notice->type == type && same_tag(notice->tag, tag)) {
            add_to_set(deal, &notice->attributes, attribute);
            return;
        }
    }
    struct notice *notice = pool_copy(deal->resource->pool, &(struct notice){federate, type, tag}, sizeof *notice);
    add_to_set(deal, &notice->attributes, attribute);
    vector_push(&deal->notices, notice);
}

void deal_end_claim(struct deal *deal, struct claim *claim, const struct type *callback)
{
    if (callback)
        tell(deal, claim->federate, callback, (hy_bytes){0}, claim->attribute);
    vector_remove(&deal->claims, claim);
}

void deal_retell(struct deal *deal, hy_attribute attribute)
{
    VECTOR_EACH (struct claim, claim, &deal->claims)
        claim->was_told &= claim->attribute != attribute;
}

void deal_release(struct deal *deal, struct title *title)
{
    *title = (struct title){title->attribute, .is_offered = true, .tag = title->tag};
    deal_retell(deal, title->attribute);
}

/* 7.7 */
static void give_away(struct deal *deal, struct title *title, struct claim *claim)
{
    hy_bytes tag = title->passes_tag_on ? title->tag : claim->tag;
    tell(deal, claim->federate, &attribute_ownership_acquisition_notification_type, tag, title->attribute);
    *title = (struct title){title->attribute, claim->federate, claim->node};
    deal_end_claim(deal, claim, NULL);
}

/* 7.5: one request to confirm stands for all the claims. */
static void ask_to_confirm(struct deal *deal, const struct title *title)
{
    bool was_asked = false;
    VECTOR_EACH (struct claim, claim, &deal->claims) {
        was_asked |= claim->attribute == title->attribute && claim->was_told;
        claim->was_told |= claim->attribute == title->attribute;
    }
    if (!was_asked)
        tell(deal, title->owner, &request_divestiture_confirmation_type, (hy_bytes){0}, title->attribute);
}

/* 7.10, 7.11 */
static void ask_to_release(struct deal *deal, const struct title *title)
{
    for (size_t i = 0; i < deal->claims.count; i++) {
        struct claim *claim = deal->claims.items[i];
        if (claim->attribute != title->attribute)
            continue;
        if (!claim->is_firm) {
            deal_end_claim(deal, claim, &attribute_ownership_unavailable_type);
            i--;
        } else if (!claim->was_told) {
            claim->was_told = true;
            tell(deal, title->owner, &request_attribute_ownership_release_type, claim->tag, title->attribute);
        }
    }
}

static void resolve(struct deal *deal, struct title *title)
{
    struct claim *first = deal_claim(deal, title->attribute, 0);
    if (!first)
        return;
    if (!title->owner)
        give_away(deal, title, first);
    if (title->is_offered)
        ask_to_confirm(deal, title);
    else
        ask_to_release(deal, title);
}

static void write_entry(struct deal *deal)
{
    struct pool *pool = deal->resource->pool;
    struct holding *holdings = pool_new(pool, (map_count(&deal->titles) + 1) * sizeof *holdings);
    struct offer *offers = pool_new(pool, (map_count(&deal->titles) + 1) * sizeof *offers);
    size_t holding_count = 0, offer_count = 0;
    MAP_EACH (struct title, title, &deal->titles) {
        size_t holding = 0, offer = 0;
        while (holding < holding_count && holdings[holding].federate != title->owner)
            holding++;
        while (offer < offer_count && !same_tag(offers[offer].tag, title->tag))
            offer++;
        if (title->owner) {
            holding_count += holding == holding_count;
            holdings[holding] = (struct holding){title->owner, title->node, holdings[holding].attributes};
            add_to_set(deal, &holdings[holding].attributes, title->attribute);
        }
        if (title->is_offered) {
            offer_count += offer == offer_count;
            offers[offer].tag = title->tag;
            add_to_set(deal, &offers[offer].attributes, title->attribute);
        }
    }
    deal->entry.holdings = (struct holding_list){holdings, holding_count};
    deal->entry.offers = (struct offer_list){offers, offer_count};
}

static void store_claims(struct deal *deal)
{
    struct claim *claims = pool_new(deal->resource->pool, deal->claims.count * sizeof *claims);
    for (size_t i = 0; i < deal->claims.count; i++)
        claims[i] = *(const struct claim *)deal->claims.items[i];
    struct claims_state state = {deal->entry.instance, {claims, deal->claims.count}};
    if (deal->claims.count)
        facts_put(&deal->resource->facts, MESSAGE_OF(claims_state, &state));
    else
        facts_remove(&deal->resource->facts, MESSAGE_OF(claims_state, &state));
}

/* Every ownership callback is an instance and attributes, and some have a tag after those. */
void deal_close(struct deal *deal)
{
    struct resource *resource = deal->resource;
    const struct instance_entry *entry = &deal->entry;
    MAP_EACH (struct title, title, &deal->titles)
        resolve(deal, title);
    write_entry(deal);
    store_claims(deal);
    facts_put(&resource->facts, MESSAGE(instance_fact, entry->instance, *entry));
    feed_tell(resource, MESSAGE(owners_changed, entry->instance, entry->holdings, entry->offers));
    VECTOR_EACH (struct notice, notice, &deal->notices) {
        struct request_attribute_ownership_release body = {entry->instance, notice->attributes, notice->tag};
        feed_call_back(resource, ONE_HANDLE(notice->federate), (struct message){notice->type, &body});
    }
    deal_abandon(deal);
}

void deal_abandon(struct deal *deal)
{
    map_free(&deal->titles, NULL);
    vector_free(&deal->claims, NULL);
    vector_free(&deal->notices, NULL);
}
