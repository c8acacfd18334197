/* The doctor's lines. People paste them into mail to their IT staff, so every line is cleared of secrets here, whoever
 * wrote its words; and a server cannot use them to forge a line or to steer the terminal. */
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/doctor.h"
#include "cli/words.h"
#include "host/tokens.h"

#define HIDDEN "(hidden)"
#define LINE "%-5s  %-10s  %s\n"

/* A shorter one would turn up in our own words, and show by the gaps that it left. */
enum { SHORTEST_SECRET = 4, LEAST_TOKEN_DIGITS = 8 };

void doctor_hide(struct doctor *doctor, const char *secret)
{
    if (secret && strlen(secret) >= SHORTEST_SECRET)
        words_append(&doctor->pool, &doctor->secrets, pool_text(&doctor->pool, secret));
}

/* Of a user and a password, if a URL's authority starts here. */
static size_t credentials_size(const char *text, const char *at)
{
    if (at - text < 3 || strncmp(at - 3, "://", 3) != 0)
        return 0;
    const char *end = memrchr(at, '@', strcspn(at, "/ "));
    return end ? (size_t)(end - at) : 0;
}

/* A token that was typed where it does not belong is known only by its form. */
static size_t token_size(const char *at)
{
    if (strncmp(at, TOKEN_PREFIX, strlen(TOKEN_PREFIX)) != 0)
        return 0;
    size_t digits = strspn(at + strlen(TOKEN_PREFIX), "0123456789abcdef");
    return digits >= LEAST_TOKEN_DIGITS ? strlen(TOKEN_PREFIX) + digits : 0;
}

static size_t secret_size(const struct doctor *doctor, const char *text, const char *at)
{
    size_t size = credentials_size(text, at) ?: token_size(at);
    for (size_t i = 0; i < doctor->secrets.count; i++) {
        const char *secret = doctor->secrets.items[i];
        if (strlen(secret) > size && !strncmp(at, secret, strlen(secret)))
            size = strlen(secret);
    }
    return size;
}

/* Of a C0 or C1 control character in UTF-8. */
static size_t control_size(const char *text)
{
    const unsigned char *at = (const unsigned char *)text;
    if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0)
        return 2;
    return at[0] < ' ' || at[0] == 0x7f;
}

static const char *shown(struct doctor *doctor, const char *text)
{
    char *result = pool_new(&doctor->pool, strlen(text) * strlen(HIDDEN) + 1), *end = result;
    for (const char *at = text; *at;) {
        size_t secret = secret_size(doctor, text, at), control = control_size(at);
        if (secret)
            end = stpcpy(end, HIDDEN);
        else
            *end++ = (char)(control ? '?' : *at);
        at += secret ?: control ?: 1;
    }
    *end = 0;
    text_repair(result);
    return result;
}

static void print(const char *lines)
{
    fputs(lines, stdout);
    fflush(stdout);
}

__attribute__((format(printf, 4, 0))) static void print_line(struct doctor *doctor, const char *verdict,
                                                             const char *step, const char *format, va_list arguments)
{
    char text[2 * STATUS_TEXT_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    print(pool_format(&doctor->pool, LINE, verdict, step, shown(doctor, text)));
}

void doctor_pass(struct doctor *doctor, const char *step, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(doctor, "ok", step, format, arguments);
    va_end(arguments);
}

void doctor_note(struct doctor *doctor, const char *step, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(doctor, "note", step, format, arguments);
    va_end(arguments);
}

static const char *fault_lines(struct doctor *doctor, const char *step, const char *problem, const char *remedy)
{
    const char *verdict = doctor->has_fallback ? "note" : "FAULT";
    const char *line = pool_format(&doctor->pool, LINE, verdict, step, shown(doctor, problem));
    return remedy ? pool_format(&doctor->pool, "%s" LINE, line, "", "", shown(doctor, remedy)) : line;
}

bool doctor_fault(struct doctor *doctor, const char *step, const char *remedy)
{
    print(fault_lines(doctor, step, status_text(), remedy));
    return false;
}

static const char *volatile last_words;

static void on_alarm(int number)
{
    (void)number;
    ssize_t written = write(STDOUT_FILENO, last_words, strlen(last_words));
    (void)written;
    _exit(EXIT_FAILURE);
}

static void start_timer(uint64_t ms)
{
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {(time_t)(ms / 1000), (long)(ms % 1000 * 1000)}}, NULL);
}

void doctor_set_alarm(struct doctor *doctor, const char *step, const char *problem, const char *remedy)
{
    problem = pool_format(&doctor->pool, "%s within %g s", problem, (double)doctor->patience_ms / 1000);
    last_words = fault_lines(doctor, step, problem, remedy);
    signal(SIGALRM, on_alarm);
    start_timer(doctor->patience_ms);
}

void doctor_clear_alarm(void)
{
    start_timer(0);
}
