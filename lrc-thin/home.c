#include "lrc-thin/home.h"

#include <stdlib.h>

#include "hla/time.h"
#include "lrc-thin/locate.h"
#include "lrc-thin/rti.h"

/* An index that does not answer must not keep the helper from dialling for long. */
#define SHORTEST_INQUIRY (500 * MILLISECOND)
#define LONGEST_INQUIRY (2 * SECOND)
#define INQUIRY_PAUSE (100 * MILLISECOND)

enum { TICKET_LENGTH = 32 };

/* A federate that is pinned to a Local Service may not know the index. Without memory there is no home. */
void home_learn(hy_rti *rti, const struct mirror_service *service)
{
    struct settings *settings = &rti->settings;
    struct home *home = &rti->home;
    rti->largest_call = service->largest_call;
    if (!service->home)
        return;
    home->index =
        settings->index || !settings->local ? locate_index(settings) : locate_index_at(service->index, &settings->pool);
    if (!rti->dialer.has_moved)
        home->url = pool_text(&settings->pool, service->url);
    home->number = home->index && home->url ? service->home : 0;
}

/* One from the environment or a file is meant for federates that connect, and would lead an attaching one astray. */
static bool names_a_local_service(const char *designator)
{
    struct settings given = {0};
    bool does = !settings_read(&given, designator, NULL) && given.local;
    settings_free(&given);
    return does;
}

/* TICKET-HOME@URL, with any space around it that a file or a terminal has added. */
hy_status home_read_token(hy_rti *rti, const char *token, const char *designator)
{
    static const char space[] = " \t\r\n";
    struct settings *settings = &rti->settings;
    char *ticket = pool_text(&settings->pool, token + strspn(token, space)), *url = NULL;
    if (!ticket)
        return fail_out_of_memory();
    ticket[strcspn(ticket, space)] = 0;
    uint64_t home = 0;
    if (strspn(ticket, "0123456789abcdef") == TICKET_LENGTH && ticket[TICKET_LENGTH] == '-')
        home = strtoull(ticket + TICKET_LENGTH + 1, &url, 10);
    if (!url || strncmp(url, "@http", strlen("@http")) != 0)
        return fail(HY_CONNECTION_FAILED, "that is not a token from hy_detach");
    ticket[TICKET_LENGTH] = 0;
    rti->channel.ticket = ticket;
    rti->home = (struct home){home, ++url, locate_index(settings)};
    if (!names_a_local_service(designator))
        settings->local = url;
    return rti->home.index ? HY_OK : fail_out_of_memory();
}

/* The address that we dial may be a proxy's or a private one, so it stays unless the index names a new one. */
void home_inquire(hy_rti *rti, uint64_t now)
{
    struct home *home = &rti->home;
    if (!home->number || now < home->next_inquiry)
        return;
    struct pool pool = {0};
    struct text_list urls;
    enum obstacle obstacle;
    struct home asked = *home;
    uint64_t deadline = now + time_min(time_max(now - rti->heard_at, SHORTEST_INQUIRY), LONGEST_INQUIRY);
    platform_monitor_unlock(rti->monitor);
    hy_status status = platform_find_local(asked.index, (struct wanted_local){.home = asked.number}, &rti->dialer.route,
                                           deadline, &pool, &urls, &obstacle);
    platform_monitor_lock(rti->monitor);
    home->next_inquiry = platform_now() + time_max(INQUIRY_PAUSE, platform_now() - now);
    const char *url =
        status || !strcmp(urls.items[0], home->url) ? NULL : pool_text(&rti->settings.pool, urls.items[0]);
    if (url) {
        home->url = url;
        dialer_redirect(&rti->dialer, &home->url);
        rti_hang_up(rti);
    }
    pool_free(&pool);
}
