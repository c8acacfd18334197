#include "wire/channel.h"

#include "base/status.h"

hy_status channel_send(struct channel *channel, struct message frame)
{
    hy_status status = message_encode(&channel->kept, frame);
    channel->sent += !status;
    return status;
}

uint64_t channel_last_written(const struct channel *channel)
{
    uint64_t number = channel->forgotten;
    for (size_t size = 0; size < channel->kept_written; number++)
        size += frame_size(channel->kept.data + size);
    return number > channel->written ? number : channel->written;
}

hy_status channel_greet(struct channel *channel, enum channel_kind kind, const char *identity)
{
    channel->written = channel_last_written(channel);
    channel->replayed = channel->written - channel->forgotten;
    channel->control.size = 0;
    channel->kept_written = 0;
    channel->acknowledged = 0;
    channel->greeted = false;
    return message_encode(&channel->control, MESSAGE(hello, PROTOCOL_VERSION, kind, identity, channel->epoch,
                                                     channel->forgotten + 1, channel->process, channel->ticket));
}

hy_status channel_acknowledge(struct channel *channel, uint64_t number, bool always)
{
    if (!channel->greeted)
        number = 0; /* their hello may yet say that they have started their numbering again */
    if (number <= channel->acknowledged && !always)
        return HY_OK;
    if (number > channel->acknowledged)
        channel->acknowledged = number;
    return message_encode(&channel->control, MESSAGE(acknowledge, channel->acknowledged));
}

/* A long queue that is read and refilled would otherwise wander through several times its size. */
enum { LEAST_WORTH_TRIMMING = 16 * 1024 * 1024 };

/* The other side counts the frames on a pipe, so those that a replay has yet to reach must stay until it has. */
static void forget(struct channel *channel, uint64_t number, size_t limit)
{
    size_t size = 0;
    for (; channel->forgotten < number && size < limit; channel->forgotten++)
        size += frame_size(channel->kept.data + size);
    buffer_drop(&channel->kept, size);
    if (channel->kept.dropped > LEAST_WORTH_TRIMMING && channel->kept.dropped > channel->kept.size / 4)
        buffer_trim(&channel->kept);
    channel->kept_written -= size < channel->kept_written ? size : channel->kept_written;
}

void channel_forget(struct channel *channel, uint64_t number)
{
    forget(channel, number, channel->kept.size);
}

void channel_take_output(struct channel *channel, size_t enough, hy_bytes parts[2])
{
    size_t start = channel->kept_written, end = channel->kept.size;
    if (end - start > enough)
        for (end = start; end - start < enough;)
            end += frame_size(channel->kept.data + end);
    parts[0] = buffer_bytes(&channel->control);
    parts[1] = (hy_bytes){end > start ? channel->kept.data + start : NULL, end - start};
    channel->control.size = 0;
    channel->kept_written = end;
}

hy_status channel_check_version(const struct hello *hello)
{
    if (hello->version != PROTOCOL_VERSION)
        return fail(HY_CONNECTION_FAILED, "protocol version %" PRIu64 " is not supported; this side speaks version %d",
                    hello->version, PROTOCOL_VERSION);
    return HY_OK;
}

static hy_status on_hello(struct channel *channel, const struct hello *hello)
{
    hy_status status = channel_check_version(hello);
    if (status)
        return status;
    if (channel->greeted || !hello->first || !hello->epoch)
        return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: a second or empty hello");
    if (hello->epoch != channel->their_epoch)
        channel->received = hello->first - 1;
    else if (hello->first - 1 > channel->received)
        return fail(HY_RTI_INTERNAL_ERROR, "frames %" PRIu64 " to %" PRIu64 " were dropped before they arrived",
                    channel->received + 1, hello->first - 1);
    channel->is_resumed = hello->epoch == channel->their_epoch;
    channel->their_epoch = hello->epoch;
    channel->position = hello->first - 1;
    channel->skipped = channel->received - channel->position;
    channel->greeted = true;
    return HY_OK;
}

static hy_status obey(struct channel *channel, struct message control)
{
    if (control.type == &hello_type)
        return on_hello(channel, control.body);
    if (control.type == &refusal_type) {
        const struct refusal *refusal = control.body;
        return fail(refusal->status ? status_numbered(refusal->status) : HY_RTI_INTERNAL_ERROR, "%s",
                    *refusal->explanation ? refusal->explanation : "a refusal with no explanation");
    }
    const struct acknowledge *acknowledge = control.body;
    if (acknowledge->number > channel->sent)
        return fail(HY_RTI_INTERNAL_ERROR, "frame %" PRIu64 " was acknowledged but never sent", acknowledge->number);
    if (acknowledge->number > channel->taken)
        channel->taken = acknowledge->number;
    forget(channel, acknowledge->number, channel->kept_written);
    return HY_OK;
}

static hy_status on_control(struct channel *channel, hy_bytes frame)
{
    struct pool pool = {0};
    struct message control;
    hy_status status = message_decode(frame, FAMILY_CONTROL, &pool, &control);
    if (!status)
        status = obey(channel, control);
    pool_free(&pool);
    return status;
}

hy_status channel_receive(struct channel *channel, hy_bytes *packet, hy_bytes *frame)
{
    while (packet->size) {
        hy_bytes next;
        hy_status status = frame_next(packet, &next);
        if (status)
            return status;
        const struct type *type = frame_type(next);
        if (type && type->family == FAMILY_CONTROL) {
            if ((status = on_control(channel, next)))
                return status;
        } else if (!channel->greeted) {
            return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: a pipe must start with a hello");
        } else if (++channel->position > channel->received) {
            channel->received = channel->position;
            *frame = next;
            return HY_OK;
        } else {
            channel->acknowledged = 0; /* a replay: our acknowledgement may have come too early to count */
        }
    }
    *frame = (hy_bytes){0};
    return HY_OK;
}

void channel_free(struct channel *channel)
{
    buffer_free(&channel->kept);
    buffer_free(&channel->control);
}
