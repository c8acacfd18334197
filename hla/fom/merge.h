/* Merging: the declarations of one thing, from any number of modules, become one entry. Entries are numbered by kind as
 * they first appear, and those numbers are the handles. A zeroed struct is a merger with nothing in it. */
#pragma once

#include "base/buffer.h"
#include "base/map.h"
#include "hla/fom/module.h"

struct entry {
    const struct declaration *first; /* gives the kind and the name */
    struct entry *owner;             /* a member's class, or a class's parent */
    hy_handle handle;
    const struct statement *stated[PROPERTY_COUNT]; /* the first statement of each */
    const struct declaration *definition;           /* the declaration that fixed a class's members, or a datatype */
    const struct declaration *last_listed_by;       /* for a member, the last definition of its class that had it */
    size_t defined_count;                           /* for a class, how many of its members a definition has listed */
    struct fom_datatype *datatype;                  /* what all declarations together say of one */
    struct buffer parts;                            /* holds that datatype's parts, if it can be extended */
    struct vector members, subclasses;
};

struct merger {
    struct vector entries[KIND_COUNT]; /* in the order of their handles */
    struct map by_name;
    struct map parts;                            /* of datatypes that can be extended */
    size_t facts;                                /* grows whenever a module says something new */
    size_t dimension_uses, dimension_names_size; /* counted while resolving */
    struct vector warnings;
    struct buffer key;
    struct pool pool;
};

/* Fails with InconsistentFDD, and then the merger is only fit to be freed. Entries refer to the module. */
hy_status fom_merge(struct merger *merger, const struct fom_module *module);

/* The part of fom_merge for a datatype or a representation. */
hy_status fom_merge_datatype(struct merger *merger, struct entry *entry, const struct declaration *declaration);

/* Whether the entry is the MIM's, and the place is not. */
bool fom_mim_prevails(const struct entry *entry, struct place place);
/* Reports the difference that the status text describes: as a warning if the MIM prevails, and otherwise by failing. */
hy_status fom_merge_disagree(struct merger *merger, const struct entry *entry, struct place place);

/* What can only be judged once all modules are in: no class may declare a member that it inherits. */
hy_status fom_merge_finish(struct merger *merger);

/* `owner` is NULL for all but members and subclasses. */
struct entry *fom_merger_find(struct merger *merger, enum fom_kind kind, const struct entry *owner, const char *name);

/* Such as "attribute Speed of object class HLAobjectRoot.Car". */
struct fom_phrase fom_entry_text(const struct entry *entry);

/* A contradiction inside the MIM is the MIM's fault, and any other is the modules'. */
#define fail_merging(place, ...) \
    fail_at((place).module->is_mim ? HY_ERROR_READING_MIM : HY_INCONSISTENT_FDD, place, __VA_ARGS__)

void fom_merger_free(struct merger *merger);
