/* A node's own report, and the reports that it keeps of others. */
#pragma once

#include "services/local/time/algorithm.h"

/* Whether the last report leaves out something that may hold a grant back. What we have sent since does not: the last
 * outlook bounds it. Nor does the end of a reaction, since the last outlook still holds. */
bool reported_is_stale(const struct reported *reported, const struct node *node, struct outlook own);
/* Makes the node's report in the service's pool, and notes it in `reported` unless that is NULL. */
struct node_report report_make(struct node *node, struct outlook own, struct reported *reported);

/* One report for each node. A zeroed struct is empty. */
struct report_set {
    struct map by_node;
};

void report_set_put(struct report_set *set, const struct node_report *report);
/* Whether it has one from every other node that has regulators. */
bool report_set_is_complete(const struct report_set *set, const struct node *node);
/* The outlook of the others, from a complete set and what we have sent until now; false as for reports_join. */
bool report_set_join(const struct report_set *set, struct node *node, struct outlook *others);
/* Notes which of our messages the reports show as received. */
void report_set_cover(const struct report_set *set, struct node *node);
struct node_report_list report_set_list(const struct report_set *set, struct pool *pool);
void report_set_load(struct report_set *set, struct node_report_list reports);
void report_set_free(struct report_set *set);
