/* The model of the CSPE benchmark: a plant of stations. Each station, A to F, is a line of first-come-first-served
 * machines with unbounded queues; entities go down the line, and then on to other stations.
 *
 * Within one instant at one station, machines finish from the last to the first, then an entity is created, and then
 * entities arrive in the order of their senders. A station stops for good when it has finished its quota. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    STATIONS = 6,
    MOST_MACHINES = 100,
    SETUP_TIME = 5,
    PROCESSING_TIME = 5,
    SERVICE_TIME = SETUP_TIME + PROCESSING_TIME,
    CREATION_INTERVAL = 10, /* from time 0 */
    MOST_TRANSFERS = 2,     /* of one entity that leaves a station */
};

#define NEVER INT64_MAX

enum topology { PIPELINE, FEEDBACK, CLIENT_SERVER, INTERCONNECTED, TOPOLOGIES };

struct plant {
    enum topology topology;
    int stations; /* 2 to STATIONS */
    int machines; /* at each station */
    int entities; /* that each source creates */
};

struct entity {
    int creator, number; /* a source numbers its entities from 1 */
    int sender;          /* the station that it last left; at first, its creator */
    bool is_returned;    /* a copy that was sent back: it is processed once more, and counts towards no quota */
};

struct transfer {
    int destination;
    struct entity entity;
};

static inline char station_letter(int station)
{
    return (char)('A' + station);
}

bool plant_is_source(const struct plant *plant, int station);
/* How many entities the station finishes before it stops. */
int plant_quota(const struct plant *plant, int station);
/* Where an entity goes when it leaves the station's last machine. Returns the number of transfers. */
int plant_route(const struct plant *plant, int station, struct entity entity,
                struct transfer transfers[MOST_TRANSFERS]);
