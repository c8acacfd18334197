/* gSOAP's parser passes over a DOCTYPE, guesses at bad UTF-8 and at unknown entities, leaves line ends alone, and
 * misreads long character references such as &#128512;. So its input goes through this filter, which refuses what is
 * wrong and reduces the rest to what gSOAP reads exactly: tags, valid text, and the five predefined entities. */
#pragma once

#include "halyard.h"

struct soap_filter {
    const char *at, *end;
    bool has_begun; /* the first tag has come */
    bool is_in_cdata;
    const char *problem; /* with what stands at `at`; nothing more is read */
};

struct soap_filter soap_filter_over(hy_bytes xml);

/* Fills some of `out`, which has at least 32 bytes. Returns 0 at the end, and when all before a problem has been read.
 */
size_t soap_filter_read(struct soap_filter *filter, char *out, size_t room);
