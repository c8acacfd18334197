/* Saves are kept here, and not at an FMS, so that a later execution finds them wherever it runs. The pieces of each are
 * rows of the store under its archive number, and are never held in memory. */
#include "base/status.h"
#include "services/common/service.h"
#include "services/index/index.h"
#include "wsdl/index_handlers.h"

/* A save that gets no new piece for this long has been given up. */
enum { DRAFT_TICKS = 10 * TICKS_PER_LEASE };

static hy_bytes piece_key(struct index *index, const char *source, uint64_t number)
{
    const char *key = pool_format(&index->pool, "%s/%" PRIu64, source, number);
    return (hy_bytes){key, strlen(key)};
}

static bool is_committed(const struct index *index, uint64_t archive)
{
    FACTS_EACH (save_state, kept, &index->facts)
        if (kept->save.archive == archive)
            return true;
    return false;
}

/* A refusal is final, or a repeat could complete a save whose earlier pieces are gone. */
static hy_status check_not_refused(const struct index *index, uint64_t archive)
{
    const struct draft_state *draft = FACTS_GET(&index->facts, draft_state, archive);
    return draft && draft->refusal ? fail(HY_RTI_INTERNAL_ERROR, "%s", draft->refusal) : HY_OK;
}

/* A save that does not fit gives up at once the room that it has taken. */
static hy_status check_room(struct index *index, uint64_t archive, size_t size)
{
    hy_status status = store_check_room(host_store(index->host), size);
    if (!status)
        return HY_OK;
    store_delete_resource(host_store(index->host), archive);
    facts_put(&index->facts, MESSAGE(draft_state, archive, status_text()));
    return status;
}

/* A piece of a committed save can only be a late repeat. */
hy_status index_put_piece(struct index *index, const struct put_piece *request)
{
    if (!request->archive)
        return fail(HY_RTI_INTERNAL_ERROR, "0 is not the number of an archive");
    if (is_committed(index, request->archive))
        return HY_OK;
    hy_bytes key = piece_key(index, request->source, request->number);
    hy_status status = check_not_refused(index, request->archive);
    if (status || (status = check_room(index, request->archive, 2 * key.size + request->content.size)))
        return status;
    facts_renew(facts_put(&index->facts, MESSAGE(draft_state, request->archive)));
    store_put(host_store(index->host), request->archive, key, request->content);
    return HY_OK;
}

hy_status index_get_piece(struct index *index, const struct get_piece *request, struct get_piece_response *response)
{
    return store_get(host_store(index->host), request->archive, piece_key(index, request->source, request->number),
                     &index->pool, &response->has_content, &response->content);
}

/* An earlier save with the same label goes in the same transaction, and so only when this one is whole. */
hy_status index_commit_save(struct index *index, const struct commit_save *request)
{
    if (is_committed(index, request->save.archive))
        return HY_OK;
    hy_status status = check_not_refused(index, request->save.archive);
    if (status)
        return status;
    if (!facts_remove(&index->facts, MESSAGE(draft_state, request->save.archive)))
        return fail(HY_RTI_INTERNAL_ERROR, "the index no longer has the pieces of the save '%s'", request->label);
    const struct save_state *earlier = FACTS_GET(&index->facts, save_state, request->federation_name, request->label);
    if (earlier)
        store_delete_resource(host_store(index->host), earlier->save.archive);
    facts_put(&index->facts, MESSAGE(save_state, request->federation_name, request->label, request->save));
    host_log(index->host, LOG_LEVEL_INFO, "federation '%s' saved as '%s'", request->federation_name, request->label);
    return HY_OK;
}

hy_status index_find_save(struct index *index, const struct find_save *request, struct find_save_response *response)
{
    const struct save_state *kept = FACTS_GET(&index->facts, save_state, request->federation_name, request->label);
    if (!kept)
        return fail(HY_NAME_NOT_FOUND, "federation '%s' has no save called '%s'", request->federation_name,
                    request->label);
    response->save = kept->save;
    return HY_OK;
}

void saves_tick(struct index *index)
{
    FACTS_EACH (draft_state, draft, &index->facts) {
        if (facts_grow_older(draft) <= DRAFT_TICKS)
            continue;
        store_delete_resource(host_store(index->host), draft->archive);
        facts_remove(&index->facts, MESSAGE_OF(draft_state, draft));
    }
}
