#include "tests/chaos/board.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void add_doings(struct board *board, int member)
{
    const struct gauge *gauge = &board->gauges[member];
    size_t used = strlen(board->reason), room = sizeof board->reason - used;
    if (gauge->calls % 2)
        snprintf(board->reason + used, room, "\n  member %d is in %s", member, gauge->call);
    else if (*gauge->awaited)
        snprintf(board->reason + used, room, "\n  member %d waits for '%.*s'", member, LINE_SIZE, gauge->awaited);
}

bool board_fail(struct board *board, const char *who, const char *format, ...)
{
    if (atomic_exchange(&board->has_failed, true))
        return false;
    int used = snprintf(board->reason, sizeof board->reason, "%s: ", who);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(board->reason + used, sizeof board->reason - (size_t)used, format, arguments);
    va_end(arguments);
    for (int i = 0; i < MEMBERS; i++)
        add_doings(board, i);
    return false;
}
