/* What the libFuzzer targets share. An input starts with a byte of flags, which say how its target uses the rest. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "base/status.h"
#include "base/text.h"
#include "wire/codec.h"

enum stream_flags {
    STREAM_TO_CLIENT = 1 << 0,
    STREAM_DEFLATE = 1 << 1,   /* the handshake agreed on compression */
    STREAM_TRICKLE = 1 << 2,   /* the bytes come a few at a time */
    STREAM_TWICE = 1 << 3,     /* and then all over again, on a new pipe of the same channel */
    STREAM_AS_PACKET = 1 << 4, /* the input is frames, without the WebSocket around them */
    STREAM_AS_BODY = 1 << 5,   /* it is one frame, without its length */
};
enum soap_flags { SOAP_GZIPPED = 1 << 0, SOAP_AS_RESPONSE = 1 << 1 };
enum fom_flags { FOM_STANDARD_MIM = 1 << 0, FOM_EXTENDED = 1 << 1, FOM_SHALLOW = 1 << 2 };
enum settings_flags { SETTINGS_AS_FILE = 1 << 0 };

#define MODULE_SEPARATOR "\n%%\n"

/* Heads the function that tries one input. */
#define FUZZ_TARGET(flags_name, input_name)                       \
    static void try_input(unsigned, hy_bytes);                    \
    int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size); \
    int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)  \
    {                                                             \
        if (size)                                                 \
            try_input(data[0], (hy_bytes){data + 1, size - 1});   \
        return 0;                                                 \
    }                                                             \
    static void try_input(unsigned flags_name, hy_bytes input_name) // NOLINT(bugprone-macro-parentheses)

#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: not %s: %s\n", __FILE__, __LINE__, #condition, status_text()); \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* Whether a call succeeds. One that does not must say why, in text that either wire can carry. */
#define accepts(call) (status_explain("%s", ""), is_accepted(call))

static inline bool is_accepted(hy_status status)
{
    require(!status || (*status_text() && text_is_valid(status_text(), strlen(status_text()))));
    return !status;
}

static inline void require_same_message(struct message first, struct message second)
{
    struct buffer ours = {0}, theirs = {0};
    require(!message_encode(&ours, first) && !message_encode(&theirs, second));
    require(ours.size == theirs.size && !memcmp(ours.data, theirs.data, ours.size));
    buffer_free(&ours);
    buffer_free(&theirs);
}
