/* gossip SETTINGS RANK FEDERATES STEPS: one federate of the time-managed federation "Gossip". It prints its trace.
 *
 * In each step it tells all the others a digest of everything that it has heard, in a time-stamped update. So one
 * message that is lost, repeated, damaged or out of order changes the rest of every trace. It reads a character from
 * the standard input before each step, which lets a test set the pace; after the end of the input it runs freely. */
#include <halyard.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FEDERATION "Gossip"

enum { STEP = 100, MOST_WORDS = 512 };

static const char fom[] =
    "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'><objects><objectClass><name>HLAobjectRoot</name>"
    "<objectClass><name>Gossip</name><attribute><name>News</name><dataType>HLAopaqueData</dataType>"
    "<transportation>HLAreliable</transportation><order>TimeStamp</order></attribute></objectClass>"
    "</objectClass></objects></objectModel>";

struct gossip {
    hy_rti *rti;
    int rank, federates;
    hy_attribute news;
    hy_instance instance;
    uint64_t digest;
    int discoveries, announcements, answers; /* callbacks that have come, and have not been waited for */
};

static void check(hy_status status)
{
    if (!status)
        return;
    fprintf(stderr, "gossip: %s: %s\n", hy_status_name(status), hy_error());
    exit(1);
}

static void await(struct gossip *gossip, int *callbacks, int count)
{
    while (*callbacks < count)
        check(hy_evoke(gossip->rti, 1, NULL));
    *callbacks -= count;
}

/* A round of FNV-1a. */
static uint64_t mix(uint64_t digest, uint64_t value)
{
    return (digest ^ value) * 0x100000001b3;
}

static void on_reflection(void *context, hy_instance instance, const hy_message *message)
{
    (void)instance;
    struct gossip *gossip = context;
    const unsigned char *news = message->values->data;
    for (size_t i = 0; i < message->values->size; i++)
        gossip->digest = mix(gossip->digest, news[i]);
    printf("heard %zu bytes at %" PRId64 ", digest %016" PRIx64 "\n", message->values->size, message->time.as.integer64,
           gossip->digest);
}

static void on_grant(void *context, hy_time time)
{
    printf("granted %" PRId64 "\n", time.as.integer64);
    ((struct gossip *)context)->answers++;
}

static void on_enabled(void *context, hy_time time)
{
    (void)time;
    ((struct gossip *)context)->answers++;
}

static void on_discovery(void *context, hy_instance instance, hy_object_class object_class, const char *name,
                         hy_federate producer)
{
    (void)instance, (void)object_class, (void)name, (void)producer;
    ((struct gossip *)context)->discoveries++;
}

static void on_announced(void *context, const char *label, hy_bytes tag)
{
    (void)label, (void)tag;
    ((struct gossip *)context)->announcements++;
}

static void on_synchronized(void *context, const char *label, const hy_federate *failed, size_t count)
{
    (void)label, (void)failed, (void)count;
    ((struct gossip *)context)->answers++;
}

static void on_lost(void *context, const char *reason)
{
    (void)context;
    fprintf(stderr, "gossip: the connection is lost: %s\n", reason);
    exit(1);
}

static void join(struct gossip *gossip, const char *settings)
{
    static const hy_callbacks callbacks = {
        .connection_lost = on_lost,
        .sync_point_announced = on_announced,
        .synchronized = on_synchronized,
        .discover_instance = on_discovery,
        .reflect_attributes = on_reflection,
        .regulation_enabled = on_enabled,
        .constraint_enabled = on_enabled,
        .time_granted = on_grant,
    };
    check(hy_connect(settings, HY_EVOKED, &callbacks, gossip, &gossip->rti));
    hy_module module = {"gossip.xml", fom, strlen(fom)};
    hy_status status = hy_create_federation_with(gossip->rti, FEDERATION, &module, 1, NULL, HY_INTEGER64_TIME);
    check(status == HY_FEDERATION_EXECUTION_ALREADY_EXISTS ? HY_OK : status);
    check(hy_join(gossip->rti, FEDERATION, NULL, "gossip", NULL));
}

/* Nobody is constrained until all regulate, so that all start at time 0. */
static void prepare(struct gossip *gossip)
{
    hy_rti *rti = gossip->rti;
    hy_object_class class;
    check(hy_get_object_class(rti, "Gossip", &class));
    check(hy_get_attribute(rti, class, "News", &gossip->news));
    check(hy_publish_attributes(rti, class, &gossip->news, 1));
    check(hy_subscribe_attributes(rti, class, &gossip->news, 1));
    check(hy_enable_regulation(rti, hy_integer64(STEP)));
    await(gossip, &gossip->answers, 1);
    check(hy_register_instance(rti, class, NULL, &gossip->instance));
    await(gossip, &gossip->discoveries, gossip->federates - 1);
    check(hy_enable_constraint(rti));
    await(gossip, &gossip->answers, 1);
}

static void synchronize(struct gossip *gossip, const char *label)
{
    if (!gossip->rank)
        check(hy_register_sync_point(gossip->rti, label, HY_NO_TAG, NULL, 0));
    await(gossip, &gossip->announcements, 1);
    check(hy_achieve_sync_point(gossip->rti, label, true));
    await(gossip, &gossip->answers, 1);
}

/* The digest also decides how long the news is, and where in the next step it falls. No two federates' stamps tie. */
static void take_step(struct gossip *gossip, int64_t end)
{
    uint64_t words[MOST_WORDS], choice = (gossip->digest = mix(gossip->digest, (uint64_t)end)) >> 32;
    size_t count = 1 + choice % MOST_WORDS;
    for (size_t i = 0; i < count; i++)
        words[i] = mix(gossip->digest, i);
    int64_t stamp = end + (int64_t)(choice % (uint64_t)(STEP / gossip->federates)) * gossip->federates + gossip->rank;
    hy_value value = {gossip->news, words, count * sizeof *words};
    check(hy_update_attributes(gossip->rti, gossip->instance, &value, 1, HY_NO_TAG, hy_integer64(stamp), NULL));
    check(hy_request_time_advance(gossip->rti, hy_integer64(end)));
    await(gossip, &gossip->answers, 1);
}

static int number(const char *text)
{
    return (int)strtol(text, NULL, 10);
}

int main(int argc, char **argv)
{
    if (argc != 5 || number(argv[3]) < 1 || number(argv[3]) > STEP) {
        fprintf(stderr, "usage: gossip SETTINGS RANK FEDERATES STEPS\nFEDERATES is from 1 to %d.\n", STEP);
        return 2;
    }
    struct gossip gossip = {.rank = number(argv[2]), .federates = number(argv[3])};
    gossip.digest = (uint64_t)gossip.rank;
    join(&gossip, argv[1]);
    prepare(&gossip);
    synchronize(&gossip, "start");
    for (int64_t step = 1, steps = number(argv[4]); step <= steps; step++) {
        fflush(stdout);
        getchar();
        take_step(&gossip, step * STEP);
    }
    synchronize(&gossip, "end");
    check(hy_resign(gossip.rti, HY_DELETE_OBJECTS));
    check(hy_disconnect(gossip.rti));
    hy_close(gossip.rti);
    return 0;
}
