/* The instances that a federate knows: it registered them, or we have queued their discovery. */
#pragma once

#include "base/buffer.h"
#include "services/local/objects/instances.h"

struct federate;

struct sighting {
    struct federate *federate;
    struct instance *instance;
    hy_object_class known_class;
    uint64_t discovered_at;  /* the number of the callback; 0 for the federate that registered it */
    uint64_t removed_at;     /* likewise, or 0; once its removal is queued, nothing more about it is */
    struct map attributes;   /* struct attribute_state, for those that have needed one */
    struct map reflected_at; /* when an attribute with a reduced rate was last reflected */
    bool mirrored;           /* the LRC has been told that it owns something of it */
    bool was_updated;        /* by the federate; the MOM counts such instances */
    bool was_reflected;      /* likewise, to it */
};

struct sightings {
    struct map known;              /* by instance handle */
    struct buffer removals;        /* struct removal, for each that is queued but not consumed */
    struct buffer awaiting_values; /* the handles of those that auto-provide has yet to ask about */
};

struct sighting *sightings_add(struct federate *federate, struct instance *instance, hy_object_class known_class);
/* Finds an instance that the federate knows, going by the callbacks that it has consumed. */
hy_status sightings_find(const struct federate *federate, hy_instance instance, struct sighting **result);

/* The same, and the attributes must be those of its known class; or must be owned by the federate too. */
hy_status sightings_find_with(const struct federate *federate, hy_instance instance, struct handle_list attributes,
                              struct sighting **result);
hy_status sightings_find_owned(const struct federate *federate, hy_instance instance, struct handle_list attributes,
                               struct sighting **result);

/* An attribute's state, made if need be; and the same to read, which is all zeroes if there is none. */
struct attribute_state *sighting_state(struct sighting *sighting, hy_attribute attribute);
const struct attribute_state *sighting_peek(const struct sighting *sighting, hy_attribute attribute);

/* What the federate owns, going by the callbacks that it has consumed. */
bool sighting_owns(const struct sighting *sighting, hy_attribute attribute);
struct handle_list sighting_owned(const struct sighting *sighting, struct pool *pool);
struct handle_list sighting_subscribed(const struct sighting *sighting);

/* 6.9: has an instance discovered by one federate if it should be, or by all who should; or all that it should by a
 * federate that has subscribed. `update` is one that is about to be offered to them, or NULL. */
void sightings_consider(struct federate *federate, struct instance *instance, const struct peer_update *update);
void sightings_offer(struct node *node, struct instance *instance, const struct peer_update *update);
void sightings_discover_all(struct federate *federate, hy_object_class class);

/* After a deletion is retracted: has the instance discovered again by those who were told to remove it. */
void sightings_revive(struct node *node, struct instance *instance);

/* The federate forgets the instance now, or when it consumes the callback with this number. */
void sighting_forget(struct sighting *sighting);
void sighting_forget_at(struct sighting *sighting, uint64_t number);
void sightings_consume(struct federate *federate, uint64_t number);

void sightings_free(struct federate *federate);
