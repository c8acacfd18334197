#include "services/local/session/blanks.h"

/* The queue is copied, so that its memory shrinks too. */
void blanks_replace(struct federate *federate, uint64_t after,
                    bool (*is_unwanted)(struct federate *federate, hy_bytes frame))
{
    struct channel *channel = &federate->line.channel;
    struct buffer kept = {0};
    hy_bytes frames = buffer_bytes(&channel->kept), frame;
    for (uint64_t number = channel->forgotten + 1; frames.size && !frame_next(&frames, &frame); number++) {
        if (number <= after || !is_unwanted(federate, frame)) {
            buffer_append(&kept, frame.data, frame.size);
            continue;
        }
        message_encode(&kept, MESSAGE(blank_frame, 0));
        map_take(&federate->voided, number);
        federate->blanks += federate->is_plain;
    }
    buffer_free(&channel->kept);
    channel->kept = kept;
}
