#include "cli/doctor_certificate.h"

#include <arpa/inet.h>
#include <gnutls/x509.h>
#include <string.h>
#include <time.h>

#define PEM_LABEL "Cert:"

enum { LONGEST_NAME = 256, MOST_NAMES = 8, SECONDS_A_DAY = 86400 };

static const char *find_pem(CURL *transfer)
{
    struct curl_certinfo *chain = NULL;
    if (curl_easy_getinfo(transfer, CURLINFO_CERTINFO, &chain) || !chain || !chain->num_of_certs)
        return NULL;
    for (const struct curl_slist *field = chain->certinfo[0]; field; field = field->next)
        if (!strncmp(field->data, PEM_LABEL, strlen(PEM_LABEL)))
            return field->data + strlen(PEM_LABEL);
    return NULL;
}

/* NULL past the last. */
static const char *host_at(gnutls_x509_crt_t certificate, unsigned place, struct pool *pool)
{
    char name[LONGEST_NAME], address[INET6_ADDRSTRLEN];
    size_t size = sizeof name;
    int kind = gnutls_x509_crt_get_subject_alt_name(certificate, place, name, &size, NULL);
    if (kind == GNUTLS_SAN_DNSNAME)
        return pool_format(pool, "%.*s", (int)size, name);
    if (kind == GNUTLS_SAN_IPADDRESS && (size == sizeof(struct in_addr) || size == sizeof(struct in6_addr)))
        return pool_text(pool,
                         inet_ntop(size == sizeof(struct in_addr) ? AF_INET : AF_INET6, name, address, sizeof address));
    return kind < 0 ? NULL : "(no host)";
}

static const char *hosts_of(gnutls_x509_crt_t certificate, struct pool *pool)
{
    const char *hosts = host_at(certificate, 0, pool), *next;
    for (unsigned i = 1; hosts && (next = host_at(certificate, i, pool)); i++) {
        if (i == MOST_NAMES)
            return pool_format(pool, "%s and more", hosts);
        hosts = pool_format(pool, "%s %s", hosts, next);
    }
    return hosts;
}

static const char *party_of(gnutls_x509_crt_t certificate, int (*get)(gnutls_x509_crt_t, char *, size_t *),
                            struct pool *pool)
{
    char name[2 * LONGEST_NAME];
    return get(certificate, name, &(size_t){sizeof name}) ? "(no name)" : pool_text(pool, name);
}

static const char *date_of(time_t moment, struct pool *pool)
{
    char date[32] = "?";
    struct tm fields;
    if (gmtime_r(&moment, &fields))
        strftime(date, sizeof date, "%F", &fields);
    return pool_text(pool, date);
}

static struct certificate describe(gnutls_x509_crt_t certificate, struct pool *pool)
{
    time_t start = gnutls_x509_crt_get_activation_time(certificate);
    time_t end = gnutls_x509_crt_get_expiration_time(certificate);
    const char *hosts = hosts_of(certificate, pool) ?: party_of(certificate, gnutls_x509_crt_get_dn, pool);
    const char *issuer = party_of(certificate, gnutls_x509_crt_get_issuer_dn, pool);
    return (struct certificate){
        pool_format(pool, "for %s, from %s, valid %s to %s", hosts, issuer, date_of(start, pool), date_of(end, pool)),
        (end - time(NULL)) / SECONDS_A_DAY};
}

struct certificate certificate_shown_to(CURL *transfer, struct pool *pool)
{
    struct certificate result = {0};
    const char *pem = find_pem(transfer);
    gnutls_x509_crt_t certificate;
    if (!pem || gnutls_x509_crt_init(&certificate))
        return result;
    gnutls_datum_t text = {(unsigned char *)pem, (unsigned)strlen(pem)};
    if (!gnutls_x509_crt_import(certificate, &text, GNUTLS_X509_FMT_PEM))
        result = describe(certificate, pool);
    gnutls_x509_crt_deinit(certificate);
    return result;
}
