/* An XML document as a plain tree with line numbers. Nothing is fetched, expanded or printed. */
#pragma once

#include "hla/fom/module.h"

/* An element or an attribute. */
struct xml_node {
    const char *name; /* without a prefix */
    const char *text; /* trimmed, with each run of blanks as one space; empty for an element with children */
    unsigned line;
    struct xml_node *children, *attributes, *next;
};

struct xml_document {
    struct xml_node *root;
    const char *namespace_name; /* the root's, or empty */
    struct pool pool;
};

// NOLINTBEGIN(bugprone-macro-parentheses)
#define XML_CHILDREN_EACH(name, parent) for (const struct xml_node *name = (parent)->children; name; name = name->next)
// NOLINTEND(bugprone-macro-parentheses)

/* Parses UTF-8 that has no XML declaration. Extensions, whose prefix is for another namespace than the root's, are left
 * out. `module` is for messages. The caller frees the result's pool. */
hy_status fom_xml_parse(const struct fom_module *module, hy_bytes text, struct xml_document *result);

/* Names match in any case. */
bool fom_xml_is(const struct xml_node *node, const char *name);
/* The first of `nodes` and its later siblings that has the name, or NULL. */
const struct xml_node *fom_xml_find(const struct xml_node *nodes, const char *name);
