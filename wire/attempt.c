/* Federates and services both read these sentences, so the advice names the setting and the flag. libcurl may be built
 * on GnuTLS or on OpenSSL, and some causes show only in the codes and words of that library. */
#include "wire/attempt.h"

#include "base/status.h"
#include "wire/proxy.h"
#include "wire/refusal.h"

#define blame(attempt, cause, ...) ((attempt)->obstacle = (cause), fail(HY_CONNECTION_FAILED, __VA_ARGS__))

#define ADVICE_ON_CLIENT_CERTIFICATE "give one that it trusts with tls.cert= and tls.key=, or --tls-cert and --tls-key"

enum {
    HTTP_REDIRECTION = 300,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_PROXY_AUTHENTICATION = 407,
    HTTP_SERVER_ERROR = 500,
    HTTP_BAD_GATEWAY = 502,
    HTTP_UNAVAILABLE = 503,
    HTTP_GATEWAY_TIMEOUT = 504,
};

/* Of CURLINFO_SSL_VERIFYRESULT: GnuTLS gives bits, and OpenSSL small numbers. */
enum {
    GNUTLS_NO_SIGNER = 1 << 6,
    GNUTLS_OUT_OF_DATE = 1 << 9 | 1 << 10,
    OPENSSL_NOT_JUDGED = 1,
    OPENSSL_NOT_YET_VALID = 9,
    OPENSSL_EXPIRED = 10,
};

enum { LONGEST_SENTENCE = 400 };

hy_status attempt_start(struct attempt *attempt, const char *url, const struct route *route, CURL **result)
{
    *attempt = (struct attempt){url, route};
    hy_status status = http_transfer_new(url, route, result);
    if (!status)
        curl_easy_setopt(*result, CURLOPT_ERRORBUFFER, attempt->details);
    return status;
}

static bool starts_with(const char *text, const char *start)
{
    return text && curl_strnequal(text, start, strlen(start));
}

static long number_of(CURL *transfer, CURLINFO what)
{
    long number = 0;
    curl_easy_getinfo(transfer, what, &number);
    return number;
}

static bool is_gateway_failure(long outcome)
{
    return outcome == HTTP_SERVER_ERROR || (outcome >= HTTP_BAD_GATEWAY && outcome <= HTTP_GATEWAY_TIMEOUT);
}

/* ---- Proxies */

/* Some proxies answer wrong credentials with 401. */
static hy_status check_proxy_answer(struct attempt *attempt, const char *proxy, long outcome)
{
    const char *address = proxy_address(proxy);
    bool is_about_credentials = outcome == HTTP_PROXY_AUTHENTICATION || outcome == HTTP_UNAUTHORIZED;
    if (is_about_credentials && strchr(proxy, '@'))
        return blame(attempt, OBSTACLE_PROXY_CREDENTIALS,
                     "the proxy at %s refuses the user name or the password (HTTP %ld); check them in its URL", address,
                     outcome);
    if (is_about_credentials)
        return blame(attempt, OBSTACLE_PROXY_CREDENTIALS,
                     "the proxy at %s wants a user name and a password; give it as http://USER:PASSWORD@%s", address,
                     address);
    if (outcome == HTTP_FORBIDDEN)
        return blame(
            attempt, OBSTACLE_PROXY_DESTINATION,
            "the proxy at %s does not let us through to %s (HTTP 403); ask its operator to allow that host and port",
            address, attempt->url);
    return HY_OK;
}

/* Plain HTTP needs no tunnel on the soap wire. */
static hy_status fail_tunnel(struct attempt *attempt, const char *proxy, long outcome)
{
    if (is_gateway_failure(outcome))
        return blame(attempt, OBSTACLE_GATEWAY,
                     "the proxy at %s cannot reach %s (HTTP %ld); check the address, and that the service is running",
                     proxy_address(proxy), attempt->url, outcome);
    bool is_needed = starts_with(attempt->url, "https:");
    if ((is_needed || outcome != HTTP_FORBIDDEN) && check_proxy_answer(attempt, proxy, outcome))
        return HY_CONNECTION_FAILED;
    return blame(attempt, is_needed ? OBSTACLE_PROXY_DESTINATION : OBSTACLE_WIRE,
                 "the proxy at %s refused a tunnel to %s with HTTP %ld", proxy_address(proxy), attempt->url, outcome);
}

