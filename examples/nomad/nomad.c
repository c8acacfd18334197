/* The nomad adds up payments, and publishes each day's total. After every few payments, and so in the middle of a time
 * advance, it detaches and leaves its luggage to the next process: the token, and the state of its model. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common.h"

enum { PAYMENTS_A_PROCESS = 13 };

/* All that the RTI does not keep for us. */
static struct model {
    hy_instance ledger;
    int64_t day, payments, total;
} model;

static struct handles handles;
static bool has_partner, is_granted;

static void on_wanted(void *context, hy_object_class class)
{
    (void)context, (void)class;
    has_partner = true;
}

static void on_payment(void *context, hy_interaction_class class, const hy_message *message)
{
    (void)context, (void)class;
    model.total += decode(message, handles.amount);
    model.payments++;
}

static void on_grant(void *context, hy_time time)
{
    (void)context;
    model.day = time.as.integer64;
    is_granted = true;
}

static const hy_callbacks callbacks = {die_of_loss, .start_registration = on_wanted, .receive_interaction = on_payment,
                                       .time_granted = on_grant};

/* The partner subscribes once it regulates, and pays once it has found the ledger. */
static hy_rti *join(const char *fom)
{
    hy_rti *rti = enter(fom, "nomad", callbacks);
    handles = look_up(rti);
    check(hy_subscribe_interaction(rti, handles.payment));
    check(hy_enable_class_advisories(rti));
    check(hy_publish_attributes(rti, handles.ledger, &handles.total, 1));
    while (!has_partner)
        evoke(rti);
    check(hy_register_instance(rti, handles.ledger, NULL, &model.ledger));
    check(hy_request_time_advance(rti, hy_integer64(1)));
    return rti;
}

/* Whoever has the token can be this federate, so the file is private. */
static void detach(hy_rti *rti, const char *luggage)
{
    const char *token;
    umask(S_IRWXG | S_IRWXO);
    FILE *file = fopen(luggage, "wx");
    if (!file)
        die("cannot create %s: %s", luggage, strerror(errno));
    check(hy_detach(rti, &token));
    fprintf(file, "%s\n%" PRIu64 " %" PRId64 " %" PRId64 " %" PRId64 "\n", token, model.ledger, model.day,
            model.payments, model.total);
    if (fclose(file))
        die("cannot write %s: %s", luggage, strerror(errno));
    hy_close(rti);
}

/* The publications, the subscriptions, the ledger and the advance that is under way are all still there. */
static hy_rti *attach(const char *luggage)
{
    char token[1024];
    FILE *file = fopen(luggage, "r");
    if (!file)
        die("cannot read %s: %s", luggage, strerror(errno));
    if (!fgets(token, sizeof token, file) ||
        // NOLINTNEXTLINE(cert-err34-c)
        fscanf(file, "%" SCNu64 "%" SCNd64 "%" SCNd64 "%" SCNd64, &model.ledger, &model.day, &model.payments,
               &model.total) != 4)
        die("%s should hold a token and four numbers", luggage);
    fclose(file);

    hy_rti *rti;
    check(hy_attach(token, NULL, HY_EVOKED, &callbacks, NULL, NULL, &rti));
    unlink(luggage); /* the token is spent */
    handles = look_up(rti);
    return rti;
}

static void end_day(hy_rti *rti)
{
    hy_value total = encode(handles.total, model.total);
    check(hy_update_attributes(rti, model.ledger, &total, 1, HY_NO_TAG, hy_integer64(model.day + 1), NULL));
    if (model.day < DAYS)
        check(hy_request_time_advance(rti, hy_integer64(model.day + 1)));
    is_granted = false;
}

void run_nomad(const char *fom, const char *luggage)
{
    hy_rti *rti = fom ? join(fom) : attach(luggage);
    int64_t before = model.payments;
    while (model.day < DAYS && model.payments < before + PAYMENTS_A_PROCESS) {
        evoke(rti);
        if (is_granted)
            end_day(rti);
    }
    printf("process %d: took payments %" PRId64 " to %" PRId64 ", and %s at day %" PRId64 "\n", (int)getpid(),
           before + 1, model.payments, model.day < DAYS ? "detaches" : "resigns", model.day);
    if (model.day < DAYS)
        detach(rti, luggage);
    else
        leave(rti);
}
