#include "hla/outlook.h"

struct traffic report_traffic(const struct node_report *report, uint64_t peer)
{
    LIST_EACH (struct traffic, traffic, report->traffic)
        if (traffic->node == peer)
            return *traffic;
    return (struct traffic){peer, .least_stamp = TIME_NEVER};
}

static bool least_under_way(const struct node_report *const *reports, size_t count, const struct node_report *receiver,
                            time_bound *result)
{
    time_bound least = TIME_NEVER;
    for (size_t i = 0; i < count; i++) {
        struct traffic sent = report_traffic(reports[i], receiver->node);
        uint64_t received = sent.sent ? report_traffic(receiver, reports[i]->node).received : 0;
        if (received < sent.covered)
            return false;
        if (received < sent.sent)
            least = time_min(least, sent.least_stamp);
    }
    *result = least;
    return true;
}

bool reports_join(hy_time_type type, const struct node_report *const *reports, size_t count, uint64_t node,
                  struct outlook *result)
{
    struct outlook all = OUTLOOK_OF_NOBODY;
    for (size_t i = 0; i < count; i++) {
        struct outlook outlook = reports[i]->outlook;
        time_bound least = TIME_NEVER;
        if (reports[i]->node == node)
            continue;
        if (outlook.has_reaction && !least_under_way(reports, count, reports[i], &least))
            return false;
        outlook.floor = outlook_bound(type, outlook, least);
        all = outlook_join(all, outlook);
    }
    *result = all;
    return true;
}
