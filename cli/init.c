/* halyard init. */
#include <stdio.h>

#include "base/memory.h"
#include "base/status.h"
#include "cli/certificates.h"
#include "cli/commands.h"
#include "cli/secrets.h"
#include "cli/words.h"

static const char help[] =
    "Usage: halyard init DIR --host NAME...\n"
    "       halyard init DIR --from FIRST --host NAME...\n"
    "       halyard init DIR --from FIRST --client NAME\n\n"
    "Makes a deployment's secrets in DIR: a certificate authority, a certificate, and the first tokens.\n"
    "It never replaces a file.\n\n"
    "Flags:\n"
    "  --host NAME...  the names and IP addresses by which others reach the machine; loopback is always included\n"
    "  --from FIRST    make a certificate and a service token for a further machine of the deployment in FIRST\n"
    "  --client NAME   with --from, make only a client certificate, for a federate\n";

struct order {
    const char *directory, *first, *client;
    struct text_list hosts; /* the first is the machine's main name */
    const char *token_name; /* of a further machine's token, once it is made */
    struct pool *pool;
};

static const char *line_of(const struct order *order, const char *token)
{
    return pool_format(order->pool, "%s\n", token);
}

static const char *in_first(const struct order *order, const char *name)
{
    return pool_format(order->pool, "%s/%s", order->first, name);
}

static void explain_first(const struct order *order)
{
    const char *directory = order->directory, *host = order->hosts.items[0];
    const char *url = pool_format(order->pool, strchr(host, ':') ? "https://[%s]:8516" : "https://%s:8516", host);
    printf("Made the secrets in %s. Its certificate lasts %d days. Keep " SECRET_CA_KEY " on this machine.\n\n",
           directory, CERTIFICATE_DAYS);
    printf("Start the services:\n    halyard up --secrets %s --listen %s:8516 --advertise %s\n\n", directory,
           strchr(host, ':') ? "[::]" : "0.0.0.0", url);
    printf("Make a token for each federate:\n"
           "    halyard token create --secrets %s --kind federate NAME > NAME.token\n"
           "Copy NAME.token and %s/" SECRET_CA " to its machine, and there set:\n"
           "    HALYARD_SETTINGS='index=%s;ca=" SECRET_CA ";token.file=NAME.token'\n\n",
           directory, directory, url);
    printf("For a further machine that runs services:\n    halyard init OTHER --from %s --host NAME\n", directory);
}

static hy_status init_first(const struct order *order)
{
    struct identity authority, own;
    struct tokens tokens = {0};
    const char *service, *operator_token;
    hy_status status = authority_create(order->pool, &authority);
    if (!status && !(status = authority_issue(authority, order->hosts.items[0], order->hosts, order->pool, &own)) &&
        !(status = tokens_create(&tokens, (struct grant){"service", TOKEN_SERVICE}, &service)) &&
        !(status = tokens_create(&tokens, (struct grant){"operator", TOKEN_OPERATOR}, &operator_token))) {
        const struct secret_file files[] = {{SECRET_CA, authority.certificate, .is_public = true},
                                            {SECRET_CA_KEY, authority.key},
                                            {SECRET_CERTIFICATE, own.certificate, .is_public = true},
                                            {SECRET_KEY, own.key},
                                            {SECRET_TABLE, tokens_format(&tokens)},
                                            {SECRET_SERVICE_TOKEN, line_of(order, service)},
                                            {SECRET_OPERATOR_TOKEN, line_of(order, operator_token)}};
        status = secrets_write(order->directory, files, COUNT_OF(files));
    }
    tokens_free(&tokens);
    if (!status)
        explain_first(order);
    return status;
}

/* A machine whose certificate is being renewed still has its old token. */
static const char *free_name(const struct order *order, const struct tokens *tokens)
{
    const char *name = order->hosts.items[0];
    for (unsigned number = 2; tokens_find_named(tokens, name); number++)
        name = pool_format(order->pool, "%s-%u", order->hosts.items[0], number);
    return name;
}

