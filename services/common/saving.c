/* A management service's share of a save is its rows, as they are. */
#include "base/memory.h"
#include "base/status.h"
#include "services/common/archive.h"
#include "services/common/feed.h"
#include "services/common/service.h"
#include "wsdl/manager_handlers.h"

struct restore {
    struct manager *manager;
    struct request *request;
    const struct restore_resource *order; /* lives as long as the request */
};

static struct archive_place place_of(const struct manager *manager, uint64_t archive)
{
    return (struct archive_place){manager->index, archive, manager->class->contract->role};
}

static void add_rows(struct buffer *frames, const struct resource *resource, const struct type *kind)
{
    MAP_EACH (const void, row, facts_of(&resource->facts, kind))
        message_encode(frames, (struct message){kind, row});
}

static void on_written(void *request, hy_status status, hy_bytes frames)
{
    (void)frames;
    request_answer(request, status, NO_RESPONSE);
}

hy_status manager_save_resource(struct manager *manager, const struct save_resource *request)
{
    const struct manager_class *class = manager->class;
    struct resource *resource;
    hy_status status = manager_find(manager, request->federation, &resource);
    if (status)
        return status;
    struct buffer frames = {0};
    for (const struct type *const *kind = class->saved_kinds; *kind; kind++)
        add_rows(&frames, resource, *kind);
    if (class->witness)
        add_rows(&frames, resource, class->witness);
    if (class->saved_counter)
        message_encode(&frames, MESSAGE(counter_state, class->saved_counter,
                                        facts_count(&resource->facts, class->saved_counter, 0)));
    archive_write(&manager->errands, place_of(manager, request->archive), frames, 0, on_written, manager->request);
    return STATUS_PENDING;
}

/* Wherever a row names a federate and its node, the node becomes the one that the federate is at now. */
static void relocate(const struct type *type, void *body, const struct map *placements)
{
    const struct placement *placed = NULL;
    for (const struct field *field = type->fields; field < type->fields + type->count; field++)
        if (!strcmp(field->name, "federate"))
            placed = map_get(placements, *(const hy_federate *)((char *)body + field->offset));
    for (const struct field *field = type->fields; field < type->fields + type->count; field++) {
        char *member = (char *)body + field->offset;
        if (placed && !strcmp(field->name, "node"))
            memcpy(member, &placed->node, sizeof placed->node);
        struct list records = {member, field->kind == KIND_RECORD};
        if (records.count && field->repeated)
            memcpy(&records, member, sizeof records);
        for (size_t i = 0; i < records.count; i++)
            relocate(field->type, (char *)records.items + i * field->type->size, placements);
    }
}

/* Handles that were given out since the save are not given out again. */
static void put_row(struct resource *resource, struct message row, const struct map *placements)
{
    if (row.type == &counter_state_type) {
        const struct counter_state *saved = row.body;
        if (saved->value > facts_count(&resource->facts, saved->name, 0))
            facts_put(&resource->facts, row);
        return;
    }
    relocate(row.type, (void *)row.body, placements);
    facts_put(&resource->facts, row);
    if (row.type->family == FAMILY_FACT)
        feed_tell(resource, row);
}

/* With no placements it only checks. */
static hy_status read_rows(struct resource *resource, hy_bytes frames, const struct map *placements)
{
    const struct manager_class *class = resource->manager->class;
    struct pool pool = {0};
    hy_status status = HY_OK;
    for (hy_bytes frame; frames.size && !status; pool_reset(&pool)) {
        struct message row;
        if ((status = frame_next(&frames, &frame)) ||
            (status = message_decode(frame, FAMILY_FACT | FAMILY_STATE, &pool, &row)))
            break;
        if (!row.type)
            status = fail(HY_RTI_INTERNAL_ERROR, "the save was made by a later release");
        else if (row.type == class->witness)
            status = class->check_witness(resource, row.body);
        else if (placements)
            put_row(resource, row, placements);
    }
    pool_free(&pool);
    return status;
}

static void replace_rows(struct resource *resource, hy_bytes frames, struct placement_list placements)
{
    const struct manager_class *class = resource->manager->class;
    struct map by_federate = {0};
    LIST_EACH (struct placement, placed, placements)
        map_put(&by_federate, placed->federate, (void *)placed);
    for (const struct type *const *kind = class->saved_kinds; *kind; kind++)
        MAP_EACH (const void, row, facts_of(&resource->facts, *kind))
            facts_remove(&resource->facts, (struct message){*kind, row});
    read_rows(resource, frames, &by_federate);
    map_free(&by_federate, NULL);
    if (class->restored)
        class->restored(resource, placements);

    LIST_EACH (struct placement, placed, placements)
        if (!FACTS_GET(&resource->facts, follower_state, placed->node))
            class->detached(resource, placed->node); /* it was lost while the restore was under way */
    feed_stir(resource);
}

static hy_status apply(struct manager *manager, const struct restore_resource *order, hy_bytes frames)
{
    struct resource *resource;
    hy_status status = manager_find(manager, order->federation, &resource);
    if (status || (status = read_rows(resource, frames, NULL)))
        return status;
    if (!order->check_only && order->number <= facts_count(&resource->facts, "restores", 0))
        return HY_OK;
    if ((status = resource_check_room(resource, frames.size)) || order->check_only)
        return status;
    facts_put(&resource->facts, MESSAGE(counter_state, "restores", order->number));
    replace_rows(resource, frames, order->placements);
    return HY_OK;
}

static void on_read(void *context, hy_status status, hy_bytes frames)
{
    struct restore *restore = context;
    request_answer(restore->request, status ? status : apply(restore->manager, restore->order, frames), NO_RESPONSE);
    free(restore);
}

hy_status manager_restore_resource(struct manager *manager, const struct restore_resource *request)
{
    struct restore *restore = memory_new(sizeof *restore);
    *restore = (struct restore){manager, manager->request, request};
    archive_read(&manager->errands, place_of(manager, request->archive), 0, on_read, restore);
    return STATUS_PENDING;
}
