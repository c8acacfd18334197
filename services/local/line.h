/* A channel and the pipe that carries it at present, if any. Sessions and links are lines. */
#pragma once

#include "host/host.h"
#include "wire/channel.h"

struct line {
    struct channel channel;
    struct pipe *pipe;
    size_t unacknowledged; /* bytes that have come in since our last acknowledgement */
    unsigned silent_ticks;
    bool sign_of_life_due;
};

/* Takes the pipe in place of any earlier one, and says hello on it. */
void line_connect(struct line *line, struct pipe *pipe, enum channel_kind kind, const char *identity);
void line_disconnect(struct line *line);

/* As channel_receive, but if that fails, the other side is told why and the line is disconnected. */
hy_status line_receive(struct line *line, hy_bytes *packet, hy_bytes *frame);
/* Tells the other side the status and status_text(), and closes the pipe. */
void line_refuse(struct line *line, hy_status status);
void pipe_refuse(struct pipe *pipe, hy_status status);

/* Writes until the pipe is full. Acknowledges frames up to `handled`, if that is due or rides along for free. */
void line_flush(struct line *line, uint64_t handled);
/* Writes everything, and closes the pipe. */
void line_finish(struct line *line);
void line_free(struct line *line);
