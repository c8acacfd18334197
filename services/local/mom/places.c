#include "services/local/mom/places.h"

struct box_list places_of(const struct node *node, struct handle_list available, hy_federate federate,
                          int service_group, struct pool *pool)
{
    struct range *ranges = pool_new(pool, available.count * sizeof *ranges);
    struct handle_list in_order = handles_union(pool, NO_HANDLES, available);
    size_t count = 0;
    LIST_EACH (hy_dimension, dimension, in_order) {
        const char *name = model_dimension(node->model, *dimension)->name;
        if (federate && !strcmp(name, "HLAfederate"))
            ranges[count++] = (struct range){*dimension, federate, federate + 1};
        else if (service_group != NO_SERVICE_GROUP && !strcmp(name, "HLAserviceGroup"))
            ranges[count++] = (struct range){*dimension, (uint64_t)service_group, (uint64_t)service_group + 1};
    }
    return (struct box_list){pool_copy(pool, &(struct box){{ranges, count}}, sizeof(struct box)), count > 0};
}

struct box_list places_of_instance(const struct node *node, hy_federate federate, struct pool *pool)
{
    struct handle_list available = NO_HANDLES;
    LIST_EACH (struct model_attribute, attribute, node->model->attributes)
        if (attribute->declared_by == node->mom.federate_class && !available.count)
            available = attribute->dimensions;
    return places_of(node, available, federate, NO_SERVICE_GROUP, pool);
}

/* Far from the numbers of regions' zones. */
static uint64_t zone_of(hy_federate federate)
{
    return UINT64_MAX - federate;
}

struct association_list places_add(struct node *node, hy_federate federate, struct handle_list attributes)
{
    struct box_list boxes = places_of_instance(node, federate, &node->local->pool);
    if (!boxes.count)
        return (struct association_list){0};
    atlas_apply(node, &(struct zone_news){zone_of(federate), .ranges = boxes.items[0].ranges});
    struct association *associations = pool_new(&node->local->pool, attributes.count * sizeof *associations);
    for (size_t i = 0; i < attributes.count; i++)
        associations[i] = (struct association){attributes.items[i], zone_of(federate)};
    return (struct association_list){associations, attributes.count};
}

void places_remove(struct node *node, hy_federate federate)
{
    atlas_apply(node, &(struct zone_news){zone_of(federate)});
}
