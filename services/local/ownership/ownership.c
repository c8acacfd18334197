#include "services/local/ownership/ownership.h"

#include "base/status.h"
#include "services/local/objects/advice.h"
#include "services/local/objects/send.h"
#include "services/local/objects/voiding.h"
#include "services/local/peers.h"
#include "services/local/regions/associations.h"
#include "services/local/task.h"
#include "wsdl/local_handlers.h"

static hy_status fail_about(hy_status status, const struct sighting *sighting, hy_attribute attribute,
                            const char *words)
{
    return fail(status, "the federate %s %s of '%s'", words,
                model_attribute(sighting->federate->node->model, attribute)->name, sighting->instance->entry.name);
}

hy_status ownership_check_no_claims(const struct sighting *sighting, const struct handle_list *attributes)
{
    MAP_EACH (struct attribute_state, state, &sighting->attributes)
        if (state->claims && (!attributes || handles_overlap(ONE_HANDLE(state->attribute), *attributes)))
            return fail_about(HY_OWNERSHIP_ACQUISITION_PENDING, sighting, state->attribute, "is still acquiring");
    return HY_OK;
}

/* A federate is not offered what it has just given up. */
void ownership_foresee(struct sighting *sighting, struct holding_list after)
{
    struct handle_list had = instance_owned(sighting->instance, sighting->federate->handle);
    struct handle_list has = holdings_of(after, sighting->federate->handle);
    LIST_EACH (hy_attribute, attribute, has)
        if (!handles_contain(had, *attribute))
            sighting_state(sighting, *attribute)->gain_is_unheard = true;
    LIST_EACH (hy_attribute, attribute, had) {
        if (handles_contain(has, *attribute))
            continue;
        struct attribute_state *state = sighting_state(sighting, *attribute);
        *state = (struct attribute_state){*attribute, .claims = state->claims, state->claim_is_firm,
                                          .was_offered = true, state->is_in_scope};
    }
}

void ownership_let_go(struct sighting *sighting, struct handle_list attributes)
{
    struct federate *federate = sighting->federate;
    const struct instance_entry *entry = &sighting->instance->entry;
    if (!handles_overlap(instance_owned(sighting->instance, federate->handle), attributes))
        return;
    struct pool *pool = &federate->local->pool;
    struct holding *holdings = pool_copy(pool, entry->holdings.items, entry->holdings.count * sizeof *holdings);
    for (size_t i = 0; i < entry->holdings.count; i++)
        if (holdings[i].federate == federate->handle)
            holdings[i].attributes = handles_difference(pool, holdings[i].attributes, attributes);
    instances_set_owners(federate->node, &(struct owners_changed){entry->instance, {holdings, entry->holdings.count}});
}

/* The four callbacks start alike, with an instance and attributes. */
void ownership_consume(struct sighting *sighting, struct message callback)
{
    bool is_gain = callback.type == &attribute_ownership_acquisition_notification_type;
    LIST_EACH (hy_attribute, attribute, ((const struct attribute_ownership_unavailable *)callback.body)->attributes) {
        struct attribute_state *state = sighting_state(sighting, *attribute);
        if (callback.type == &request_divestiture_confirmation_type) {
            state->may_confirm = state->is_divesting;
            continue;
        }
        state->claims -= state->claims > 0;
        state->claim_is_firm &= state->claims > 0;
        state->gain_is_unheard &= !is_gain;
    }
    if (is_gain)
        send_mirror_instance(sighting);
    advice_review(sighting);
}

/* ---- Passing a call on */

static hy_status ask_ooms(struct federate *federate)
{
    return recorder_ask(federate, *(const struct message *)federate->call.notes, UNTIL_STABLE);
}

/* The instance may have been removed, and forgotten, meanwhile. */
static struct sighting *sighting_in_call(const struct federate *federate)
{
    return map_get(&federate->sightings.known, *(const hy_instance *)federate->call.message.body);
}

static hy_status void_moot_requests(struct federate *federate)
{
    const struct sighting *sighting = sighting_in_call(federate);
    return sighting && sighting->instance->was_mentioned ? voiding_review(federate) : HY_OK;
}

static hy_status pass_on(struct federate *federate, struct message ask, step *const *steps)
{
    struct message copy;
    message_copy(ask, &federate->call.pool, &copy);
    federate->call.notes = pool_copy(&federate->call.pool, &copy, sizeof copy);
    return task_start(federate, steps, NULL);
}

static step *const plainly[] = {spreading_begin, spreading_await, ask_ooms, void_moot_requests, NULL};
/* The old owner's updates reach every node before the new owner's can. */
static step *const after_a_flush[] = {spreading_begin, spreading_await,    peers_flush, peers_await_flush,
                                      ask_ooms,        void_moot_requests, NULL};

