#include "hla/matcher.h"

#include <string.h>

#include "base/memory.h"
#include "base/vector.h"
#include "hla/settings.h"

struct matcher {
    struct vector sides[2];
};

struct matcher_entry {
    void *owner;
    enum side side;
    size_t count;
    struct range ranges[];
};

static struct range_list box_of(struct matcher_entry *entry)
{
    return (struct range_list){.items = entry->ranges, .count = entry->count};
}

static void place(struct matcher_entry *entry, struct range_list box)
{
    for (size_t i = 0; i < box.count; i++)
        entry->ranges[i] = box.items[i];
}

struct matcher *matcher_new(const char *algorithm, uint64_t cells __attribute__((unused)))
{
    for (const char *const *name = settings_matchers; *name; name++)
        if (!strcmp(*name, algorithm))
            return memory_new(sizeof(struct matcher));
    return NULL;
}

void matcher_set_limit(struct matcher *matcher __attribute__((unused)), hy_dimension dimension __attribute__((unused)),
                       uint64_t limit __attribute__((unused)))
{
}

void matcher_free(struct matcher *matcher)
{
    if (!matcher)
        return;
    vector_free(&matcher->sides[SIDE_UPDATE], free);
    vector_free(&matcher->sides[SIDE_SUBSCRIPTION], free);
    free(matcher);
}

struct matcher_entry *matcher_add(struct matcher *matcher, enum side side, struct range_list box, void *owner)
{
    struct matcher_entry *entry = memory_new(sizeof *entry + box.count * sizeof *entry->ranges);
    *entry = (struct matcher_entry){owner, side, box.count};
    place(entry, box);
    vector_push(&matcher->sides[side], entry);
    return entry;
}

void matcher_remove(struct matcher *matcher, struct matcher_entry *entry)
{
    vector_remove(&matcher->sides[entry->side], entry);
    free(entry);
}

void matcher_move(struct matcher *matcher, struct matcher_entry *entry, struct range_list box, struct visitor changed)
{
    VECTOR_EACH (struct matcher_entry, other, &matcher->sides[side_opposite(entry->side)])
        if (boxes_overlap(box_of(other), box_of(entry)) != boxes_overlap(box_of(other), box))
            changed.visit(changed.context, other->owner);
    place(entry, box);
}

void matcher_search(struct matcher *matcher, enum side side, struct range_list box, struct visitor found)
{
    VECTOR_EACH (struct matcher_entry, entry, &matcher->sides[side])
        if (boxes_overlap(box_of(entry), box))
            found.visit(found.context, entry->owner);
}

struct range_list matcher_coarsen(const struct matcher *matcher __attribute__((unused)), struct range_list box,
                                  struct pool *pool __attribute__((unused)))
{
    return box;
}
