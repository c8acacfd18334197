#include "lrc-thin/answers.h"

#include "base/status.h"

static bool holds_pointers(const struct type *type)
{
    for (size_t i = 0; i < type->count; i++) {
        const struct field *field = &type->fields[i];
        if (field->repeated || field->kind == KIND_TEXT || field->kind == KIND_BYTES || field->kind == KIND_MESSAGE)
            return true;
        if (field->kind == KIND_RECORD && holds_pointers(field->type))
            return true;
    }
    return false;
}

bool answers_wants(const struct type *call)
{
    return call->pure || holds_pointers(call->response);
}

static hy_status make_key(struct answers *answers, struct message message)
{
    answers->key.size = 0;
    return message_encode(&answers->key, message);
}

static hy_status intern(struct answers *answers, struct message reply, const void **result)
{
    hy_status status = make_key(answers, reply);
    if (status)
        return status;
    struct message kept = {reply.type, map_get_bytes(&answers->by_reply, buffer_bytes(&answers->key))};
    if (!kept.body && (status = message_copy(reply, &answers->pool, &kept)))
        return status;
    if (!map_put_bytes(&answers->by_reply, buffer_bytes(&answers->key), (void *)kept.body))
        return fail_out_of_memory();
    *result = kept.body;
    return HY_OK;
}

hy_status answers_keep(struct answers *answers, struct message call, struct message reply, const void **body)
{
    hy_status status = intern(answers, reply, body);
    /* A call that there is no memory to remember is simply asked again. */
    if (!status && call.type->pure && !make_key(answers, call))
        map_put_bytes(&answers->by_call, buffer_bytes(&answers->key), (void *)*body);
    return status;
}

const void *answers_recall(struct answers *answers, struct message call)
{
    if (!call.type->pure || make_key(answers, call))
        return NULL;
    return map_get_bytes(&answers->by_call, buffer_bytes(&answers->key));
}

void answers_expire(struct answers *answers)
{
    map_free(&answers->by_call, NULL);
}

void answers_free(struct answers *answers)
{
    map_free(&answers->by_call, NULL);
    map_free(&answers->by_reply, NULL);
    buffer_free(&answers->key);
    pool_free(&answers->pool);
}
