/* halyard doctor: the walk from the settings to a session, on the library's own code. */
#include "cli/doctor.h"

#include <stdio.h>

#include "base/memory.h"
#include "cli/commands.h"
#include "cli/words.h"
#include "lrc-thin/locate.h"

enum { DEFAULT_PATIENCE_MS = 10000, LONGEST_PATIENCE_SECONDS = 3600 };

static const char help[] =
    "Usage: halyard doctor [SETTINGS] [--timeout SECONDS]\n\n"
    "Walks the path that a federate with these settings would take, and says what is wrong and how to mend it.\n"
    "HALYARD_SETTINGS fills in what SETTINGS leaves out. Quote settings that have a semicolon.\n\n"
    "Flags:\n"
    "  --timeout SECONDS  how long to wait at each step; the default is 10\n";

static bool read_settings(struct doctor *doctor)
{
    doctor_set_alarm(doctor, "settings", "the files that the settings name were not read",
                     "Check that they are ordinary files, on a disk that answers.");
    hy_status status = locate_settings(&doctor->settings, doctor->designator);
    doctor_hide(doctor, doctor->settings.token);
    if (!status)
        status = locate_route(&doctor->settings, &doctor->route);
    doctor_clear_alarm();
    if (status)
        return doctor_fault(doctor, "settings", "Settings come from the command line, HALYARD_SETTINGS and file=.");
    doctor_hide(doctor, doctor->route.token);

    const struct settings *settings = &doctor->settings;
    const char *variable = getenv("HALYARD_SETTINGS");
    doctor_pass(doctor, "settings", "%s=%s%s%s", settings->local ? "local" : "index",
                settings->local ?: settings->index ?: DEFAULT_INDEX,
                settings->local || settings->index ? "" : ", by default",
                variable && *variable ? "; HALYARD_SETTINGS is set" : "");
    return true;
}

static hy_status find_services(struct doctor *doctor, struct text_list *urls)
{
    struct platform_waiter *waiter;
    hy_status status = platform_waiter_new(false, &waiter);
    if (status)
        return status;
    uint64_t deadline = platform_now() + doctor->patience_ms * MILLISECOND;
    status = locate_service(&doctor->settings, &doctor->route, waiter, deadline, urls);
    platform_waiter_free(waiter);
    return status;
}

static bool ask_index(struct doctor *doctor, const char *index, struct text_list *urls)
{
    if (!doctor_reach(doctor, pool_format(&doctor->pool, "%s/api/local", index)))
        return false;
    if (find_services(doctor, urls))
        return doctor_fault(doctor, "index",
                            "index= must be the index's own address, with any path prefix, and a Local Service must "
                            "have registered there: `halyard serve local --index URL`.");
    doctor_pass(doctor, "index", "sends us to %s", urls->items[0]);
    return true;
}

/* Tries each in turn, as the library does. The way to one in the index's own process has been walked already. */
static bool reach_a_service(struct doctor *doctor, struct text_list urls, const char *index)
{
    const char *beside_index = index ? pool_format(&doctor->pool, "%s/local", index) : "";
    for (size_t i = 0; i < urls.count; i++) {
        const char *url = urls.items[i];
        if (i)
            doctor_note(doctor, "index", "a federate would now try %s", url);
        doctor->has_fallback = i + 1 < urls.count;
        if ((!strcmp(url, beside_index) || doctor_reach(doctor, url)) && doctor_try_wires(doctor, url)) {
            doctor->has_fallback = false;
            return true;
        }
    }
    return false;
}

static bool walk_to_service(struct doctor *doctor)
{
    struct text_list urls = {0};
    if (doctor->settings.local)
        return find_services(doctor, &urls) ? doctor_fault(doctor, "settings", NULL)
                                            : reach_a_service(doctor, urls, NULL);
    const char *index = locate_index(&doctor->settings);
    return ask_index(doctor, index, &urls) && reach_a_service(doctor, urls, index);
}

static void on_listed(void *context, const hy_federation *const *federations, size_t count)
{
    (void)federations;
    *(size_t *)context = count;
}

/* A list of federations shows that the Local Service reaches its own index, without which nobody can join. */
static bool list_federations(struct doctor *doctor, hy_rti *rti, const size_t *count)
{
    const char *remedy = "Its operator should check its --index, --ca and --token-file; its log says what fails.";
    doctor_set_alarm(doctor, "session", "the Local Service did not hear from its index", remedy);
    hy_status status = hy_list_federations(rti);
    while (!status && *count == SIZE_MAX)
        status = hy_evoke(rti, 1, NULL);
    doctor_clear_alarm();
    if (status)
        return doctor_fault(doctor, "session", remedy);
    doctor_pass(doctor, "session", "the library connects, and sees %zu federation%s", *count, *count == 1 ? "" : "s");
    return true;
}

static bool hold_session(struct doctor *doctor)
{
    hy_rti *rti;
    size_t count = SIZE_MAX;
    if (hy_connect(doctor->designator, HY_EVOKED, &(hy_callbacks){.federations_listed = on_listed}, &count, &rti)) {
        const char *remedy = pool_format(&doctor->pool, "Name the way that has just worked: local=%s;wire=%s",
                                         doctor->service, doctor->wire);
        return doctor_fault(doctor, "session", remedy);
    }
    bool passed = list_federations(doctor, rti, &count);
    hy_close(rti);
    return passed;
}

static bool examine(struct doctor *doctor)
{
    if (!read_settings(doctor) || !walk_to_service(doctor) || !hold_session(doctor))
        return false;
    doctor_pass(doctor, "round trip", "%.2f ms on the %s wire", (double)doctor->round_trip / MILLISECOND, doctor->wire);
    return true;
}

static hy_status understand(struct doctor *doctor, const struct words *words, const char *timeout)
{
    if (words->plain.count > 1)
        return fail(HY_RTI_INTERNAL_ERROR, "the settings are one argument, such as 'index=URL;ca=FILE'");
    doctor->designator = words->plain.count ? words->plain.items[0] : NULL;
    if (!timeout)
        return HY_OK;
    char *end;
    double seconds = strtod(timeout, &end);
    if (*end || !(seconds >= 0.1 && seconds <= LONGEST_PATIENCE_SECONDS))
        return fail(HY_RTI_INTERNAL_ERROR, "--timeout takes seconds, from 0.1 to %d", LONGEST_PATIENCE_SECONDS);
    doctor->patience_ms = (uint64_t)(seconds * 1000);
    return HY_OK;
}

int command_doctor(int count, char **arguments)
{
    memory_abort_on_exhaustion();
    struct doctor doctor = {.patience_ms = DEFAULT_PATIENCE_MS};
    struct words words = {0};
    const char *timeout = NULL;
    int exit_status = EXIT_SUCCESS;
    hy_status status = words_read(&words, (struct word_flag[]){{"--timeout", &timeout}, {0}}, count, arguments);
    if (words.wants_help)
        fputs(help, stdout);
    else if (status || understand(&doctor, &words, timeout))
        exit_status = command_misused("doctor");
    else if (!examine(&doctor))
        exit_status = EXIT_FAILURE;
    settings_free(&doctor.settings);
    pool_free(&doctor.pool);
    pool_free(&words.pool);
    return exit_status;
}
