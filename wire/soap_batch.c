#include "wire/soap_batch.h"

#include "base/status.h"
#include "wire/batch.h"

hy_status soap_batch_take(hy_bytes frames, struct pool *pool, struct message_list *result, size_t *size)
{
    const hy_bytes batch = batch_take(&frames, SOAP_BATCH_SIZE);
    hy_bytes rest = batch, frame;
    hy_status status = HY_OK;
    size_t count = 0;
    while (rest.size && !(status = frame_next(&rest, &frame)))
        count++;
    if (status)
        return status;
    struct message *messages = pool_new(pool, count * sizeof *messages);
    if (!messages)
        return fail_out_of_memory();
    rest = batch;
    for (size_t i = 0; i < count; i++)
        if ((status = frame_next(&rest, &frame)) || (status = message_decode(frame, FAMILY_ANY, pool, &messages[i])))
            return status;
    *result = (struct message_list){messages, count};
    *size = batch.size;
    return HY_OK;
}

hy_status soap_batch_put(struct buffer *frames, struct message_list batch)
{
    hy_status status = HY_OK;
    for (size_t i = 0; i < batch.count && !status; i++)
        status = message_encode(frames, batch.items[i]);
    return status;
}
