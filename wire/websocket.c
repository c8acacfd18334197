/* The framing is our own because wslay masks byte by byte and moves 4 KB at a time: 390 µs to pass a message of 100 KB,
 * where masking 16 bytes at once takes 10 µs. A message in one fragment is unmasked and returned where it was read. */
#include "wire/websocket.h"

#include <errno.h>
#include <nettle/base64.h>
#include <nettle/sha1.h>
#include <sys/random.h>

#include "base/memory.h"
#include "base/status.h"
#include "wire/batch.h"

enum opcode { CONTINUATION = 0, TEXT = 1, BINARY = 2, CLOSE = 8, PING = 9, PONG = 10 };
enum close_code { NORMAL = 1000, PROTOCOL_ERROR = 1002, UNSUPPORTED_DATA = 1003, INVALID_DATA = 1007, TOO_BIG = 1009 };

enum { FINAL_BIT = 0x80, RESERVED_BITS = 0x70, COMPRESSED_BIT = 0x40, OPCODE_BITS = 0x0f };
enum { MASKED_BIT = 0x80, SIZE_BITS = 0x7f };
enum { LARGEST_SHORT_SIZE = 125, SIZE_IN_2_BYTES = 126, SIZE_IN_8_BYTES = 127, MASK_SIZE = 4, LONGEST_HEADER = 14 };

enum {
    MESSAGE_LIMIT = FRAME_HEADER + FRAME_LIMIT,
    USUAL_MESSAGE = 128 * 1024, /* only a message of one frame is longer */
    SMALLEST_READ = 4 * 1024,
    READ_ALIGNMENT = 64,
    PONG_BACKLOG = 1024 * 1024, /* a peer that pings and never reads must not fill our memory */
};

struct fragment {
    uint8_t flags;
    enum opcode opcode;
    bool is_masked;
    size_t header_size;
    uint64_t size;
};

static hy_status out_of_memory(void)
{
    return fail(HY_CONNECTION_FAILED, "out of memory");
}

static hy_status fill_at_random(void *data, size_t size)
{
    while (getrandom(data, size, 0) != (ssize_t)size)
        if (errno != EINTR)
            return fail(HY_CONNECTION_FAILED, "the system gives no random numbers: %m");
    return HY_OK;
}

hy_status websocket_new_key(char key[WEBSOCKET_KEY_LENGTH + 1])
{
    uint8_t nonce[16];
    hy_status status = fill_at_random(nonce, sizeof nonce);
    if (status)
        return status;
    base64_encode_raw(key, sizeof nonce, nonce);
    key[WEBSOCKET_KEY_LENGTH] = 0;
    return HY_OK;
}

void websocket_accept_key(const char *key, char accept[WEBSOCKET_ACCEPT_LENGTH + 1])
{
    static const uint8_t suffix[] = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    struct sha1_ctx hash;
    uint8_t digest[SHA1_DIGEST_SIZE];
    sha1_init(&hash);
    sha1_update(&hash, strlen(key), (const uint8_t *)key);
    sha1_update(&hash, sizeof suffix - 1, suffix);
    sha1_digest(&hash, sizeof digest, digest);
    base64_encode_raw(accept, sizeof digest, digest);
    accept[WEBSOCKET_ACCEPT_LENGTH] = 0;
}

/* Copies bytes that stand at `offset` in their fragment, and masks or unmasks them. `to` may be `from`. */
static void copy_masked(uint8_t *to, const uint8_t *from, size_t size, const uint8_t *mask, size_t offset)
{
    uint8_t __attribute__((vector_size(16))) pattern, block;
    for (size_t i = 0; i < sizeof pattern; i++)
        pattern[i] = mask[(offset + i) % MASK_SIZE];
    size_t at = 0;
    for (; size - at >= sizeof block; at += sizeof block) {
        memcpy(&block, from + at, sizeof block);
        block ^= pattern;
        memcpy(to + at, &block, sizeof block);
    }
    for (; at < size; at++)
        to[at] = from[at] ^ mask[(offset + at) % MASK_SIZE];
}

static uint8_t *put_header(uint8_t *at, uint8_t kind, bool is_masked, uint64_t size)
{
    int size_bytes = size <= LARGEST_SHORT_SIZE ? 0 : size <= UINT16_MAX ? 2 : 8;
    *at++ = FINAL_BIT | kind;
    *at++ = (is_masked ? MASKED_BIT : 0) | (size_bytes == 8 ? SIZE_IN_8_BYTES : size_bytes ? SIZE_IN_2_BYTES : size);
    while (size_bytes--)
        *at++ = (uint8_t)(size >> 8 * size_bytes);
    return at;
}

static hy_status take_mask(struct websocket *websocket, uint8_t mask[MASK_SIZE])
{
    if (!websocket->masks_left) {
        hy_status status = fill_at_random(websocket->masks, sizeof websocket->masks);
        if (status)
            return status;
        websocket->masks_left = COUNT_OF(websocket->masks);
    }
    memcpy(mask, &websocket->masks[--websocket->masks_left], MASK_SIZE);
    return HY_OK;
}

