#include "cli/certificates.h"

#include <arpa/inet.h>
#include <errno.h>
#include <gnutls/crypto.h>
#include <gnutls/x509.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/status.h"

enum { DAY = 24 * 60 * 60, SERIAL_SIZE = 16, KEY_ID_SIZE = 20, LONGEST_COMMON_NAME = 64, LONGEST_HOST = 253 };

/* A certificate with its key. The first error of GnuTLS stays, and is reported at the end. */
struct draft {
    gnutls_x509_crt_t certificate;
    gnutls_x509_privkey_t key;
    int error;
};

static void note(struct draft *draft, int outcome)
{
    if (!draft->error && outcome < 0)
        draft->error = outcome;
}

static struct draft draft_new(void)
{
    struct draft draft = {0};
    if (gnutls_x509_crt_init(&draft.certificate) || gnutls_x509_privkey_init(&draft.key))
        abort(); /* out of memory */
    return draft;
}

static void draft_free(struct draft *draft)
{
    gnutls_x509_crt_deinit(draft->certificate);
    gnutls_x509_privkey_deinit(draft->key);
}

/* It is valid from a day ago, for machines whose clocks are behind. */
static struct draft draft_begin(const char *name, time_t days)
{
    struct draft draft = draft_new();
    gnutls_x509_crt_t certificate = draft.certificate;
    uint8_t serial[SERIAL_SIZE] = {1}, key_id[KEY_ID_SIZE] = {0};
    note(&draft, gnutls_rnd(GNUTLS_RND_RANDOM, serial + 1, sizeof serial - 1));
    note(&draft,
         gnutls_x509_privkey_generate(draft.key, GNUTLS_PK_ECDSA, GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_SECP256R1), 0));
    note(&draft, gnutls_x509_crt_set_version(certificate, 3));
    note(&draft, gnutls_x509_crt_set_serial(certificate, serial, sizeof serial));
    note(&draft, gnutls_x509_crt_set_key(certificate, draft.key));
    note(&draft, gnutls_x509_crt_get_key_id(certificate, 0, key_id, &(size_t){sizeof key_id}));
    note(&draft, gnutls_x509_crt_set_subject_key_id(certificate, key_id, sizeof key_id));
    note(&draft, gnutls_x509_crt_set_dn_by_oid(certificate, GNUTLS_OID_X520_COMMON_NAME, 0, name,
                                               (unsigned)strnlen(name, LONGEST_COMMON_NAME)));
    note(&draft, gnutls_x509_crt_set_activation_time(certificate, time(NULL) - DAY));
    note(&draft, gnutls_x509_crt_set_expiration_time(certificate, time(NULL) + days * DAY));
    return draft;
}

static const char *take_text(gnutls_datum_t datum, struct pool *pool)
{
    const char *text = pool_format(pool, "%.*s", (int)datum.size, datum.size ? (const char *)datum.data : "");
    gnutls_free(datum.data);
    return text;
}

/* Signs the draft, and frees it. */
static hy_status draft_finish(struct draft *draft, const struct draft *issuer, struct pool *pool,
                              struct identity *result)
{
    gnutls_datum_t certificate = {0}, key = {0};
    note(draft, gnutls_x509_crt_sign2(draft->certificate, issuer->certificate, issuer->key, GNUTLS_DIG_SHA256, 0));
    note(draft, gnutls_x509_crt_export2(draft->certificate, GNUTLS_X509_FMT_PEM, &certificate));
    note(draft, gnutls_x509_privkey_export2_pkcs8(draft->key, GNUTLS_X509_FMT_PEM, NULL, GNUTLS_PKCS_PLAIN, &key));
    struct identity identity = {take_text(certificate, pool), take_text(key, pool)};
    draft_free(draft);
    if (draft->error)
        return fail(HY_RTI_INTERNAL_ERROR, "cannot make a certificate: %s", gnutls_strerror(draft->error));
    *result = identity;
    return HY_OK;
}

/* The number tells the authorities of different deployments apart. */
hy_status authority_create(struct pool *pool, struct identity *result)
{
    uint32_t number = 0;
    int outcome = gnutls_rnd(GNUTLS_RND_NONCE, &number, sizeof number);
    struct draft draft = draft_begin(pool_format(pool, "Halyard CA %08" PRIx32, number), AUTHORITY_DAYS);
    note(&draft, outcome);
    note(&draft, gnutls_x509_crt_set_basic_constraints(draft.certificate, true, 0));
    note(&draft, gnutls_x509_crt_set_key_usage(draft.certificate, GNUTLS_KEY_KEY_CERT_SIGN | GNUTLS_KEY_CRL_SIGN));
    return draft_finish(&draft, &draft, pool, result);
}

