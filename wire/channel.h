/* A channel carries frames both ways, in order and exactly once, over a series of pipes that may break at any time.
 * Sessions and peer links are channels. This file does no I/O: its user moves packets to and from the pipe.
 *
 * Frames are numbered by their position, from 1; control frames have no number. The sender keeps each frame until it is
 * acknowledged. On every new pipe it says hello, with the number of the oldest frame that it still has, and sends them
 * all again; the receiver skips those that it has had. So neither side waits for the other before it sends.
 *
 * A zeroed struct with an epoch is a new channel. */
#pragma once

#include "wire/codec.h"
#include "wsdl/messages.h"

enum { PROTOCOL_VERSION = 1 };

struct channel {
    uint64_t epoch; /* random and not 0; tells the other side whether we have started our numbering again */
    const char *process, *ticket; /* for an LRC's hello; or NULL */

    struct buffer kept;    /* frames that are not yet acknowledged */
    size_t kept_written;   /* how many of their bytes the present pipe has been given */
    uint64_t forgotten;    /* the number of the frame before the first in `kept` */
    uint64_t sent;         /* the number of the last frame in `kept` */
    uint64_t written;      /* the number of the last frame that an earlier pipe was given */
    uint64_t taken;        /* the last that they have acknowledged, which a replay may have yet to reach */
    struct buffer control; /* control frames, which go ahead of the rest */

    uint64_t their_epoch;
    uint64_t received;     /* the number of the last frame that channel_receive returned */
    uint64_t position;     /* the number of the last frame on the present pipe */
    uint64_t acknowledged; /* the last number that we acknowledged on the present pipe */
    bool greeted;          /* their hello has come on the present pipe */

    /* Once greeted: whether the present pipe carries on from an earlier one, how many of our frames it repeats, and how
     * many of theirs we have had already. */
    bool is_resumed;
    uint64_t replayed, skipped;
};

hy_status channel_check_version(const struct hello *hello);

/* Queues a frame; its number is then channel->sent. */
hy_status channel_send(struct channel *channel, struct message frame);

/* Starts on a new pipe: queues our hello, and rewinds to the oldest frame that is not acknowledged. */
hy_status channel_greet(struct channel *channel, enum channel_kind kind, const char *identity);

/* Lets the other side forget its frames up to `number`. With `always`, says so even if it is no news: a sign of life.
 * Until their hello has come on the present pipe, there is no news. */
hy_status channel_acknowledge(struct channel *channel, uint64_t number, bool always);

/* Forgets our frames up to `number`. Only for a channel without a pipe: the other side counts a pipe's frames. */
void channel_forget(struct channel *channel, uint64_t number);

/* The number of the last frame that any pipe has been given. It reads through those on the present pipe. */
uint64_t channel_last_written(const struct channel *channel);

static inline bool channel_has_output(const struct channel *channel)
{
    return channel->control.size || channel->kept_written < channel->kept.size;
}

/* The next packet for the pipe, in two parts, each of whole frames; it stops growing once it has `enough` bytes.
 * Both parts count as written, and stay valid until the channel is next used. */
void channel_take_output(struct channel *channel, size_t enough, hy_bytes parts[2]);

/* Takes frames from the front of a packet until it finds a new numbered one, and returns that in `frame`; at the end of
 * the packet frame->size is 0. Fails if the packet is malformed, if the other side speaks another version, or with the
 * other side's status if it sent a refusal. */
hy_status channel_receive(struct channel *channel, hy_bytes *packet, hy_bytes *frame);

void channel_free(struct channel *channel);
