#include "services/local/declarations/advisories.h"

#include "services/local/federate.h"

static bool objects_are_wanted(const struct node *node, const struct object_interest *publisher)
{
    for (hy_object_class class = publisher->object_class; class; class = model_class(node->model, class)->parent)
        MAP_EACH (struct interest, other, interests_of_class(&node->interests.object_classes, class))
            if (other->object.federate != publisher->federate &&
                handles_overlap(publisher->published, other->object.active))
                return true;
    return false;
}

static bool interactions_are_wanted(const struct node *node, const struct interaction_interest *publisher)
{
    for (hy_handle class = publisher->interaction_class; class; class = model_interaction(node->model, class)->parent)
        MAP_EACH (struct interest, other, interests_of_class(&node->interests.interaction_classes, class))
            if (other->interaction.federate != publisher->federate && other->interaction.active)
                return true;
    return false;
}

void advisories_review_objects(struct node *node)
{
    MAP_EACH (struct class_interests, class, &node->interests.object_classes) {
        MAP_EACH (struct interest, interest, &class->by_federate) {
            const struct object_interest *own = &interest->object;
            struct federate *federate = own->published.count ? map_get(&node->joined, own->federate) : NULL;
            if (!federate || !federate->switches.class_relevance || objects_are_wanted(node, own) == interest->advised)
                continue;
            interest->advised = !interest->advised;
            federate_call_back(federate, interest->advised
                                             ? MESSAGE(start_registration_for_object_class, own->object_class)
                                             : MESSAGE(stop_registration_for_object_class, own->object_class));
        }
    }
}

void advisories_review_interactions(struct node *node)
{
    MAP_EACH (struct class_interests, class, &node->interests.interaction_classes) {
        MAP_EACH (struct interest, interest, &class->by_federate) {
            const struct interaction_interest *own = &interest->interaction;
            struct federate *federate = own->published ? map_get(&node->joined, own->federate) : NULL;
            if (!federate || !federate->switches.interaction_relevance ||
                interactions_are_wanted(node, own) == interest->advised)
                continue;
            interest->advised = !interest->advised;
            federate_call_back(federate, interest->advised ? MESSAGE(turn_interactions_on, own->interaction_class)
                                                           : MESSAGE(turn_interactions_off, own->interaction_class));
        }
    }
}
