/* What arrives on the stream: WebSocket framing and compression, the channel, and the binary codec. */
#include "tests/fuzz/fuzz.h"
#include "wire/channel.h"
#include "wire/websocket.h"

enum { FRAMES_SENT = 3, TRICKLE = 3 };

/* The copy ends where its allocation does, so that the sanitizer sees any read beyond. */
static void decode(hy_bytes frame)
{
    struct pool pool = {0};
    struct message message, copy;
    frame.data = pool_copy(&pool, frame.data, frame.size);
    if (accepts(message_decode(frame, FAMILY_ANY, &pool, &message))) {
        require(message.type == frame_type(frame));
        require(!message_copy(message, &pool, &copy));
        require_same_message(message, copy);
    }
    pool_free(&pool);
}

static void decode_body(hy_bytes body)
{
    struct buffer frame = {0};
    buffer_append(&frame, (uint8_t[FRAME_HEADER]){body.size, body.size >> 8, body.size >> 16}, FRAME_HEADER);
    buffer_append(&frame, body.data, body.size);
    decode(buffer_bytes(&frame));
    buffer_free(&frame);
}

static bool take_packet(struct channel *channel, hy_bytes packet)
{
    hy_bytes frame, output[2];
    while (packet.size) {
        if (!accepts(channel_receive(channel, &packet, &frame)))
            return false;
        if (frame.size)
            decode(frame);
    }
    require(!channel_acknowledge(channel, channel->received, false));
    channel_take_output(channel, 1, output);
    return true;
}

static bool take_messages(struct websocket *websocket, struct channel *channel)
{
    for (hy_bytes packet; accepts(websocket_receive(websocket, &packet));) {
        if (!packet.size)
            return true;
        if (!take_packet(channel, packet))
            break;
    }
    return false;
}

static void take_stream(struct channel *channel, unsigned flags, hy_bytes input)
{
    struct websocket websocket = {.is_client = flags & STREAM_TO_CLIENT, .compressor = {flags & STREAM_DEFLATE}};
    do {
        uint8_t *at;
        size_t size;
        require(!websocket_make_room(&websocket, &at, &size));
        size = flags & STREAM_TRICKLE ? TRICKLE : size;
        size = size < input.size ? size : input.size;
        memcpy(at, input.data, size);
        websocket_add_input(&websocket, size);
        input = (hy_bytes){(const uint8_t *)input.data + size, input.size - size};
    } while (take_messages(&websocket, channel) && input.size);
    websocket_free(&websocket);
}

static void take_pipes(unsigned flags, hy_bytes input)
{
    struct channel channel = {.epoch = 1};
    for (int i = 0; i < FRAMES_SENT; i++)
        require(!channel_send(&channel, MESSAGE(connect, "site=a")));
    for (int pipes = flags & STREAM_TWICE ? 2 : 1; pipes--;) {
        hy_bytes output[2];
        require(!channel_greet(&channel, 0, "us"));
        channel_take_output(&channel, 1, output);
        if (flags & STREAM_AS_PACKET)
            take_packet(&channel, input);
        else
            take_stream(&channel, flags, input);
    }
    channel_free(&channel);
}

FUZZ_TARGET(flags, input)
{
    if (flags & STREAM_AS_BODY)
        decode_body(input);
    else
        take_pipes(flags, input);
}
