#include "square.h"

#include <limits.h>
#include <stdint.h>

static const struct cell exits[EXITS] = {
    {0, SIDE / 2},        {SIDE / 4, 0},        {3 * SIDE / 4, 0},
    {SIDE - 1, SIDE / 2}, {SIDE / 4, SIDE - 1}, {3 * SIDE / 4, SIDE - 1},
};

/* The output function of SplitMix64. */
static uint64_t scramble(uint64_t bits)
{
    bits += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

/* A pedestrian's random number for a step. There is no generator whose state would have to be handed over. */
static uint64_t draw(int seed, int number, int step)
{
    return scramble(scramble(scramble((uint64_t)seed) + (uint64_t)number) + (uint64_t)step);
}

static bool cell_exists(struct cell cell)
{
    return cell.x >= 0 && cell.x < SIDE && cell.y >= 0 && cell.y < SIDE;
}

static int squared_distance(struct cell a, struct cell b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

int cell_strip(struct cell cell, int strips)
{
    return cell.x * strips / SIDE;
}

struct walker walker_place(int seed, int number)
{
    uint64_t bits = draw(seed, number, 0);
    return (struct walker){number, {(int)(bits % SIDE), (int)(bits / SIDE % SIDE)}, (int)(bits / SIDE / SIDE % EXITS)};
}

bool walker_is_valid(const struct walker *walker)
{
    return cell_exists(walker->cell) && walker->exit >= 0 && walker->exit < EXITS;
}

bool walker_is_at_exit(const struct walker *walker)
{
    return squared_distance(walker->cell, exits[walker->exit]) == 0;
}

/* Lower is better: the emptier cell, and of equally empty ones the nearer. */
static int cost(struct cell cell, struct cell goal, const struct crowd *crowd)
{
    return crowd->in[cell.x][cell.y] * 2 * SIDE * SIDE + squared_distance(cell, goal);
}

static struct cell best_neighbour(struct cell here, struct cell goal, const struct crowd *crowd)
{
    struct cell best = here;
    int lowest = INT_MAX;
    for (int i = 0; i < 9; i++) {
        struct cell cell = {here.x + i % 3 - 1, here.y + i / 3 - 1};
        bool is_nearer = cell_exists(cell) && squared_distance(cell, goal) < squared_distance(here, goal);
        if (is_nearer && cost(cell, goal, crowd) < lowest) {
            best = cell;
            lowest = cost(cell, goal, crowd);
        }
    }
    return best;
}

void walker_step(struct walker *walker, const struct crowd *crowd, int seed, int step)
{
    struct cell next = best_neighbour(walker->cell, exits[walker->exit], crowd);
    if (draw(seed, walker->number, step) % ((uint64_t)crowd->in[next.x][next.y] + 1) == 0)
        walker->cell = next;
}