static bool has_not_connected(CURL *transfer, CURLcode code)
{
    curl_off_t connected_after = 0;
    curl_easy_getinfo(transfer, CURLINFO_CONNECT_TIME_T, &connected_after);
    return code == CURLE_COULDNT_RESOLVE_PROXY || code == CURLE_COULDNT_CONNECT ||
           (code == CURLE_OPERATION_TIMEDOUT && !connected_after);
}

/* ---- TLS */

static hy_status fail_certificate(struct attempt *attempt, long verdict)
{
    const char *ca = attempt->route->ca;
    if (!verdict || verdict == OPENSSL_NOT_JUDGED)
        return blame(
            attempt, OBSTACLE_WRONG_HOST,
            "the certificate of %s is for another host name; use a name that it lists, or have one made for this name",
            attempt->url);
    if (verdict == OPENSSL_NOT_YET_VALID || verdict == OPENSSL_EXPIRED ||
        (verdict & GNUTLS_OUT_OF_DATE && !(verdict & GNUTLS_NO_SIGNER)))
        return blame(
            attempt, OBSTACLE_EXPIRED,
            "the certificate of %s has expired, or is not valid yet; check this machine's clock, or have it renewed",
            attempt->url);
    return blame(
        attempt, OBSTACLE_UNTRUSTED,
        "the certificate of %s is not trusted: no authority in %s has signed it; name the file of the one that "
        "has with ca= or --ca",
        attempt->url, ca ? ca : "the system's list");
}

static bool details_have(const struct attempt *attempt, const char *gnutls_words, const char *openssl_words)
{
    return strstr(attempt->details, gnutls_words) || strstr(attempt->details, openssl_words);
}

static hy_status fail_handshake(struct attempt *attempt)
{
    if (details_have(attempt, "unexpected TLS packet", "wrong version number"))
        return blame(attempt, OBSTACLE_SCHEME,
                     "%s does not speak TLS; use http:// for that port, or start the service with --tls-cert",
                     attempt->url);
    return blame(attempt, OBSTACLE_HANDSHAKE, "the TLS handshake with %s failed: %s", attempt->url, attempt->details);
}

hy_status attempt_fail(struct attempt *attempt, CURL *transfer, CURLcode code)
{
    const struct route *route = attempt->route;
    const char *proxy = proxy_for(attempt->url, route);
    long tunnel_outcome = number_of(transfer, CURLINFO_HTTP_CONNECTCODE);
    if (proxy && tunnel_outcome >= HTTP_REDIRECTION)
        return fail_tunnel(attempt, proxy, tunnel_outcome);
    if (proxy && has_not_connected(transfer, code))
        return blame(attempt, OBSTACLE_PROXY_UNREACHABLE, "cannot reach the proxy at %s: %s; check %s",
                     proxy_address(proxy), http_transfer_cause(transfer, code),
                     route->proxy ? "proxy= or --proxy" : "the variables http_proxy, https_proxy and no_proxy");
    if (code == CURLE_COULDNT_RESOLVE_HOST)
        return blame(attempt, OBSTACLE_NAME,
                     "cannot reach %s: the host's name is not known here; check it, or name this site's proxy",
                     attempt->url);
    if (code == CURLE_PEER_FAILED_VERIFICATION)
        return fail_certificate(attempt, number_of(transfer, CURLINFO_SSL_VERIFYRESULT));
    if (code == CURLE_SSL_CACERT_BADFILE)
        return blame(attempt, OBSTACLE_OWN_FILES, "cannot use the file of authorities: %s", attempt->details);
    if (route->key && (code == CURLE_SSL_CERTPROBLEM || details_have(attempt, "error reading X.509", "private key")))
        return blame(attempt, OBSTACLE_OWN_FILES,
                     "cannot use %s with the key in %s: one is damaged, or they are not a pair", route->certificate,
                     route->key);
    if (details_have(attempt, "Certificate is required", "certificate required"))
        return blame(attempt, OBSTACLE_CLIENT_CERTIFICATE,
                     "%s needs a client certificate; " ADVICE_ON_CLIENT_CERTIFICATE, attempt->url);
    if (code == CURLE_SSL_CONNECT_ERROR)
        return fail_handshake(attempt);
    return blame(attempt, OBSTACLE_NETWORK, "cannot reach %s: %s", attempt->url, http_transfer_cause(transfer, code));
}

/* ---- Answers */

static bool body_has(hy_bytes body, const char *words)
{
    return body.size && memmem(body.data, body.size, words, strlen(words));
}

static int first_line_size(hy_bytes body)
{
    int size = 0;
    while ((size_t)size < body.size && size < LONGEST_SENTENCE && ((const char *)body.data)[size] != '\n')
        size++;
    return size;
}

