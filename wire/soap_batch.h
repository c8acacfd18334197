/* Between binary frames and the lists that sendFrames and waitForFrames carry. */
#pragma once

#include "base/buffer.h"
#include "wsdl/messages.h"

/* Bytes of frames that take a few milliseconds as XML. Only a batch of one frame is larger. */
enum { SOAP_BATCH_SIZE = 128 * 1024 };

/* Decodes a batch from the front of `frames`. The list is made in the pool and points into the frames; `size` is how
 * many of their bytes it covers. */
hy_status soap_batch_take(hy_bytes frames, struct pool *pool, struct message_list *result, size_t *size);

/* Appends the messages as frames. */
hy_status soap_batch_put(struct buffer *frames, struct message_list batch);
