/* FOM modules in any format and encoding: reading, merging, and all that the DMS does with the result. */
#include "hla/fom.h"
#include "hla/model.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_SOURCES = 4, SHALLOW = 5 };

/* Much quicker to merge than the standard's. */
#define EMPTY_MIM "<objectModel/>"

static size_t split(hy_bytes input, struct pool *pool, struct fom_source *sources)
{
    size_t count = 0;
    for (const char *at = input.data, *end = at + input.size; at < end && count < MOST_SOURCES; count++) {
        const char *stop = memmem(at, (size_t)(end - at), MODULE_SEPARATOR, strlen(MODULE_SEPARATOR));
        size_t size = (size_t)((stop ? stop : end) - at);
        sources[count] = (struct fom_source){pool_format(pool, "%zu", count), {pool_copy(pool, at, size), size}};
        at = stop ? stop + strlen(MODULE_SEPARATOR) : end;
    }
    return count;
}

static void require_written_text_is_valid(const struct fom *fom, const struct fom_source *sources, size_t count)
{
    struct buffer text = {0};
    fom_write(fom, &text);
    require(text_is_valid((const char *)text.data, text.size));
    for (size_t i = 0; i < count; i++) {
        text.size = 0;
        require(!fom_source_text(&sources[i], &text));
    }
    buffer_free(&text);
}

static void use(const struct fom *fom, const struct fom_source *sources, size_t count, struct pool *pool)
{
    struct model model = model_from_fom(fom, pool);
    struct message copy;
    require(!message_copy(MESSAGE_OF(model, &model), pool, &copy));
    require(!model_check_extends(copy.body, &model));
    require_written_text_is_valid(fom, sources, count);
}

/* A join adds the last module. Handles must keep their meaning. */
static void extend(const struct fom *base, const struct fom_source *module, struct pool *pool)
{
    struct fom *fom;
    if (!accepts(fom_extend(base, module, 1, &fom)))
        return;
    struct model before = model_from_fom(base, pool), after = model_from_fom(fom, pool);
    require(after.attributes.count >= before.attributes.count);
    for (size_t i = 0; i < before.attributes.count; i++)
        require(!strcmp(after.attributes.items[i].name, before.attributes.items[i].name));
    use(fom, module, 1, pool);
    fom_free(fom);
}

FUZZ_TARGET(flags, input)
{
    struct pool pool = {0};
    struct fom_source sources[MOST_SOURCES], empty = {"empty", {EMPTY_MIM, strlen(EMPTY_MIM)}};
    size_t count = split(input, &pool, sources), first = count - (count && flags & FOM_EXTENDED);
    for (size_t i = 0; i < count && flags & FOM_SHALLOW; i++)
        sources[i].depth = SHALLOW;
    const struct fom_source *mim = flags & FOM_STANDARD_MIM ? NULL : fom_find_mim(sources, count > 1) ?: &empty;
    struct fom *fom;
    if (accepts(fom_create(mim, sources, first, &fom))) {
        if (first < count)
            extend(fom, &sources[first], &pool);
        else
            use(fom, sources, count, &pool);
        fom_free(fom);
    }
    pool_free(&pool);
}
