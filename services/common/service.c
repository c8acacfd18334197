#include "services/common/service.h"

#include "base/status.h"
#include "wire/codec.h"

size_t message_size(struct message message)
{
    struct buffer encoded = {0};
    size_t size = message_encode(&encoded, message) ? SIZE_MAX : encoded.size;
    buffer_free(&encoded);
    return size;
}

hy_status check_size(size_t size)
{
    if (size > REQUEST_LIMIT)
        return fail(HY_RTI_INTERNAL_ERROR, "the message is over the limit of %d bytes", REQUEST_LIMIT);
    return HY_OK;
}