static hy_status fail_plain_http(struct attempt *attempt)
{
    return blame(attempt, OBSTACLE_SCHEME, "%s speaks only TLS; use https:// for that port", attempt->url);
}

static hy_status fail_refused(struct attempt *attempt, struct answer_head head, hy_bytes body)
{
    if (starts_with(head.refusal, REFUSAL_OF_SCHEME))
        return fail_plain_http(attempt);
    const char *sentence = body.size ? body.data : "";
    int size = first_line_size(body);
    if (starts_with(head.refusal, REFUSAL_OF_LOAD))
        return blame(attempt, OBSTACLE_NOT_READY, "%s answered with HTTP 503: %.*s", attempt->url, size, sentence);
    if (starts_with(head.refusal, REFUSAL_OF_CERTIFICATE))
        return blame(attempt, OBSTACLE_CLIENT_CERTIFICATE, "%s says \"%.*s\"; " ADVICE_ON_CLIENT_CERTIFICATE,
                     attempt->url, size, sentence);
    const char *advice = attempt->route->token               ? "; ask its operator for the right token"
                         : head.outcome == HTTP_UNAUTHORIZED ? "; give one with token=, token.file= or --token-file"
                                                             : "";
    return blame(attempt, OBSTACLE_TOKEN, "%s refuses access with HTTP %ld, \"%.*s\"%s", attempt->url, head.outcome,
                 size, sentence, advice);
}

/* Where TLS ends at nginx, its own pages tell of these two. */
static hy_status check_bad_request(struct attempt *attempt, hy_bytes body)
{
    if (body_has(body, "plain HTTP request was sent to HTTPS port"))
        return fail_plain_http(attempt);
    if (body_has(body, "SSL certificate"))
        return blame(attempt, OBSTACLE_CLIENT_CERTIFICATE,
                     "%s needs a client certificate; " ADVICE_ON_CLIENT_CERTIFICATE, attempt->url);
    return HY_OK;
}

hy_status attempt_check_answer(struct attempt *attempt, struct answer_head head, hy_bytes body)
{
    attempt->obstacle = OBSTACLE_NETWORK;
    if (head.refusal)
        return fail_refused(attempt, head, body);
    const char *proxy = head.is_tunnelled ? NULL : proxy_for(attempt->url, attempt->route);
    if (proxy && check_proxy_answer(attempt, proxy, head.outcome))
        return HY_CONNECTION_FAILED;
    if (head.outcome == HTTP_UNAUTHORIZED)
        return blame(attempt, OBSTACLE_TOKEN, "something in front of %s refuses access with HTTP 401; ask its operator",
                     attempt->url);
    bool is_ours = (head.outcome == HTTP_SERVER_ERROR || head.outcome == HTTP_UNAVAILABLE) && head.content_type &&
                   !starts_with(head.content_type, "text/html");
    if (is_gateway_failure(head.outcome) && !is_ours)
        return blame(
            attempt, OBSTACLE_GATEWAY,
            "a proxy on the way cannot reach %s (HTTP %ld); check the address, and that the service is running",
            attempt->url, head.outcome);
    if (head.outcome == HTTP_UNAVAILABLE && starts_with(head.content_type, "text/plain"))
        return blame(attempt, OBSTACLE_NOT_READY, "%s answered with HTTP 503: %.*s", attempt->url,
                     first_line_size(body), body.size ? (const char *)body.data : "");
    return head.outcome == HTTP_BAD_REQUEST ? check_bad_request(attempt, body) : HY_OK;
}

/* A proxy that refuses a request may not read its body, and so resets the connection after its answer. */
hy_status attempt_check(struct attempt *attempt, CURL *transfer, CURLcode code, hy_bytes body)
{
    struct answer_head head = {number_of(transfer, CURLINFO_RESPONSE_CODE),
                               .is_tunnelled = starts_with(attempt->url, "https:")};
    if (head.outcome >= HTTP_BAD_REQUEST) {
        struct curl_header *refusal;
        if (!curl_easy_header(transfer, REFUSAL_HEADER, 0, CURLH_HEADER, -1, &refusal))
            head.refusal = refusal->value;
        curl_easy_getinfo(transfer, CURLINFO_CONTENT_TYPE, &head.content_type);
        if (attempt_check_answer(attempt, head, body))
            return HY_CONNECTION_FAILED;
    }
    return code ? attempt_fail(attempt, transfer, code) : HY_OK;
}