/* `kind` is an opcode, and perhaps COMPRESSED_BIT. */
static hy_status put_fragment(struct websocket *websocket, uint8_t kind, hy_bytes first, hy_bytes second)
{
    struct buffer *output = &websocket->output;
    size_t size = first.size + second.size;
    if (websocket->is_closed)
        return HY_OK;
    if (!buffer_reserve(output, LONGEST_HEADER + size))
        return out_of_memory();
    uint8_t *at = put_header(output->data + output->size, kind, websocket->is_client, size);
    if (websocket->is_client) {
        hy_status status = take_mask(websocket, at);
        if (status)
            return status;
        copy_masked(at + MASK_SIZE, first.data, first.size, at, 0);
        copy_masked(at + MASK_SIZE + first.size, second.data, second.size, at, first.size);
        output->size = (size_t)(at - output->data) + MASK_SIZE + size;
    } else {
        output->size = (size_t)(at - output->data);
        buffer_append(output, first.data, first.size);
        buffer_append(output, second.data, second.size);
    }
    return HY_OK;
}

static hy_status put_message(struct websocket *websocket, const hy_bytes parts[2])
{
    struct buffer compressed;
    if (!compressor_try(&websocket->compressor, COMPRESSION_MESSAGE, parts, &compressed))
        return put_fragment(websocket, BINARY, parts[0], parts[1]);
    hy_status status = put_fragment(websocket, BINARY | COMPRESSED_BIT, buffer_bytes(&compressed), (hy_bytes){0});
    buffer_free(&compressed);
    return status;
}

static hy_status put_in_pieces(struct websocket *websocket, hy_bytes frames)
{
    hy_status status = HY_OK;
    while (frames.size && !status)
        status = put_message(websocket, (hy_bytes[2]){batch_take(&frames, USUAL_MESSAGE)});
    return status;
}

hy_status websocket_send(struct websocket *websocket, const hy_bytes parts[2])
{
    size_t size = parts[0].size + parts[1].size;
    if (size && size <= USUAL_MESSAGE)
        return put_message(websocket, parts);
    hy_status status = put_in_pieces(websocket, parts[0]);
    return status ? status : put_in_pieces(websocket, parts[1]);
}

static void put_close(struct websocket *websocket, enum close_code code, const char *reason)
{
    uint8_t code_bytes[] = {code >> 8, code & 0xff};
    put_fragment(websocket, CLOSE, (hy_bytes){code_bytes, sizeof code_bytes}, (hy_bytes){reason, strlen(reason)});
    websocket->is_closed = true;
}

void websocket_close(struct websocket *websocket)
{
    put_close(websocket, NORMAL, "");
}

/* Large allocations start 16 bytes into a page. On AMD's Zen the kernel copies to there five times slower than to an
 * aligned address: 70 µs for 100 KB. */
static size_t padding_before_read(const struct buffer *input)
{
    return input->size ? 0 : -(uintptr_t)input->data % READ_ALIGNMENT;
}

hy_status websocket_make_room(struct websocket *websocket, uint8_t **at, size_t *size)
{
    struct buffer *input = &websocket->input;
    if (!websocket->read_size)
        websocket->read_size = SMALLEST_READ;
    if (!buffer_reserve(input, READ_ALIGNMENT + websocket->read_size))
        return out_of_memory();
    *at = input->data + input->size + padding_before_read(input);
    *size = websocket->read_size;
    return HY_OK;
}

void websocket_add_input(struct websocket *websocket, size_t size)
{
    size_t padding = padding_before_read(&websocket->input);
    websocket->input.size += padding + size;
    buffer_drop(&websocket->input, padding);
    if (size == websocket->read_size && size < WEBSOCKET_LARGEST_READ)
        websocket->read_size *= 2;
}

/* Returns false if the header has not all come. */
static bool read_header(const struct buffer *input, struct fragment *result)
{
    if (input->size < 2)
        return false;
    const uint8_t *at = input->data;
    uint64_t size = at[1] & SIZE_BITS;
    size_t size_bytes = size == SIZE_IN_8_BYTES ? 8 : size == SIZE_IN_2_BYTES ? 2 : 0;
    bool is_masked = at[1] & MASKED_BIT;
    size_t header_size = 2 + size_bytes + (is_masked ? MASK_SIZE : 0);
    if (input->size < header_size)
        return false;
    for (size_t i = 0; i < size_bytes; i++)
        size = (i ? size << 8 : 0) | at[2 + i];
    *result = (struct fragment){at[0] & ~OPCODE_BITS, at[0] & OPCODE_BITS, is_masked, header_size, size};
    return true;
}

static hy_status refuse(struct websocket *websocket, enum close_code code, const char *reason)
{
    put_close(websocket, code, reason);
    return fail(HY_CONNECTION_FAILED, "the other end broke the WebSocket protocol: %s", reason);
}

static hy_status refuse_as_too_big(struct websocket *websocket)
{
    return refuse(websocket, TOO_BIG, "a message is over the limit of 64 MB");
}

