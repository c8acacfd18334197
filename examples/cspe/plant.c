#include "plant.h"

bool plant_is_source(const struct plant *plant, int station)
{
    if (plant->topology == INTERCONNECTED)
        return true;
    return plant->topology == CLIENT_SERVER ? station < plant->stations - 1 : station == 0;
}

int plant_quota(const struct plant *plant, int station)
{
    if (plant->topology == INTERCONNECTED)
        return 2 * plant->entities; /* its own, and as many from the others */
    if (plant->topology == CLIENT_SERVER && !plant_is_source(plant, station))
        return (plant->stations - 1) * plant->entities;
    return plant->entities;
}

enum { NOWHERE = -1 };

static int way_forward(const struct plant *plant, int station, struct entity entity)
{
    int last = plant->stations - 1;
    if (plant->topology == INTERCONNECTED) {
        int turn = (entity.number - 1) % last;
        return entity.creator == station ? (station + 1 + turn) % plant->stations : NOWHERE;
    }
    if (station == last)
        return NOWHERE;
    return plant->topology == CLIENT_SERVER ? last : station + 1;
}

static int way_back(const struct plant *plant, int station, struct entity entity)
{
    bool returns_half = plant->topology == FEEDBACK || plant->topology == CLIENT_SERVER;
    return returns_half && entity.number % 2 == 0 && entity.sender != station ? entity.sender : NOWHERE;
}

int plant_route(const struct plant *plant, int station, struct entity entity, struct transfer transfers[MOST_TRANSFERS])
{
    if (entity.is_returned)
        return 0;
    int forward = way_forward(plant, station, entity), back = way_back(plant, station, entity), count = 0;
    if (forward != NOWHERE)
        transfers[count++] = (struct transfer){forward, {entity.creator, entity.number, station, false}};
    if (back != NOWHERE)
        transfers[count++] = (struct transfer){back, {entity.creator, entity.number, station, true}};
    return count;
}
