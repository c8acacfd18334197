/* The instances that a federate knows: it registered them, or we have queued their discovery. */
#pragma once

#include "base/buffer.h"
#include "services/local/objects/instances.h"

struct federate;

struct sighting {
    struct federate *federate;
    struct instance *instance;
    hy_object_class known_class;
    uint64_t discovered_at; /* the number of the callback; 0 for the federate that registered it */
    uint64_t removed_at;    /* likewise, or 0; once its removal is queued, nothing more about it is */
    struct map orders;      /* where the federate has changed the FOM's, by attribute */
    bool mirrored;          /* the LRC has been told that it owns something of it */
};

struct sightings {
    struct map known;       /* by instance handle */
    struct buffer removals; /* struct removal, for each that is queued but not consumed */
};

struct sighting *sightings_add(struct federate *federate, struct instance *instance, hy_object_class known_class);
/* Finds an instance that the federate knows, going by the callbacks that it has consumed. */
hy_status sightings_find(const struct federate *federate, hy_instance instance, struct sighting **result);

/* 6.9: has a new instance discovered by all who should, or all that it should by a federate that has subscribed. */
void sightings_offer(struct node *node, struct instance *instance);
void sightings_discover_all(struct federate *federate, hy_object_class class);

/* After a deletion is retracted: has the instance discovered again by those who were told to remove it. */
void sightings_revive(struct node *node, struct instance *instance);

/* The federate forgets the instance now, or when it consumes the callback with this number. */
void sighting_forget(struct sighting *sighting);
void sighting_forget_at(struct sighting *sighting, uint64_t number);
void sightings_consume(struct federate *federate, uint64_t number);

void sightings_free(struct federate *federate);
