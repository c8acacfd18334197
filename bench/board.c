#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "bench/bench.h"

hy_status board_open(struct board **result)
{
    struct board *board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED)
        return fail(HY_RTI_INTERNAL_ERROR, "cannot map shared memory: %s", strerror(errno));
    *result = board;
    return HY_OK;
}

void board_give_up(struct board *board, const char *kind, const char *explanation)
{
    if (!atomic_exchange(&board->has_failed, true))
        snprintf(board->error, sizeof board->error, "%s: %s", kind, explanation);
    _exit(1);
}

void board_report(struct board *board, const char *name, double value)
{
    if (board->figure_count == MOST_FIGURES)
        board_give_up(board, "check failed", "too many figures");
    board->figures[board->figure_count++] = (struct figure){name, value};
}

hy_status board_close(struct board *board, hy_status status, json_t *line)
{
    if (*board->error)
        status = fail(HY_RTI_INTERNAL_ERROR, "%s", board->error);
    for (size_t i = 0; i < board->figure_count && !status; i++)
        line_set(line, board->figures[i].name, board->figures[i].value);
    munmap(board, sizeof *board);
    return status;
}
