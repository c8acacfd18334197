/* The partner stays where it is. It sends payments, and checks each day's total against its own books. */
#include <inttypes.h>
#include <stdio.h>

#include "common.h"

static struct handles handles;
static int64_t day, books[DAYS + 1], days_checked;
static bool has_found_ledger;

static void on_discover(void *context, hy_instance instance, hy_object_class class, const char *name, hy_federate by)
{
    (void)context, (void)instance, (void)class, (void)name, (void)by;
    has_found_ledger = true;
}

static void on_total(void *context, hy_instance instance, const hy_message *message)
{
    (void)context, (void)instance;
    int64_t of_day = message->time.as.integer64 - 1, total = decode(message, handles.total);
    if (of_day != ++days_checked || of_day > DAYS)
        die("the total of day %" PRId64 " came out of turn", of_day);
    if (total != books[of_day])
        die("the total of day %" PRId64 " is %" PRId64 ", and should be %" PRId64, of_day, total, books[of_day]);
}

static void on_grant(void *context, hy_time time)
{
    (void)context;
    day = time.as.integer64;
}

/* No two payments are alike, so one that is missed or counted twice shows. */
static void pay(hy_rti *rti, int64_t due)
{
    books[due] = books[due - 1];
    for (int64_t number = (due - 1) * PAYMENTS_A_DAY + 1; number <= due * PAYMENTS_A_DAY; number++) {
        hy_value amount = encode(handles.amount, number * number);
        check(hy_send_interaction(rti, handles.payment, &amount, 1, HY_NO_TAG, hy_integer64(due), NULL));
        books[due] += number * number;
    }
}

void run_partner(const char *fom)
{
    hy_callbacks callbacks = {die_of_loss, .discover_instance = on_discover, .reflect_attributes = on_total,
                              .time_granted = on_grant};
    hy_rti *rti = enter(fom, "partner", callbacks);
    handles = look_up(rti);
    check(hy_publish_interaction(rti, handles.payment));
    check(hy_subscribe_attributes(rti, handles.ledger, &handles.total, 1));
    while (!has_found_ledger)
        evoke(rti);

    for (int64_t next = 1; next <= DAYS + 1; next++) {
        if (next <= DAYS)
            pay(rti, next);
        check(hy_request_time_advance(rti, hy_integer64(next)));
        while (day < next)
            evoke(rti);
    }
    if (days_checked != DAYS)
        die("only %" PRId64 " of %d totals came", days_checked, DAYS);
    printf("partner: all %d totals were right, and the last was %" PRId64 "\n", DAYS, books[DAYS]);
    leave(rti);
}
