/* An HLA 1.3 .fed file as a plain tree with line numbers. Each list is a keyword, words and lists, in parentheses. */
#pragma once

#include "hla/fom/module.h"

/* A list or a word. */
struct fed_node {
    const char *text; /* of a list, its keyword */
    unsigned line;
    struct fed_node *words, *lists, *next;
};

// NOLINTBEGIN(bugprone-macro-parentheses)
#define FED_LISTS_EACH(name, parent) for (const struct fed_node *name = (parent)->lists; name; name = name->next)
// NOLINTEND(bugprone-macro-parentheses)

/* Parses UTF-8 into the (FED list that it must be, in `pool`. `module` is for messages. */
hy_status fom_fed_parse(const struct fom_module *module, const char *text, struct pool *pool, struct fed_node **result);

/* Keywords match in any case. */
bool fom_fed_is(const struct fed_node *list, const char *keyword);
