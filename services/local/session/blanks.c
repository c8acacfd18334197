#include "services/local/session/blanks.h"

/* In place, since the queue may be as large as its bound. No frame is shorter than a blank. */
void blanks_replace(struct federate *federate, uint64_t after,
                    bool (*is_unwanted)(struct federate *federate, hy_bytes frame))
{
    struct channel *channel = &federate->line.channel;
    struct buffer *kept = &channel->kept, blank = {0};
    hy_bytes frames = buffer_bytes(kept), frame;
    message_encode(&blank, MESSAGE(blank_frame, 0));
    kept->size = 0;
    for (uint64_t number = channel->forgotten + 1; frames.size && !frame_next(&frames, &frame); number++) {
        if (number > after && is_unwanted(federate, frame)) {
            frame = buffer_bytes(&blank);
            map_take(&federate->voided, number);
            federate->blanks += federate->is_plain;
        }
        if (kept->data + kept->size != frame.data)
            memmove(kept->data + kept->size, frame.data, frame.size);
        kept->size += frame.size;
    }
    buffer_free(&blank);
    buffer_trim(kept);
}