/* Writes the files, of which the last is to hold a new service token. */
static hy_status write_with_token(struct order *order, struct secret_file *files, size_t count)
{
    struct table_change change;
    const char *token;
    hy_status status = table_change_begin(in_first(order, SECRET_TABLE), &change);
    if (status)
        return status;
    order->token_name = free_name(order, &change.tokens);
    if (!(status = tokens_create(&change.tokens, (struct grant){order->token_name, TOKEN_SERVICE}, &token))) {
        files[count - 1].text = line_of(order, token);
        if (!(status = secrets_write(order->directory, files, count)) && (status = table_change_commit(&change)))
            secrets_remove(order->directory, files, count);
    }
    table_change_end(&change);
    return status;
}

static void explain_further(const struct order *order)
{
    if (order->client)
        printf("Made a client certificate in %s. Copy its files to the federate's machine, and add to its settings:\n"
               "    ca=" SECRET_CA ";tls.cert=" SECRET_CERTIFICATE ";tls.key=" SECRET_KEY "\n",
               order->directory);
    else
        printf("Made a certificate, and a service token called '%s', in %s. Copy the directory to that machine,\n"
               "and there start, for example:\n"
               "    halyard serve local --secrets %s --index INDEX_URL --listen 0.0.0.0:8517 --advertise ITS_URL\n",
               order->token_name, order->directory, order->directory);
}

static hy_status init_further(struct order *order)
{
    struct identity authority, own;
    const char *name = order->client ? order->client : order->hosts.items[0];
    hy_status status =
        authority_load(in_first(order, SECRET_CA), in_first(order, SECRET_CA_KEY), order->pool, &authority);
    if (status || (status = authority_issue(authority, name, order->hosts, order->pool, &own)))
        return status;
    struct secret_file files[] = {{SECRET_CA, authority.certificate, .is_public = true},
                                  {SECRET_CERTIFICATE, own.certificate, .is_public = true},
                                  {SECRET_KEY, own.key},
                                  {SECRET_SERVICE_TOKEN}};
    status = order->client ? secrets_write(order->directory, files, COUNT_OF(files) - 1)
                           : write_with_token(order, files, COUNT_OF(files));
    if (!status)
        explain_further(order);
    return status;
}

static void add_loopback(struct order *order)
{
    static const char *const names[] = {"localhost", "127.0.0.1", "::1"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        bool is_there = false;
        LIST_EACH (const char *, host, order->hosts)
            is_there |= !strcmp(*host, names[i]);
        if (!is_there)
            words_append(order->pool, &order->hosts, names[i]);
    }
}

/* The plain words after the directory are more hosts. */
static hy_status understand(struct order *order, struct text_list plain)
{
    if (!plain.count)
        return fail(HY_RTI_INTERNAL_ERROR, "name the directory to make the secrets in");
    if (!order->client == !order->hosts.count)
        return fail(HY_RTI_INTERNAL_ERROR, "give either --host, with the machine's names, or --client");
    if (order->client && (!order->first || plain.count > 1))
        return fail(HY_RTI_INTERNAL_ERROR, "--client takes one name, and needs --from");
    order->directory = plain.items[0];
    for (size_t i = 1; i < plain.count; i++)
        words_append(order->pool, &order->hosts, plain.items[i]);
    LIST_EACH (const char *, host, order->hosts)
        if (!host_is_valid(*host))
            return fail(HY_RTI_INTERNAL_ERROR, "a host must be a name or an IP address, with no port, not '%s'", *host);
    if (!order->client)
        add_loopback(order);
    return HY_OK;
}

int command_init(int count, char **arguments)
{
    memory_abort_on_exhaustion();
    struct words words = {0};
    struct order order = {.pool = &words.pool};
    const struct word_flag flags[] = {
        {"--host", .values = &order.hosts}, {"--from", &order.first}, {"--client", &order.client}, {0}};
    int exit_status = EXIT_SUCCESS;
    hy_status status = words_read(&words, flags, count, arguments);
    if (words.wants_help)
        fputs(help, stdout);
    else if (status || understand(&order, words.plain))
        exit_status = command_misused("init");
    else if (order.first ? init_further(&order) : init_first(&order))
        exit_status = command_failed("init");
    pool_free(&words.pool);
    return exit_status;
}
