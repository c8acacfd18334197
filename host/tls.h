/* A server's certificate, and whose certificates it takes from clients. */
#pragma once

#include <gnutls/gnutls.h>
#include <sys/types.h>

#include "base/pool.h"
#include "host/server.h"

#define TLS_PRIORITIES "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"

/* All is NULL for a server that speaks plain HTTP. */
struct tls {
    const char *certificate, *key; /* as PEM text */
    const char *client_ca;         /* the same; NULL if clients need no certificate */
    const char *pin;               /* of our public key, for struct route */
    hy_bytes own;                  /* our certificate in DER */
};

/* Reads and checks each file that the options name, also those that only outbound calls use. */
hy_status tls_load(const struct server_options *options, struct pool *pool, struct tls *result);

/* Fails with a sentence for the client, unless it has shown a certificate from `client_ca`, or our own. */
hy_status tls_check_client(const struct tls *tls, gnutls_session_t session);

/* As recv and send on a socket that does not block. Bytes that a send has not taken must start the next one. */
ssize_t tls_receive(gnutls_session_t session, void *data, size_t size);
ssize_t tls_send(gnutls_session_t session, const void *data, size_t size);
