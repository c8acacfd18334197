#include "services/local/notices.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/federate.h"
#include "services/local/objects/routing.h"
#include "services/local/peers.h"

static const void *keep(struct pool *pool, struct message notice)
{
    struct message copy;
    message_copy(notice, pool, &copy);
    return copy.body;
}

struct member *notices_add_member(struct node *node, const struct member_fact *fact)
{
    size_t size = strlen(fact->name) + 1;
    struct member *member = memory_new(sizeof *member + size);
    member->handle = fact->federate;
    member->node = fact->node;
    memcpy(member->name, fact->name, size);
    free(map_take(&node->members, member->handle));
    map_put(&node->members, member->handle, member);
    return member;
}

/* A module may bound a dimension that had no bound. */
static void on_model(struct node *node, struct message model)
{
    pool_free(&node->model_pool);
    node->model = keep(&node->model_pool, model);
    MAP_EACH (struct federate, federate, &node->joined)
        regions_mirror_all(federate);
}

static void on_callback(struct node *node, const struct callback_notice *notice)
{
    LIST_EACH (hy_federate, handle, notice->federates) {
        struct federate *federate = map_get(&node->joined, *handle);
        if (!federate)
            federate = checkpoint_find_unloaded(node, *handle, notice->restore);
        if (federate && notice->callback.type)
            federate_call_back(federate, notice->callback);
    }
}

static void on_instance_lost(struct node *node, const struct instance_lost *notice)
{
    routing_lose_instance(node, notice->instance, notice->federate);
}

static void on_member_left(struct node *node, hy_federate federate)
{
    free(map_take(&node->members, federate));
    associations_forget_federate(node, federate);
    credit_forget_sender(node, federate);
}

static void on_zones(struct node *node, const struct zones_notice *notice)
{
    if (atlas_receive(node, notice->zones))
        host_log(node->local->host, LOG_LEVEL_WARNING, "a notice from the DDMS of '%s' is cut short: %s", node->name,
                 status_text());
}

/* The DMS may tell us of a subscription before it tells the subscriber's own node, which would drop what our federates
 * send on being advised of it. */
static void return_interest(struct node *node, uint64_t at_node, bool subscribes, struct message interest)
{
    struct peer *peer = map_get(&node->peers, at_node);
    if (peer && subscribes && node->ready && !checkpoint_is_replacing(&node->checkpoint))
        peer_send(peer, MESSAGE(peer_interest, node->dms.cursor, interest));
}

static void on_object_interest(struct node *node, const struct object_interest *fact)
{
    interests_set_object(node, fact);
    return_interest(node, fact->node, fact->active.count || fact->regional.count, MESSAGE_OF(object_interest, fact));
}

static void on_interaction_interest(struct node *node, const struct interaction_interest *fact)
{
    interests_set_interaction(node, fact);
    return_interest(node, fact->node, fact->active || fact->regional.count, MESSAGE_OF(interaction_interest, fact));
}

/* The federate's next declaration waits until the peer has acknowledged these notices, and so comes after them. */
void notices_apply_early(struct node *node, const struct peer_interest *early)
{
    const struct type *type = early->interest.type;
    if (node->dms.cursor < early->notice && (type == &object_interest_type || type == &interaction_interest_type))
        notices_apply(node, early->interest);
}

void notices_apply(struct node *node, struct message notice)
{
    switch (notice.type ? notice.type->id : 0) {
    case ID_FEDERATION_FACT:
        node->facts = keep(&node->pool, notice);
        break;
    case ID_NODE_FACT:
        peers_add(node, notice.body);
        break;
    case ID_NODE_LEFT:
        peers_remove(node, ((const struct node_left *)notice.body)->node);
        break;
    case ID_MEMBER_FACT:
        notices_add_member(node, notice.body);
        break;
    case ID_MEMBER_LEFT:
        on_member_left(node, ((const struct member_left *)notice.body)->federate);
        break;
    case ID_CALLBACK_NOTICE:
        on_callback(node, notice.body);
        break;
    case ID_MODEL:
        on_model(node, notice);
        break;
    case ID_OBJECT_INTEREST:
        on_object_interest(node, notice.body);
        break;
    case ID_INTERACTION_INTEREST:
        on_interaction_interest(node, notice.body);
        break;
    case ID_INSTANCE_FACT:
        instances_add(node, &((const struct instance_fact *)notice.body)->entry);
        break;
    case ID_OWNERS_CHANGED:
        instances_set_owners(node, notice.body);
        break;
    case ID_INSTANCE_LOST:
        on_instance_lost(node, notice.body);
        break;
    case ID_NODE_RELEASED:
        peers_note_release(node, ((const struct node_released *)notice.body)->node);
        break;
    case ID_ZONES_NOTICE:
        on_zones(node, notice.body);
        break;
    case ID_VIEW_FACT:
        timekeeper_set_view(node, notice.body);
        break;
    case ID_CHECKPOINT_FACT:
        checkpoint_follow(node, notice.body);
        break;
    case ID_SWITCHES_FACT:
        node->switches = *(const struct switches_fact *)notice.body;
        node->has_switches = true;
        break;
    case ID_TIME_VERDICT:
        timekeeper_receive(node, NULL, notice);
        break;
    default: /* from a later release */
        break;
    }
    mom_follow(node, notice);
}
