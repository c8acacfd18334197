/* A node has one ask open at a time, so it is enough to keep the last answer. That is stored with the changes that the
 * ask made, in one transaction, so a repeat gets the same answer even after a crash. */
#include "services/common/ask.h"

#include "base/status.h"
#include "services/common/feed.h"
#include "services/common/service.h"

static hy_status repeat_answer(struct resource *resource, const struct follower_state *follower,
                               const struct type *type, void *response)
{
    struct message reply;
    if (follower->status)
        return fail(status_numbered(follower->status), "%s", follower->explanation);
    if (message_decode(follower->reply, FAMILY_OP, resource->pool, &reply) || reply.type != type)
        return fail(HY_RTI_INTERNAL_ERROR, "ask %" PRIu64 " was a different operation before", follower->last_ask);
    memcpy(response, reply.body, type->size);
    return HY_OK;
}

/* On a full disk these fail. Any other ask may use the reserve, and after that is put off until there is room. */
static bool may_be_refused(const struct type *ask)
{
    return ask == &reserve_member_type || ask == &add_modules_type || ask == &register_sync_point_type ||
           ask == &reserve_names_type;
}

/* About what an ask makes a service store: rows, their keys and index, and notices. */
static size_t stored_size(struct message ask)
{
    enum { GROWTH = 4 };
    return GROWTH * message_size(ask);
}

static hy_status carry_out(struct resource *resource, struct message ask, void *response)
{
    if (ask.type == &catch_up_type)
        return HY_OK;
    hy_status status = may_be_refused(ask.type) ? store_check_room(resource->facts.store, stored_size(ask)) : HY_OK;
    return status ? status : resource->manager->class->dispatch(resource, ask, response);
}

static hy_status first_answer(struct resource *resource, struct follower_state follower, struct message ask,
                              void *response)
{
    if (!may_be_refused(ask.type) && store_check_reserve(resource->facts.store, stored_size(ask)))
        return HY_CONNECTION_FAILED;
    struct buffer reply = {0};
    follower.last_ask++;
    follower.status = carry_out(resource, ask, response);
    follower.explanation = follower.status ? status_text() : "";
    if (!follower.status) {
        follower.awaited = feed_last(resource);
        *(uint64_t *)response = follower.awaited; /* the response of every ask starts with last_notice */
        message_encode(&reply, (struct message){ask.type->response, response});
    }
    follower.reply = buffer_bytes(&reply);
    facts_put(&resource->facts, MESSAGE_OF(follower_state, &follower));
    buffer_free(&reply);
    feed_stir(resource);
    return (hy_status)follower.status;
}

hy_status ask_answer(struct manager *manager, struct message ask, void *response)
{
    const struct caller *caller = ask.body; /* every ask starts with its caller */
    struct resource *resource;
    const struct follower_state *follower;
    hy_status status = manager_find(manager, caller->federation, &resource);
    if (status || (status = feed_find(resource, caller->node, &follower)))
        return status;
    if (caller->number == follower->last_ask + 1)
        return first_answer(resource, *follower, ask, response);
    if (caller->number && caller->number == follower->last_ask)
        return repeat_answer(resource, follower, ask.type->response, response);
    return fail(HY_RTI_INTERNAL_ERROR, "ask %" PRIu64 " is out of turn; the next is %" PRIu64, caller->number,
                follower->last_ask + 1);
}
