/* The certificate that a server has shown, in words. */
#pragma once

#include <curl/curl.h>

#include "base/pool.h"

struct certificate {
    const char *summary; /* "for NAMES, from ISSUER, valid DATE to DATE"; NULL if there was none to see */
    long days_left;
};

/* The transfer has ended, and had CURLOPT_CERTINFO set. libcurl on OpenSSL keeps no certificate that it distrusts. */
struct certificate certificate_shown_to(CURL *transfer, struct pool *pool);
