/* A channel and the pipe that carries it at present, if any. Sessions and links are lines. */
#pragma once

#include "host/host.h"
#include "wire/channel.h"

enum { LINE_PACKET_BYTES = 128 * 1024 };

struct line {
    struct channel channel;
    struct pipe *pipe;
    size_t window;         /* no packet is started while this many bytes await acknowledgement; 0 for no limit */
    size_t unacknowledged; /* bytes that have come in since our last acknowledgement */
    unsigned silent_ticks;
    bool sign_of_life_due;
};

/* Takes the pipe in place of any earlier one, and says hello on it. */
void line_connect(struct line *line, struct pipe *pipe, enum channel_kind kind, const char *identity);
void line_disconnect(struct line *line);
/* Says that `what` has resumed, and how many frames that repeats. */
void line_log_resumption(const struct line *line, struct host *host, const char *what);

/* As channel_receive, but if that fails, the other side is told why and the line is disconnected. */
hy_status line_receive(struct line *line, hy_bytes *packet, hy_bytes *frame);
/* Tells the other side the status and status_text(), and closes the pipe. */
void line_refuse(struct line *line, hy_status status);
void pipe_refuse(struct pipe *pipe, hy_status status);
void pipe_send_message(struct pipe *pipe, struct message message);

/* Writes until the pipe or the window is full. Acknowledges frames up to `handled`, if that is due or rides along for
 * free. */
void line_flush(struct line *line, uint64_t handled);
/* Writes everything, and closes the pipe. */
void line_finish(struct line *line);
void line_free(struct line *line);
