#include "tests/chaos/member.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A connect gives up after 1.5 s in which nobody answers, which kills in a row may bring about. */
enum { PATIENCE_SECONDS = 40, MOST_CONNECTS = 20 };

#define FORMAT_INTO(text, format)                         \
    do {                                                  \
        va_list arguments;                                \
        va_start(arguments, format);                      \
        vsnprintf(text, sizeof(text), format, arguments); \
        va_end(arguments);                                \
    } while (0)

void member_fail(struct member *member, const char *format, ...)
{
    char who[48], text[STATUS_TEXT_SIZE];
    snprintf(who, sizeof who, "member %d, in round %d", member->number, member->round);
    FORMAT_INTO(text, format);
    board_fail(member->board, who, "%s", text);
}

bool member_begin_call(struct member *member, unsigned needs, const char *call)
{
    struct gauge *gauge = &member->board->gauges[member->number];
    if (member->board->has_failed)
        return false;
    gauge->needs = needs | ONLY(ROLE_LOCAL + member->local);
    gauge->call = call;
    gauge->calls++;
    return true;
}

void member_end_call(struct member *member, hy_status status, hy_status expected)
{
    struct gauge *gauge = &member->board->gauges[member->number];
    gauge->calls++;
    if (status != expected)
        member_fail(member, "%s gave %s, not %s: %s", gauge->call, hy_status_name(status), hy_status_name(expected),
                    status ? hy_error() : "it should have failed");
}

void member_meet_handle(struct member *member, enum handle_kind kind, hy_handle handle)
{
    static const char *const kinds[HANDLE_KINDS] = {"federate", "instance", "region"};
    if (map_get(&member->handles[kind], handle))
        member_fail(member, "the %s handle %" PRIu64 " has come twice", kinds[kind], handle);
    map_put(&member->handles[kind], handle, member);
}

void member_forget_handles(struct member *member)
{
    for (int kind = 0; kind < HANDLE_KINDS; kind++)
        map_free(&member->handles[kind], NULL);
}

static hy_status connect_patiently(struct member *member, bool is_guest, hy_rti **rti)
{
    hy_status status = HY_CONNECTION_FAILED;
    for (int i = 0; i < MOST_CONNECTS && status == HY_CONNECTION_FAILED; i++)
        status = hy_connect(member->settings, HY_EVOKED, is_guest ? NULL : &member_callbacks, member, rti);
    return status;
}

hy_rti *member_connect(struct member *member, bool is_guest)
{
    hy_rti *rti = NULL;
    CALL(member, 0, connect_patiently(member, is_guest, &rti));
    return rti;
}

void member_disconnect(struct member *member, hy_rti *rti)
{
    CALL(member, 0, hy_disconnect(rti));
    hy_close(rti);
}

void member_evoke(struct member *member, double seconds)
{
    hy_status status = member->board->has_failed ? HY_OK : hy_evoke(member->rti, seconds, NULL);
    if (status)
        member_fail(member, "hy_evoke gave %s: %s", hy_status_name(status), hy_error());
}

void member_post(struct member *member, const char *format, ...)
{
    if (member->line_count == MOST_LINES) {
        member_fail(member, "its inbox is full; the oldest line is '%s'", member->inbox[0].text);
        return;
    }
    struct line *line = &member->inbox[member->line_count++];
    line->round = member->round;
    FORMAT_INTO(line->text, format);
}

static bool take_line(struct member *member, const char *text)
{
    for (struct line *line = member->inbox, *end = line + member->line_count; line < end; line++) {
        if (strcmp(line->text, text) != 0)
            continue;
        memmove(line, line + 1, (size_t)(end - line - 1) * sizeof *line);
        member->line_count--;
        return true;
    }
    return false;
}

static void fail_to_hear(struct member *member, const char *text)
{
    char held[STATUS_TEXT_SIZE] = "";
    for (int i = 0; i < member->line_count; i++)
        snprintf(held + strlen(held), sizeof held - strlen(held), " '%s'", member->inbox[i].text);
    member_fail(member, "'%s' did not come within %d s; its inbox holds%s", text, PATIENCE_SECONDS,
                *held ? held : " nothing");
}

void member_expect(struct member *member, const char *format, ...)
{
    char text[LINE_SIZE];
    FORMAT_INTO(text, format);
    char *awaited = memcpy(member->board->gauges[member->number].awaited, text, sizeof text);
    for (int silences = 0; !member->board->has_failed && !take_line(member, text);) {
        int before = member->line_count;
        member_evoke(member, 1);
        if (member->line_count == before && ++silences == PATIENCE_SECONDS)
            fail_to_hear(member, text);
    }
    *awaited = 0;
}

void member_expect_none_before(struct member *member, int round)
{
    if (member->line_count && member->inbox[0].round < round)
        member_fail(member, "'%s' came in round %d, unexpected or once too often", member->inbox[0].text,
                    member->inbox[0].round);
}