static hy_status check_header(struct websocket *websocket, const struct fragment *fragment)
{
    uint8_t allowed = websocket->compressor.is_agreed && fragment->opcode == BINARY ? COMPRESSED_BIT : 0;
    if (fragment->flags & RESERVED_BITS & ~allowed)
        return refuse(websocket, PROTOCOL_ERROR, "a reserved bit is set");
    if (fragment->is_masked == websocket->is_client)
        return refuse(websocket, PROTOCOL_ERROR, "a client must mask what it sends, and a server must not");
    switch (fragment->opcode) {
    case CLOSE:
    case PING:
    case PONG:
        if (!(fragment->flags & FINAL_BIT) || fragment->size > LARGEST_SHORT_SIZE)
            return refuse(websocket, PROTOCOL_ERROR, "a close, ping or pong is fragmented or too long");
        return HY_OK;
    case BINARY:
    case CONTINUATION:
        if (websocket->is_assembling != (fragment->opcode == CONTINUATION))
            return refuse(websocket, PROTOCOL_ERROR, "the fragments of a message are out of order");
        if (fragment->size > MESSAGE_LIMIT - websocket->assembled.size)
            return refuse_as_too_big(websocket);
        return HY_OK;
    case TEXT:
        return refuse(websocket, UNSUPPORTED_DATA, "a message is text, not binary");
    default:
        return refuse(websocket, PROTOCOL_ERROR, "an opcode is unknown");
    }
}

static hy_status on_close(struct websocket *websocket, hy_bytes payload)
{
    websocket_close(websocket);
    if (payload.size <= 2)
        return fail(HY_CONNECTION_FAILED, "the other end closed the connection");
    return fail(HY_CONNECTION_FAILED, "the other end closed the connection: %.*s", (int)payload.size - 2,
                (const char *)payload.data + 2);
}

static hy_status expand(struct websocket *websocket, hy_bytes *payload)
{
    switch (compression_expand(COMPRESSION_MESSAGE, *payload, MESSAGE_LIMIT, &websocket->expanded)) {
    case EXPANDED:
        *payload = buffer_bytes(&websocket->expanded);
        return HY_OK;
    case EXPANSION_CORRUPT:
        return refuse(websocket, INVALID_DATA, "a compressed message is corrupt");
    case EXPANSION_TOO_LARGE:
        return refuse_as_too_big(websocket);
    default:
        return out_of_memory();
    }
}

static hy_status on_data(struct websocket *websocket, uint8_t flags, hy_bytes payload, hy_bytes *message)
{
    bool is_final = flags & FINAL_BIT;
    if (!websocket->is_assembling)
        websocket->is_compressed = flags & COMPRESSED_BIT;
    if (websocket->is_assembling || !is_final) {
        if (!buffer_append(&websocket->assembled, payload.data, payload.size))
            return out_of_memory();
        payload = buffer_bytes(&websocket->assembled);
    }
    websocket->is_assembling = !is_final;
    if (!is_final)
        return HY_OK;
    hy_status status = websocket->is_compressed ? expand(websocket, &payload) : HY_OK;
    if (status)
        return status;
    for (hy_bytes rest = payload, frame; rest.size;)
        if (frame_next(&rest, &frame))
            return refuse(websocket, INVALID_DATA, "a message ends in the middle of a frame");
    *message = payload;
    return HY_OK;
}

static hy_status on_fragment(struct websocket *websocket, const struct fragment *fragment, hy_bytes *message)
{
    uint8_t *data = websocket->input.data + fragment->header_size;
    hy_bytes payload = {data, fragment->size};
    websocket->returned = fragment->header_size + payload.size;
    if (fragment->is_masked)
        copy_masked(data, data, payload.size, data - MASK_SIZE, 0);
    switch (fragment->opcode) {
    case CLOSE:
        return on_close(websocket, payload);
    case PING:
        return websocket->output.size < PONG_BACKLOG ? put_fragment(websocket, PONG, payload, (hy_bytes){0}) : HY_OK;
    case PONG:
        return HY_OK;
    default:
        return on_data(websocket, fragment->flags, payload, message);
    }
}

hy_status websocket_receive(struct websocket *websocket, hy_bytes *packet)
{
    hy_bytes message = {0};
    while (!message.size) {
        buffer_drop(&websocket->input, websocket->returned);
        websocket->returned = 0;
        if (websocket->is_compressed)
            buffer_free(&websocket->expanded);
        if (!websocket->is_assembling)
            buffer_drop(&websocket->assembled, websocket->assembled.size);

        struct fragment fragment;
        if (!read_header(&websocket->input, &fragment))
            break;
        hy_status status = check_header(websocket, &fragment);
        if (status)
            return status;
        if (websocket->input.size - fragment.header_size < fragment.size)
            break;
        if ((status = on_fragment(websocket, &fragment, &message)))
            return status;
    }
    *packet = message;
    return HY_OK;
}

void websocket_free(struct websocket *websocket)
{
    buffer_free(&websocket->input);
    buffer_free(&websocket->output);
    buffer_free(&websocket->assembled);
    buffer_free(&websocket->expanded);
}
