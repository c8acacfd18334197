/* halyard token. */
#include <errno.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/status.h"
#include "cli/commands.h"
#include "cli/secrets.h"
#include "cli/words.h"

static const char help[] =
    "Usage: halyard token create --secrets DIR --kind KIND [--federation NAME]... [--right manage] NAME\n"
    "       halyard token list --secrets DIR\n"
    "       halyard token revoke --secrets DIR NAME\n\n"
    "Manages the index's table of tokens. Running services notice a change by themselves.\n"
    "create prints the new token. The table keeps only its hash, so it cannot be shown again.\n"
    "list prints each token's name, kind and federations, with tabs between.\n\n"
    "Flags:\n"
    "  --secrets DIR      the directory that halyard init made\n"
    "  --tokens FILE      the table itself, in place of --secrets\n"
    "  --kind KIND        " TOKEN_KINDS "\n"
    "  --federation NAME  limit a federate's token to this federation; may be repeated\n"
    "  --right manage     let a federate's token act for other federates, through the MOM\n";

struct order {
    const char *secrets, *table, *kind, *right;
    struct grant grant;
    hy_status (*carry_out)(const struct order *order);
};

/* The token is printed first, so that the table never has one that nobody got. */
static hy_status create(const struct order *order)
{
    struct table_change change;
    const char *token;
    hy_status status = table_change_begin(order->table, &change);
    if (status)
        return status;
    status = tokens_create(&change.tokens, order->grant, &token);
    if (!status && (puts(token) < 0 || fflush(stdout)))
        status = fail(HY_RTI_INTERNAL_ERROR, "cannot print the token: %s", strerror(errno));
    if (!status && (status = table_change_commit(&change)))
        status_explain("the token is void: %s", status_text());
    table_change_end(&change);
    return status;
}

static hy_status revoke_one(const struct order *order)
{
    struct table_change change;
    hy_status status = table_change_begin(order->table, &change);
    if (status)
        return status;
    if (!(status = tokens_revoke(&change.tokens, order->grant.name)))
        status = table_change_commit(&change);
    table_change_end(&change);
    return status;
}

static hy_status list(const struct order *order)
{
    struct tokens tokens;
    hy_status status = table_read(order->table, &tokens);
    if (status)
        return status;
    MAP_EACH (struct grant, grant, &tokens.grants) {
        printf("%s\t%s%s", grant->name, token_kind_name(grant->kind), grant->manages ? "+manage" : "");
        LIST_EACH (const char *, federation, grant->federations)
            printf("\t%s", *federation);
        putchar('\n');
    }
    tokens_free(&tokens);
    return HY_OK;
}

static hy_status understand(struct order *order, struct words *words)
{
    const char *verb = words->plain.count ? words->plain.items[0] : "";
    order->carry_out = !strcmp(verb, "create")   ? create
                       : !strcmp(verb, "list")   ? list
                       : !strcmp(verb, "revoke") ? revoke_one
                                                 : NULL;
    if (!order->carry_out)
        return fail(HY_RTI_INTERNAL_ERROR, "say what to do: create, list or revoke");
    bool takes_name = order->carry_out != list;
    if (words->plain.count != 1U + takes_name)
        return fail(HY_RTI_INTERNAL_ERROR, "%s takes %s name", verb, takes_name ? "one" : "no");
    if (!order->secrets == !order->table)
        return fail(HY_RTI_INTERNAL_ERROR, "give either --secrets DIR or --tokens FILE");
    if (order->carry_out != create && (order->kind || order->right || order->grant.federations.count))
        return fail(HY_RTI_INTERNAL_ERROR, "only create takes --kind, --federation and --right");
    if (order->carry_out == create && !(order->kind && token_kind_named(order->kind, &order->grant.kind)))
        return fail(HY_RTI_INTERNAL_ERROR, "--kind must be " TOKEN_KINDS);
    if (order->right && strcmp(order->right, "manage") != 0)
        return fail(HY_RTI_INTERNAL_ERROR, "--right must be manage");
    order->grant.manages = order->right;
    if (order->secrets)
        order->table = pool_format(&words->pool, "%s/" SECRET_TABLE, order->secrets);
    order->grant.name = takes_name ? words->plain.items[1] : NULL;
    return HY_OK;
}

int command_token(int count, char **arguments)
{
    memory_abort_on_exhaustion();
    struct order order = {0};
    struct words words = {0};
    const struct word_flag flags[] = {{"--secrets", &order.secrets},
                                      {"--tokens", &order.table},
                                      {"--kind", &order.kind},
                                      {"--right", &order.right},
                                      {"--federation", .values = &order.grant.federations},
                                      {0}};
    int exit_status = EXIT_SUCCESS;
    hy_status status = words_read(&words, flags, count, arguments);
    if (words.wants_help)
        fputs(help, stdout);
    else if (status || understand(&order, &words))
        exit_status = command_misused("token");
    else if (order.carry_out(&order))
        exit_status = command_failed("token");
    pool_free(&words.pool);
    return exit_status;
}