/* ---- The owner's side */

static hy_status let_go(struct federate *federate)
{
    struct sighting *sighting = sighting_in_call(federate);
    if (sighting)
        ownership_let_go(sighting, CALL_ARGUMENTS(unconditional_attribute_ownership_divestiture, federate)->attributes);
    return void_moot_requests(federate);
}

/* 7.2 */
hy_status
local_unconditional_attribute_ownership_divestiture(struct federate *federate,
                                                    const struct unconditional_attribute_ownership_divestiture *request)
{
    static step *const steps[] = {spreading_begin, spreading_await, peers_flush, peers_await_flush,
                                  ask_ooms,        let_go,          NULL};
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status)
        return status;
    return pass_on(
        federate,
        MESSAGE(divest_attributes, .federate = federate->handle, ONE_HANDLE(request->instance), request->attributes),
        steps);
}

static void set_divesting(struct sighting *sighting, struct handle_list attributes, bool is_divesting)
{
    LIST_EACH (hy_attribute, attribute, attributes) {
        sighting_state(sighting, *attribute)->is_divesting = is_divesting;
        sighting_state(sighting, *attribute)->may_confirm = false;
    }
}

/* 7.3 */
hy_status
local_negotiated_attribute_ownership_divestiture(struct federate *federate,
                                                 const struct negotiated_attribute_ownership_divestiture *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status)
        return status;
    LIST_EACH (hy_attribute, attribute, request->attributes)
        if (sighting_peek(sighting, *attribute)->is_divesting)
            return fail_about(HY_ATTRIBUTE_ALREADY_BEING_DIVESTED, sighting, *attribute, "is already divesting");
    set_divesting(sighting, request->attributes, true);
    return pass_on(
        federate,
        MESSAGE(offer_attributes, .federate = federate->handle, request->instance, request->attributes, request->tag),
        plainly);
}

/* 7.6 */
hy_status local_confirm_divestiture(struct federate *federate, const struct confirm_divestiture *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status)
        return status;
    LIST_EACH (hy_attribute, attribute, request->attributes)
        if (!sighting_peek(sighting, *attribute)->may_confirm)
            return fail_about(HY_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED, sighting, *attribute,
                              "has not been asked to confirm that it divests");
    return pass_on(
        federate,
        MESSAGE(hand_over, .federate = federate->handle, request->instance, request->attributes, request->tag, true),
        after_a_flush);
}

/* 7.12 */
hy_status local_attribute_ownership_release_denied(struct federate *federate,
                                                   const struct attribute_ownership_release_denied *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status)
        return status;
    return pass_on(
        federate, MESSAGE(deny_release, .federate = federate->handle, request->instance, request->attributes), plainly);
}

static hy_status return_divested(struct federate *federate)
{
    CALL_RESPONSE(attribute_ownership_divestiture_if_wanted, federate)->result =
        CALL_ANSWER(hand_over, federate)->divested;
    return void_moot_requests(federate);
}

/* 7.13 */
hy_status
local_attribute_ownership_divestiture_if_wanted(struct federate *federate,
                                                const struct attribute_ownership_divestiture_if_wanted *request,
                                                struct attribute_ownership_divestiture_if_wanted_response *response)
{
    static step *const steps[] = {spreading_begin, spreading_await, peers_flush, peers_await_flush,
                                  ask_ooms,        return_divested, NULL};
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    (void)response;
    if (status)
        return status;
    return pass_on(federate, MESSAGE(hand_over, .federate = federate->handle, request->instance, request->attributes),
                   steps);
}

/* 7.14 */
hy_status local_cancel_negotiated_attribute_ownership_divestiture(
    struct federate *federate, const struct cancel_negotiated_attribute_ownership_divestiture *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status)
        return status;
    LIST_EACH (hy_attribute, attribute, request->attributes)
        if (!sighting_peek(sighting, *attribute)->is_divesting)
            return fail_about(HY_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED, sighting, *attribute, "is not divesting");
    set_divesting(sighting, request->attributes, false);
    return pass_on(federate,
                   MESSAGE(withdraw_offer, .federate = federate->handle, request->instance, request->attributes),
                   plainly);
}

/* ---- The acquirer's side */

