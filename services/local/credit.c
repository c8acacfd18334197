#include "services/local/credit.h"

#include "base/memory.h"
#include "services/local/durable/journal.h"
#include "services/local/peers.h"
#include "services/local/session/blanks.h"

/* An LRC acknowledges after 256 KB, so it must be able to have more than that before it does. */
enum { PACE = 8 * 1024 * 1024, PACE_UNDER_PRESSURE = 512 * 1024 };

/* ---- Holds */

static void set_hold(struct node *node, uint64_t at_node, struct peer_hold hold)
{
    struct federate *sender = map_get(&node->joined, hold.sender);
    if (!sender)
        return;
    free(map_take(&sender->credit.holders, hold.reader));
    if (hold.is_on) {
        struct kept_holder *holder = memory_new(sizeof *holder);
        *holder = (struct kept_holder){hold.reader, at_node};
        map_put(&sender->credit.holders, hold.reader, holder);
    }
    federate_stir(sender);
}

static void tell_sender(struct node *node, struct peer_hold hold)
{
    const struct member *sender = map_get(&node->members, hold.sender);
    struct peer *peer = sender ? map_get(&node->peers, sender->node) : NULL;
    if (peer)
        peer_send(peer, MESSAGE_OF(peer_hold, &hold));
    else
        set_hold(node, node->number, hold);
}

void credit_receive_hold(struct peer *peer, const struct peer_hold *hold)
{
    set_hold(peer->node, peer->number, *hold);
}

bool credit_sheds(const struct federate *reader, hy_transportation transportation)
{
    return reader->credit.pressure != QUEUE_ROOMY && !model_is_reliable(reader->node->model, transportation);
}

void credit_charge(struct federate *reader)
{
    if (reader->credit.pressure != QUEUE_FULL || !reader->node)
        return;
    hy_federate sender = reader->node->acting;
    if (!sender || sender == reader->handle)
        return;
    reader->watch.has_held = true;
    if (map_get(&reader->credit.held, sender) || !map_get(&reader->node->members, sender))
        return;
    map_put(&reader->credit.held, sender, reader);
    tell_sender(reader->node, (struct peer_hold){sender, reader->handle, true});
}

bool credit_has_room(const struct federate *reader)
{
    return reader->line.channel.kept.size < (reader->credit.pressure == QUEUE_ROOMY ? PACE : PACE_UNDER_PRESSURE);
}

void credit_await_links(struct node *node)
{
    struct federate *sender = map_get(&node->joined, node->acting);
    if (sender)
        sender->credit.awaits_links = true;
}

bool credit_stops(struct federate *sender)
{
    struct credit *credit = &sender->credit;
    if (credit->awaits_links)
        credit->awaits_links = sender->node && peers_are_backed_up(sender->node);
    return credit->awaits_links || credit->holders.entries;
}

static void release_held(struct federate *reader)
{
    struct pool pool = {0};
    struct handle_list senders = handles_of_map(&pool, &reader->credit.held);
    LIST_EACH (hy_federate, sender, senders)
        tell_sender(reader->node, (struct peer_hold){*sender, reader->handle, false});
    map_free(&reader->credit.held, NULL);
    pool_free(&pool);
}

void credit_release(struct federate *federate)
{
    release_held(federate);
    map_free(&federate->credit.holders, free);
}

void credit_forget_node(struct node *node, uint64_t gone)
{
    MAP_EACH (struct federate, sender, &node->joined) {
        MAP_EACH (struct kept_holder, holder, &sender->credit.holders)
            if (holder->node == gone)
                free(map_take(&sender->credit.holders, holder->reader));
        if (sender->queued_count)
            federate_stir(sender);
    }
}

void credit_forget_sender(struct node *node, hy_federate gone)
{
    MAP_EACH (struct federate, reader, &node->joined)
        map_take(&reader->credit.held, gone);
}

/* ---- What is decided */

void credit_set_pressure(struct federate *reader, enum pressure pressure)
{
    JOURNAL_FOR(reader, input_pressure, pressure);
    reader->credit.pressure = pressure;
    if (pressure != QUEUE_FULL)
        release_held(reader);
    mailbox_resume(reader);
}

static bool is_callback(struct federate *reader, hy_bytes frame)
{
    (void)reader;
    return frame_type(frame)->family == FAMILY_CALLBACK;
}

#define IS_BEST_EFFORT(model, name, callback)                                   \
    (((const struct name *)(callback).body)->received_order != HY_TIME_STAMP && \
     !model_is_reliable(model, ((const struct name *)(callback).body)->transportation))

static bool is_best_effort(struct federate *reader, hy_bytes frame)
{
    const struct type *type = frame_type(frame);
    struct message callback;
    pool_reset(&reader->local->pool);
    if ((type != &reflect_attribute_values_type && type != &receive_interaction_type) ||
        message_decode(frame, FAMILY_CALLBACK, &reader->local->pool, &callback))
        return false;
    return type == &receive_interaction_type ? IS_BEST_EFFORT(reader->node->model, receive_interaction, callback)
                                             : IS_BEST_EFFORT(reader->node->model, reflect_attribute_values, callback);
}

void credit_shed(struct federate *reader, uint64_t after, bool everything)
{
    JOURNAL_FOR(reader, input_shed, after, everything);
    if (everything) {
        blanks_replace(reader, after, is_callback);
    } else if (reader->joined) {
        blanks_replace(reader, after, is_best_effort);
        mailbox_shed(reader);
    }
}

void credit_abort_checkpoint(struct federate *reader)
{
    JOURNAL_FOR(reader, input_abort);
    remote_ask(&reader->node->fms, MESSAGE(abort_checkpoint, .federate = reader->handle, reader->pause.is_restore),
               UNTIL_ANSWERED, NULL, NULL);
}
