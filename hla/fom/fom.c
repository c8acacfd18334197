/* A model keeps the modules that it was merged from, and shares them with the models that extend it. Extending merges
 * them all again, in the same order, which gives the same handles and cannot disturb the base. A module that says
 * nothing new is not kept, so a thousand federates that join with the same module cost no more than one. */
#include "hla/fom.h"

#include "base/memory.h"
#include "hla/fom/readers.h"
#include "hla/fom/resolve.h"

struct owned_fom {
    struct fom fom; /* first, so that each is the other's address */
    struct vector modules;
    struct pool pool;
};

static hy_status merge_all(struct merger *merger, const struct vector *modules, struct vector *kept)
{
    VECTOR_EACH (struct fom_module, module, modules) {
        size_t facts = merger->facts;
        hy_status status = fom_merge(merger, module);
        if (status)
            return status;
        if (module->is_mim || merger->facts != facts)
            vector_push(kept, fom_module_share(module));
    }
    return fom_merge_finish(merger);
}

static hy_status build(const struct vector *modules, struct fom **result)
{
    struct owned_fom *owned = memory_new(sizeof *owned);
    struct merger merger = {0};
    hy_status status = merge_all(&merger, modules, &owned->modules);
    if (!status)
        status = fom_resolve(&merger, &owned->pool, &owned->fom);
    fom_merger_free(&merger);
    if (status)
        fom_free(&owned->fom);
    else
        *result = &owned->fom;
    return status;
}

hy_status fom_check_module_count(size_t count)
{
    if (count <= FOM_MOST_MODULES)
        return HY_OK;
    return fail(HY_ERROR_READING_FDD, "%zu modules at once are over the limit of %d", count, FOM_MOST_MODULES);
}

/* Builds from `modules` followed by the sources, and empties `modules`. */
static hy_status read_and_build(struct vector *modules, const struct fom_source *sources, size_t count,
                                struct fom **result)
{
    hy_status status = fom_check_module_count(count);
    for (size_t i = 0; i < count && !status; i++) {
        struct fom_module *module;
        status = fom_read(&sources[i], &module);
        if (!status)
            vector_push(modules, module);
    }
    if (!status)
        status = build(modules, result);
    vector_free(modules, fom_module_release);
    return status;
}

hy_status fom_create(const struct fom_source *mim, const struct fom_source *modules, size_t count, struct fom **result)
{
    struct fom_module *mim_module;
    if (!mim)
        mim_module = fom_standard_mim();
    else if (fom_read(mim, &mim_module))
        return HY_ERROR_READING_MIM;
    mim_module->is_mim = true;

    struct vector all = {0};
    vector_push(&all, fom_foundation());
    vector_push(&all, mim_module);
    return read_and_build(&all, modules, count, result);
}

hy_status fom_extend(const struct fom *base, const struct fom_source *modules, size_t count, struct fom **result)
{
    struct vector all = {0};
    VECTOR_EACH (struct fom_module, module, &((const struct owned_fom *)base)->modules)
        vector_push(&all, fom_module_share(module));
    return read_and_build(&all, modules, count, result);
}

void fom_free(struct fom *fom)
{
    struct owned_fom *owned = (struct owned_fom *)fom;
    if (!owned)
        return;
    vector_free(&owned->modules, fom_module_release);
    pool_free(&owned->pool);
    free(owned);
}
