#include "services/local/line.h"

#include "base/status.h"

enum { ACKNOWLEDGE_BYTES = 256 * 1024, LARGEST_IDLE_QUEUE = 16 * 1024 * 1024 };

static void write_packet(struct line *line, size_t enough)
{
    hy_bytes parts[2];
    channel_take_output(&line->channel, enough, parts);
    pipe_send(line->pipe, parts);
}

/* The hello goes by itself, so that it does not have to wait for a large frame. */
void line_connect(struct line *line, struct pipe *pipe, enum channel_kind kind, const char *identity)
{
    line_disconnect(line);
    line->pipe = pipe;
    line->silent_ticks = 0;
    line->sign_of_life_due = true;
    channel_greet(&line->channel, kind, identity);
    write_packet(line, 0);
}

void line_disconnect(struct line *line)
{
    if (line->pipe)
        pipe_close(line->pipe);
    line->pipe = NULL;
}

void line_log_resumption(const struct line *line, struct host *host, const char *what)
{
    host_log(host, LOG_LEVEL_INFO, "resumed %s, replaying %" PRIu64 " frames and skipping %" PRIu64 " duplicates", what,
             line->channel.replayed, line->channel.skipped);
}

void pipe_send_message(struct pipe *pipe, struct message message)
{
    struct buffer frame = {0};
    message_encode(&frame, message);
    pipe_send(pipe, (hy_bytes[2]){buffer_bytes(&frame)});
    buffer_free(&frame);
}

void pipe_refuse(struct pipe *pipe, hy_status status)
{
    pipe_send_message(pipe, MESSAGE(refusal, status, status_text()));
    pipe_close(pipe);
}

void line_refuse(struct line *line, hy_status status)
{
    if (line->pipe)
        pipe_refuse(line->pipe, status);
    line->pipe = NULL;
}

hy_status line_receive(struct line *line, hy_bytes *packet, hy_bytes *frame)
{
    size_t before = packet->size;
    hy_status status = channel_receive(&line->channel, packet, frame);
    line->unacknowledged += before - packet->size;
    line->silent_ticks = 0;
    if (status)
        line_refuse(line, status);
    return status;
}

static bool has_room(const struct line *line)
{
    return !pipe_is_full(line->pipe) && (!line->window || line->channel.kept_written < line->window);
}

void line_flush(struct line *line, uint64_t handled)
{
    struct buffer *kept = &line->channel.kept;
    if (!kept->size && kept->dropped + kept->capacity > LARGEST_IDLE_QUEUE)
        buffer_free(kept);
    if (!line->pipe || pipe_is_full(line->pipe))
        return;
    if (line->sign_of_life_due || line->unacknowledged >= ACKNOWLEDGE_BYTES || channel_has_output(&line->channel)) {
        channel_acknowledge(&line->channel, handled, line->sign_of_life_due);
        line->sign_of_life_due = false;
        if (handled == line->channel.received)
            line->unacknowledged = 0;
    }
    while (channel_has_output(&line->channel) && has_room(line))
        write_packet(line, LINE_PACKET_BYTES);
    if (line->channel.control.size)
        write_packet(line, 0);
}

void line_finish(struct line *line)
{
    while (line->pipe && channel_has_output(&line->channel))
        write_packet(line, LINE_PACKET_BYTES);
    line_disconnect(line);
}

void line_free(struct line *line)
{
    line_disconnect(line);
    channel_free(&line->channel);
}
