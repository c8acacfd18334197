/* A deployment's own certificate authority. Keys are ECDSA on P-256, and everything is PEM, made in the pool. */
#pragma once

#include "base/pool.h"
#include "wsdl/messages.h"

enum { AUTHORITY_DAYS = 3650, CERTIFICATE_DAYS = 825 };

struct identity {
    const char *certificate, *key;
};

hy_status authority_create(struct pool *pool, struct identity *result);
hy_status authority_load(const char *certificate_path, const char *key_path, struct pool *pool,
                         struct identity *result);

/* Whether a certificate can name it: an IP address, or a DNS name, which may start with "*.". */
bool host_is_valid(const char *host);

/* The certificate is good for a client, and for a server at each of the hosts, if there are any. */
hy_status authority_issue(struct identity authority, const char *name, struct text_list hosts, struct pool *pool,
                          struct identity *result);
