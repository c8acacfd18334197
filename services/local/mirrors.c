#include "services/local/mirrors.h"

#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/objects/send.h"

void mirrors_tell_service(struct federate *federate)
{
    const struct local *local = federate->local;
    const struct node *node = federate->node;
    federate_mirror(federate, MESSAGE(mirror_service, federate->largest_call, federate->is_durable ? local->home : 0,
                                      node ? node->url : host_url(local->host), node ? node->index : local->index));
}

void mirrors_tell_all(struct federate *federate)
{
    federate_mirror(federate, MESSAGE(mirror_membership, federate->handle, true, federate->serial, true));
    federate_mirror(federate, MESSAGE(mirror_clock, federate->timing.seen, federate->mom.is_steered, true));
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        send_mirror_instance(sighting);
    MAP_EACH (struct class_interests, class, &federate->node->interests.interaction_classes) {
        const struct interest *interest = map_get(&class->by_federate, federate->handle);
        if (interest)
            send_mirror_interaction(federate, interest->interaction.interaction_class);
    }
}
