/* libmicrohttpd and libcurl would each find a bad file only later, and say little, so GnuTLS reads them here first. */
#include "host/tls.h"

#include <errno.h>
#include <gnutls/abstract.h>
#include <nettle/base64.h>
#include <nettle/sha2.h>
#include <string.h>
#include <time.h>

#include "base/status.h"
#include "hla/typed_file.h"

#define refuse(...) fail(HY_RTI_INTERNAL_ERROR, __VA_ARGS__)

static gnutls_datum_t datum_of(const char *text)
{
    return (gnutls_datum_t){(unsigned char *)text, (unsigned)strlen(text)};
}

static hy_status read_authorities(const char *path, struct pool *pool, const char **result)
{
    hy_status status = typed_file_read_pem("file of authorities", "CERTIFICATE", path, pool, result);
    if (status)
        return status;
    gnutls_x509_trust_list_t list;
    if (gnutls_x509_trust_list_init(&list, 0))
        return fail_out_of_memory();
    gnutls_datum_t text = datum_of(*result);
    int count = gnutls_x509_trust_list_add_trust_mem(list, &text, NULL, GNUTLS_X509_FMT_PEM, 0, 0);
    gnutls_x509_trust_list_deinit(list, true);
    return count > 0 ? HY_OK : refuse("the certificates in %s are damaged", path);
}

static hy_status check_dates(gnutls_x509_crt_t certificate, const char *path)
{
    time_t now = time(NULL), end = gnutls_x509_crt_get_expiration_time(certificate);
    if (now <= end)
        return HY_OK;
    char day[32];
    strftime(day, sizeof day, "%F", gmtime_r(&end, &(struct tm){0}));
    return refuse("the certificate in %s expired on %s", path, day);
}

static const char *pin_of(gnutls_datum_t public_key, struct pool *pool)
{
    struct sha256_ctx hash;
    uint8_t digest[SHA256_DIGEST_SIZE];
    char text[BASE64_ENCODE_RAW_LENGTH(sizeof digest) + 1] = "";
    sha256_init(&hash);
    sha256_update(&hash, public_key.size, public_key.data);
    sha256_digest(&hash, sizeof digest, digest);
    base64_encode_raw(text, sizeof digest, digest);
    return pool_format(pool, "sha256//%s", text);
}

static hy_status describe_own(struct tls *tls, gnutls_datum_t own, const char *path, struct pool *pool)
{
    gnutls_x509_crt_t certificate = NULL;
    gnutls_pubkey_t key = NULL;
    gnutls_datum_t public_key = {0};
    int error;
    hy_status status;
    if ((error = gnutls_x509_crt_init(&certificate)) || (error = gnutls_pubkey_init(&key)) ||
        (error = gnutls_x509_crt_import(certificate, &own, GNUTLS_X509_FMT_DER)) ||
        (error = gnutls_pubkey_import_x509(key, certificate, 0)) ||
        (error = gnutls_pubkey_export2(key, GNUTLS_X509_FMT_DER, &public_key))) {
        status = refuse("cannot use the certificate in %s: %s", path, gnutls_strerror(error));
    } else {
        tls->own = (hy_bytes){pool_copy(pool, own.data, own.size), own.size};
        tls->pin = pin_of(public_key, pool);
        status = check_dates(certificate, path);
    }
    gnutls_free(public_key.data);
    gnutls_pubkey_deinit(key);
    gnutls_x509_crt_deinit(certificate);
    return status;
}

static hy_status read_own(struct tls *tls, const struct route *route, struct pool *pool)
{
    hy_status status =
        typed_file_read_pem("certificate file", "CERTIFICATE", route->certificate, pool, &tls->certificate);
    if (status || (status = typed_file_read_pem("key file", "PRIVATE KEY", route->key, pool, &tls->key)))
        return status;
    gnutls_certificate_credentials_t pair;
    if (gnutls_certificate_allocate_credentials(&pair))
        return fail_out_of_memory();
    gnutls_datum_t certificate = datum_of(tls->certificate), key = datum_of(tls->key), own;
    int error = gnutls_certificate_set_x509_key_mem(pair, &certificate, &key, GNUTLS_X509_FMT_PEM);
    if (error == GNUTLS_E_CERTIFICATE_KEY_MISMATCH)
        status = refuse("the key in %s does not belong to the certificate in %s", route->key, route->certificate);
    else if (error || (error = gnutls_certificate_get_crt_raw(pair, 0, 0, &own)))
        status = refuse("cannot use %s with the key in %s: %s", route->certificate, route->key, gnutls_strerror(error));
    else
        status = describe_own(tls, own, route->certificate, pool);
    gnutls_certificate_free_credentials(pair);
    return status;
}

hy_status tls_load(const struct server_options *options, struct pool *pool, struct tls *result)
{
    const struct route *route = &options->route;
    if (!route->certificate != !route->key)
        return refuse("--tls-cert and --tls-key go together");
    if (options->client_ca && !route->certificate)
        return refuse("--client-ca needs --tls-cert and --tls-key");
    struct tls tls = {0};
    const char *trusted;
    hy_status status;
    if ((route->certificate && (status = read_own(&tls, route, pool))) ||
        (options->client_ca && (status = read_authorities(options->client_ca, pool, &tls.client_ca))) ||
        (route->ca && (status = read_authorities(route->ca, pool, &trusted))))
        return status;
    *result = tls;
    return HY_OK;
}

hy_status tls_check_client(const struct tls *tls, gnutls_session_t session)
{
    unsigned count = 0, faults = 0;
    const gnutls_datum_t *chain = gnutls_certificate_get_peers(session, &count);
    if (!chain || !count)
        return refuse("This service needs a client certificate, and got none from an authority that it trusts.");
    if (chain->size == tls->own.size && !memcmp(chain->data, tls->own.data, chain->size))
        return HY_OK;
    gnutls_typed_vdata_st purpose = {GNUTLS_DT_KEY_PURPOSE_OID, (unsigned char *)GNUTLS_KP_TLS_WWW_CLIENT, 0};
    if (!gnutls_certificate_verify_peers(session, &purpose, 1, &faults) && !faults)
        return HY_OK;
    if (faults & (GNUTLS_CERT_EXPIRED | GNUTLS_CERT_NOT_ACTIVATED))
        return refuse("The client certificate has expired, or is not valid yet.");
    if (faults & GNUTLS_CERT_PURPOSE_MISMATCH)
        return refuse("The client certificate is not one for clients: its extended key usage lacks clientAuth.");
    return refuse("The client certificate is not from an authority that this service trusts.");
}

/* GnuTLS moves one record at a time. A failure after some have been moved shows again in the next call. */
static ssize_t as_socket_result(size_t moved, ssize_t last)
{
    if (moved || !last || last == GNUTLS_E_PREMATURE_TERMINATION)
        return (ssize_t)moved;
    errno = gnutls_error_is_fatal((int)last) ? ECONNRESET : EAGAIN;
    return -1;
}

ssize_t tls_receive(gnutls_session_t session, void *data, size_t size)
{
    size_t moved = 0;
    ssize_t last = 0;
    while (moved < size && (last = gnutls_record_recv(session, (char *)data + moved, size - moved)) > 0)
        moved += (size_t)last;
    return as_socket_result(moved, last);
}

ssize_t tls_send(gnutls_session_t session, const void *data, size_t size)
{
    size_t moved = 0;
    ssize_t last = 0;
    while (moved < size && (last = gnutls_record_send(session, (const char *)data + moved, size - moved)) > 0)
        moved += (size_t)last;
    return as_socket_result(moved, last);
}
