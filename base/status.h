/* A failure is a status and a sentence. The status is returned; the sentence waits in a per-thread buffer, like errno,
 * for whoever reports it. */
#pragma once

#include <inttypes.h>

#include "halyard.h"

enum { STATUS_TEXT_SIZE = 1024 };

/* Not a failure: the answer will come later. It never leaves a process. */
#define STATUS_PENDING ((hy_status)0x7fff)

/* Sets the sentence. The arguments may include status_text(). The result is always valid text (base/text.h). */
void status_explain(const char *format, ...) __attribute__((format(printf, 1, 2), cold));
const char *status_text(void);

/* return fail(HY_NAME_NOT_FOUND, "no object class is called '%s'", name); */
#define fail(status, ...) (status_explain(__VA_ARGS__), (hy_status)(status))

static inline hy_status fail_out_of_memory(void)
{
    return fail(HY_RTI_INTERNAL_ERROR, "out of memory");
}
