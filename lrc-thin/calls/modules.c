#include "lrc-thin/calls/modules.h"

#include <errno.h>
#include <stdio.h>

#include "base/status.h"
#include "base/text.h"
#include "lrc-thin/calls/file_url.h"
#include "wire/codec.h"

enum { READ_SIZE = 64 * 1024 };

/* Returns 0 or an errno. It reads to the end rather than trust a size, so that a pipe works too. */
static int read_stream(FILE *file, struct buffer *content)
{
    while (!feof(file)) {
        if (!buffer_reserve(content, READ_SIZE))
            return ENOMEM;
        content->size += fread(content->data + content->size, 1, READ_SIZE, file);
        if (ferror(file))
            return errno ? errno : EIO;
        if (content->size > FRAME_LIMIT)
            return EFBIG;
    }
    return 0;
}

static hy_status read_file(const char *path, hy_status exception, struct pool *pool, hy_bytes *result)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail(exception, "cannot open '%s': %s", path, strerror(errno));
    struct buffer content = {0};
    int error = read_stream(file, &content);
    fclose(file);
    hy_bytes copy = {error ? NULL : pool_copy(pool, content.data, content.size), content.size};
    buffer_free(&content);
    if (error == EFBIG)
        return fail(exception, "'%s' is larger than the limit of %d MB", path, FRAME_LIMIT >> 20);
    if (!copy.data)
        return fail(exception, "cannot read '%s': %s", path, strerror(error ? error : ENOMEM));
    *result = copy;
    return HY_OK;
}

/* A path need not be text, but the name that goes into messages must be. */
static hy_status gather(const hy_module *module, size_t position, hy_status exception, struct pool *pool,
                        struct module *result)
{
    if (!module->name && !module->data)
        return fail(exception, "module %zu has neither a path nor data: both are NULL", position);
    char *name = module->name ? pool_text(pool, module->name) : pool_format(pool, "module %zu", position);
    if (!name)
        return fail_out_of_memory();
    text_repair(name);
    *result = (struct module){name, {module->data, module->size}};
    if (module->data)
        return HY_OK;
    const char *path;
    hy_status status = file_url_path(module->name, exception, pool, &path);
    return status ? status : read_file(path, exception, pool, &result->content);
}

hy_status modules_gather(const hy_module *modules, size_t count, hy_status exception, struct pool *pool,
                         struct module_list *result)
{
    if (count && !modules)
        return fail(exception, "the list of modules is NULL, but its count is %zu", count);
    struct module *items = count > FRAME_LIMIT ? NULL : pool_new(pool, count * sizeof *items);
    if (!items)
        return fail_out_of_memory();
    for (size_t i = 0; i < count; i++) {
        hy_status status = gather(&modules[i], i + 1, exception, pool, &items[i]);
        if (status)
            return status;
    }
    *result = (struct module_list){items, count};
    return HY_OK;
}
