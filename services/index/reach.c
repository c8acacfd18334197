#include "services/index/reach.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/url.h"

/* From where an address means the same thing. */
enum scope { SCOPE_MACHINE, SCOPE_NETWORK, SCOPE_WORLD };

static const struct block {
    int family;
    uint8_t start[16];
    unsigned bits;
    enum scope scope;
} blocks[] = {
    {AF_INET, {127}, 8, SCOPE_MACHINE},          {AF_INET, {10}, 8, SCOPE_NETWORK},
    {AF_INET, {172, 16}, 12, SCOPE_NETWORK},     {AF_INET, {192, 168}, 16, SCOPE_NETWORK},
    {AF_INET, {100, 64}, 10, SCOPE_NETWORK},     {AF_INET, {169, 254}, 16, SCOPE_NETWORK},
    {AF_INET6, {[15] = 1}, 128, SCOPE_MACHINE},  {AF_INET6, {0xfc}, 7, SCOPE_NETWORK},
    {AF_INET6, {0xfe, 0x80}, 10, SCOPE_NETWORK},
};

static bool holds(const struct block *block, const char *host)
{
    uint8_t address[16];
    if (inet_pton(block->family, host, address) != 1)
        return false;
    for (unsigned bit = 0; bit < block->bits; bit++)
        if ((address[bit / 8] ^ block->start[bit / 8]) & (0x80U >> bit % 8))
            return false;
    return true;
}

static enum scope scope_of(const char *host)
{
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        if (holds(&blocks[i], host))
            return blocks[i].scope;
    return strcasecmp(host, "localhost") ? SCOPE_WORLD : SCOPE_MACHINE;
}

enum reach reach_of(const struct service_entry *entry, const char *index_url, const char *site)
{
    if (site && *site && !strcmp(entry->site, site))
        return REACH_SAME_SITE;
    struct host_name named = url_host(entry->url), index_named = url_host(index_url);
    const char *host = named.text, *index_host = index_named.text;
    if (!strcasecmp(host, index_host))
        return REACH_OPEN;
    if (scope_of(host) < scope_of(index_host))
        return REACH_PRIVATE;
    return *entry->site ? REACH_OTHER_SITE : REACH_OPEN;
}
