#include "services/local/declarations/advisories.h"

#include "base/status.h"
#include "services/local/federate.h"
#include "wsdl/local_handlers.h"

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
            if (!federate || !federate->class_advisories || objects_are_wanted(node, own) == interest->advised)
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
            if (!federate || !federate->interaction_advisories ||
                interactions_are_wanted(node, own) == interest->advised)
                continue;
            interest->advised = !interest->advised;
            federate_call_back(federate, interest->advised ? MESSAGE(turn_interactions_on, own->interaction_class)
                                                           : MESSAGE(turn_interactions_off, own->interaction_class));
        }
    }
}

/* 10.33 */
hy_status local_enable_object_class_relevance_advisory_switch(struct federate *federate)
{
    if (federate->class_advisories)
        return fail(HY_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH_IS_ON,
                    "object class relevance advisories are already on");
    federate->class_advisories = true;
    advisories_review_objects(federate->node);
    return HY_OK;
}

/* 10.34 */
hy_status local_disable_object_class_relevance_advisory_switch(struct federate *federate)
{
    if (!federate->class_advisories)
        return fail(HY_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH_IS_OFF,
                    "object class relevance advisories are already off");
    federate->class_advisories = false;
    return HY_OK;
}

/* 10.39 */
hy_status local_enable_interaction_relevance_advisory_switch(struct federate *federate)
{
    if (federate->interaction_advisories)
        return fail(HY_INTERACTION_RELEVANCE_ADVISORY_SWITCH_IS_ON, "interaction relevance advisories are already on");
    federate->interaction_advisories = true;
    advisories_review_interactions(federate->node);
    return HY_OK;
}

/* 10.40 */
hy_status local_disable_interaction_relevance_advisory_switch(struct federate *federate)
{
    if (!federate->interaction_advisories)
        return fail(HY_INTERACTION_RELEVANCE_ADVISORY_SWITCH_IS_OFF,
                    "interaction relevance advisories are already off");
    federate->interaction_advisories = false;
    return HY_OK;
}