static hy_status load_text(const char *path, struct pool *pool, const char **result)
{
    gnutls_datum_t content;
    if (gnutls_load_file(path, &content))
        return fail(HY_RTI_INTERNAL_ERROR, "cannot read %s: %s", path, strerror(errno));
    *result = take_text(content, pool);
    return HY_OK;
}

hy_status authority_load(const char *certificate_path, const char *key_path, struct pool *pool, struct identity *result)
{
    struct identity authority;
    hy_status status = load_text(certificate_path, pool, &authority.certificate);
    if (!status && !(status = load_text(key_path, pool, &authority.key)))
        *result = authority;
    return status;
}

/* Returns the address's size, or 0 if it is none. */
static unsigned read_address(const char *host, struct in6_addr *address)
{
    if (inet_pton(AF_INET, host, address) == 1)
        return sizeof(struct in_addr);
    return inet_pton(AF_INET6, host, address) == 1 ? sizeof *address : 0;
}

/* The last label has more than digits, so that a mistyped address is not taken for a name. */
bool host_is_valid(const char *host)
{
    regex_t name;
    if (regcomp(&name, "^(\\*\\.)?([A-Za-z0-9_-]{1,63}\\.)*[0-9]*[A-Za-z_-][A-Za-z0-9_-]*$", REG_EXTENDED | REG_NOSUB))
        abort(); /* out of memory */
    bool is_name = strlen(host) <= LONGEST_HOST && !regexec(&name, host, 0, NULL, 0);
    regfree(&name);
    return is_name || read_address(host, &(struct in6_addr){0});
}

static void add_host(struct draft *draft, const char *host)
{
    struct in6_addr address;
    unsigned size = read_address(host, &address);
    note(draft, gnutls_x509_crt_set_subject_alt_name(
                    draft->certificate, size ? GNUTLS_SAN_IPADDRESS : GNUTLS_SAN_DNSNAME,
                    size ? (const void *)&address : host, size ? size : (unsigned)strlen(host), GNUTLS_FSAN_APPEND));
}

static gnutls_datum_t datum_of(const char *text)
{
    return (gnutls_datum_t){(unsigned char *)text, (unsigned)strlen(text)};
}

static hy_status open_authority(struct identity authority, struct draft *issuer)
{
    gnutls_datum_t certificate = datum_of(authority.certificate), key = datum_of(authority.key);
    uint8_t certified[KEY_ID_SIZE] = {0}, held[KEY_ID_SIZE] = {0};
    note(issuer, gnutls_x509_crt_import(issuer->certificate, &certificate, GNUTLS_X509_FMT_PEM));
    note(issuer, gnutls_x509_privkey_import2(issuer->key, &key, GNUTLS_X509_FMT_PEM, NULL, 0));
    if (issuer->error)
        return fail(HY_RTI_INTERNAL_ERROR, "cannot use the authority's certificate and key: %s",
                    gnutls_strerror(issuer->error));
    if (gnutls_x509_crt_get_key_id(issuer->certificate, 0, certified, &(size_t){sizeof certified}) ||
        gnutls_x509_privkey_get_key_id(issuer->key, 0, held, &(size_t){sizeof held}) ||
        memcmp(certified, held, sizeof held) != 0)
        return fail(HY_RTI_INTERNAL_ERROR, "the authority's key does not belong to its certificate");
    return HY_OK;
}

static hy_status issue(const struct draft *issuer, const char *name, struct text_list hosts, struct pool *pool,
                       struct identity *result)
{
    struct draft draft = draft_begin(name, CERTIFICATE_DAYS);
    uint8_t issuer_id[2 * KEY_ID_SIZE];
    size_t size = sizeof issuer_id;
    if (!gnutls_x509_crt_get_subject_key_id(issuer->certificate, issuer_id, &size, NULL))
        note(&draft, gnutls_x509_crt_set_authority_key_id(draft.certificate, issuer_id, size));
    note(&draft, gnutls_x509_crt_set_basic_constraints(draft.certificate, false, -1));
    note(&draft, gnutls_x509_crt_set_key_usage(draft.certificate, GNUTLS_KEY_DIGITAL_SIGNATURE));
    note(&draft, gnutls_x509_crt_set_key_purpose_oid(draft.certificate, GNUTLS_KP_TLS_WWW_CLIENT, false));
    if (hosts.count)
        note(&draft, gnutls_x509_crt_set_key_purpose_oid(draft.certificate, GNUTLS_KP_TLS_WWW_SERVER, false));
    LIST_EACH (const char *, host, hosts)
        add_host(&draft, *host);
    return draft_finish(&draft, issuer, pool, result);
}

hy_status authority_issue(struct identity authority, const char *name, struct text_list hosts, struct pool *pool,
                          struct identity *result)
{
    struct draft issuer = draft_new();
    hy_status status = open_authority(authority, &issuer);
    if (!status)
        status = issue(&issuer, name, hosts, pool, result);
    draft_free(&issuer);
    return status;
}
