#include "services/common/archive.h"

#include "base/memory.h"
#include "base/status.h"

enum { PIECE_SIZE = 2 * 1024 * 1024 };

struct transfer {
    struct errands *errands;
    struct archive_place place;
    uint64_t patience_ms;
    archive_done *done;
    void *context;
    struct buffer frames;
    uint64_t pieces; /* that have been begun */
    struct pool pool;
};

static struct transfer *begin(struct transfer fields)
{
    struct transfer *transfer = memory_new(sizeof *transfer);
    *transfer = fields;
    transfer->place.source = pool_text(&transfer->pool, fields.place.source);
    return transfer;
}

static void end(struct transfer *transfer, hy_status status)
{
    transfer->done(transfer->context, status, buffer_bytes(&transfer->frames));
    buffer_free(&transfer->frames);
    pool_free(&transfer->pool);
    free(transfer);
}

/* Even an empty share has one piece, so that a missing one can be told from it. */
static void write_next(void *context, hy_status status, const void *response)
{
    struct transfer *self = context;
    (void)response;
    if (status || (self->pieces && !self->frames.size)) {
        end(self, status);
        return;
    }
    hy_bytes content = {self->frames.data, self->frames.size < PIECE_SIZE ? self->frames.size : PIECE_SIZE};
    errand_start(self->errands, self->place.index,
                 MESSAGE(put_piece, self->place.archive, self->place.source, self->pieces++, content),
                 self->patience_ms, write_next, self);
    buffer_drop(&self->frames, content.size);
}

void archive_write(struct errands *errands, struct archive_place place, struct buffer frames, uint64_t patience_ms,
                   archive_done *done, void *context)
{
    write_next(begin((struct transfer){errands, place, patience_ms, done, context, frames}), HY_OK, NULL);
}

static void on_piece(void *context, hy_status status, const void *body);

static void read_next(struct transfer *self)
{
    errand_start(self->errands, self->place.index,
                 MESSAGE(get_piece, self->place.archive, self->place.source, self->pieces++), self->patience_ms,
                 on_piece, self);
}

static void on_piece(void *context, hy_status status, const void *body)
{
    struct transfer *self = context;
    const struct get_piece_response *piece = body;
    if (!status && !piece->has_content && self->pieces == 1)
        status = fail(HY_RTI_INTERNAL_ERROR, "the save lacks its part '%s'", self->place.source);
    if (!status)
        buffer_append(&self->frames, piece->content.data, piece->content.size);
    if (status || piece->content.size < PIECE_SIZE)
        end(self, status);
    else
        read_next(self);
}

void archive_read(struct errands *errands, struct archive_place place, uint64_t patience_ms, archive_done *done,
                  void *context)
{
    read_next(begin((struct transfer){errands, place, patience_ms, done, context}));
}