static hy_status check_claim(const struct sighting *sighting, struct handle_list attributes, bool is_firm)
{
    const struct federate *federate = sighting->federate;
    struct handle_list published =
        interests_in_object(federate->node, federate->handle, sighting->known_class)->published;
    if (!published.count)
        return fail(HY_OBJECT_CLASS_NOT_PUBLISHED, "the federate does not publish %s",
                    model_class(federate->node->model, sighting->known_class)->name);
    LIST_EACH (hy_attribute, attribute, attributes) {
        if (!handles_contain(published, *attribute))
            return fail_about(HY_ATTRIBUTE_NOT_PUBLISHED, sighting, *attribute, "does not publish");
        if (sighting_owns(sighting, *attribute))
            return fail_about(HY_FEDERATE_OWNS_ATTRIBUTES, sighting, *attribute, "already owns");
        if (!is_firm && sighting_peek(sighting, *attribute)->claim_is_firm)
            return fail_about(HY_ATTRIBUTE_ALREADY_BEING_ACQUIRED, sighting, *attribute, "is already acquiring");
    }
    return HY_OK;
}

static hy_status count_claims(struct federate *federate)
{
    const struct claim_attributes *ask = ((const struct message *)federate->call.notes)->body;
    struct sighting *sighting = sighting_in_call(federate);
    if (!sighting)
        return HY_OK;
    LIST_EACH (hy_attribute, attribute, CALL_ANSWER(claim_attributes, federate)->opened)
        sighting_state(sighting, *attribute)->claims++;
    LIST_EACH (hy_attribute, attribute, ask->attributes)
        sighting_state(sighting, *attribute)->claim_is_firm |=
            ask->is_firm && sighting_peek(sighting, *attribute)->claims;
    return HY_OK;
}

static hy_status claim(struct federate *federate, struct claim_attributes ask)
{
    static step *const steps[] = {
        spreading_begin, spreading_await, associations_before_claim, peers_await_flush, ask_ooms, count_claims, NULL};
    struct sighting *sighting;
    hy_status status = sightings_find_with(federate, ask.instance, ask.attributes, &sighting);
    if (status || (status = check_claim(sighting, ask.attributes, ask.is_firm)))
        return status;
    if (!sighting->instance->entry.registrar) { /* the MOM's */
        federate_call_back(federate, MESSAGE(attribute_ownership_unavailable, ask.instance, ask.attributes));
        return HY_OK;
    }
    ask.federate = federate->handle;
    return pass_on(federate, MESSAGE_OF(claim_attributes, &ask), steps);
}

/* 7.8 */
hy_status local_attribute_ownership_acquisition(struct federate *federate,
                                                const struct attribute_ownership_acquisition *request)
{
    return claim(federate,
                 (struct claim_attributes){.instance = request->instance, request->attributes, request->tag, true});
}

/* 7.9 */
hy_status
local_attribute_ownership_acquisition_if_available(struct federate *federate,
                                                   const struct attribute_ownership_acquisition_if_available *request)
{
    return claim(federate, (struct claim_attributes){.instance = request->instance, request->attributes});
}

/* 7.15 */
hy_status local_cancel_attribute_ownership_acquisition(struct federate *federate,
                                                       const struct cancel_attribute_ownership_acquisition *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_with(federate, request->instance, request->attributes, &sighting);
    if (status)
        return status;
    LIST_EACH (hy_attribute, attribute, request->attributes) {
        if (sighting_owns(sighting, *attribute))
            return fail_about(HY_ATTRIBUTE_ALREADY_OWNED, sighting, *attribute, "already owns");
        if (!sighting_peek(sighting, *attribute)->claim_is_firm)
            return fail_about(HY_ATTRIBUTE_ACQUISITION_WAS_NOT_REQUESTED, sighting, *attribute, "is not acquiring");
    }
    return pass_on(federate,
                   MESSAGE(withdraw_claim, .federate = federate->handle, request->instance, request->attributes),
                   plainly);
}

/* ---- Queries */

/* 7.17: an instance that no federate registered is the MOM's. */
hy_status local_query_attribute_ownership(struct federate *federate, const struct query_attribute_ownership *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_with(federate, request->instance, ONE_HANDLE(request->attribute), &sighting);
    if (status)
        return status;
    if (sighting->instance->entry.registrar)
        return pass_on(federate,
                       MESSAGE(report_owner, .federate = federate->handle, request->instance, request->attribute),
                       plainly);
    federate_call_back(federate, MESSAGE(attribute_is_owned_by_rti, request->instance, request->attribute));
    return HY_OK;
}

/* 7.19 */
hy_status local_is_attribute_owned_by_federate(struct federate *federate,
                                               const struct is_attribute_owned_by_federate *request,
                                               struct is_attribute_owned_by_federate_response *response)
{
    struct sighting *sighting;
    hy_status status = sightings_find_with(federate, request->instance, ONE_HANDLE(request->attribute), &sighting);
    if (!status)
        response->result = sighting_owns(sighting, request->attribute);
    return status;
}
