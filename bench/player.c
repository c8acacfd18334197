#include "bench/player.h"

#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/pool.h"

#define MEETING_PAUSE 0.002

void player_require(struct player *player, bool condition, const char *what)
{
    if (!condition)
        board_give_up(player->board, "check failed", what);
}

void player_check(struct player *player, hy_status status)
{
    if (status)
        board_give_up(player->board, hy_status_name(status), hy_error());
}

void player_meet(struct player *player)
{
    player->arrivals_due += player->trial->federates;
    for (player->board->arrivals++; player->board->arrivals < player->arrivals_due;)
        usleep((useconds_t)(MEETING_PAUSE * 1e6));
}

void player_start(struct player *player)
{
    player_meet(player);
    if (!player->rank)
        player->board->start = seconds_now() + 2 * MEETING_PAUSE;
    while (!player->board->start || player_elapsed(player) < 0)
        usleep(100);
}

double player_elapsed(const struct player *player)
{
    return seconds_now() - player->board->start;
}

void player_report(struct player *player, const char *name, double value)
{
    board_report(player->board, name, value);
}

/* Makes the payload that of the update with this number. */
static void renew_payload(struct player *player, uint64_t sequence)
{
    if (player->trial->fill)
        player->trial->fill(player->payload, sequence);
    if (!player->trial->is_noisy)
        return;
    for (size_t at = 0, size = player->trial->bytes; at < size; at += sizeof(uint64_t)) {
        uint64_t noise = noise_of(sequence * size + at);
        memcpy(player->payload + at, &noise, size - at < sizeof noise ? size - at : sizeof noise);
    }
}

static void on_discovery(void *context, hy_instance instance, hy_object_class object_class, const char *name,
                         hy_federate producer)
{
    (void)instance, (void)object_class, (void)name, (void)producer;
    ((struct player *)context)->has_discovered = true;
}

static void on_reflection(void *context, hy_instance instance, const hy_message *message)
{
    (void)instance;
    struct player *player = context;
    struct header header;
    size_t size = player->trial->bytes;
    player_require(player, message->value_count == 1 && message->values->size == size, "an update has the wrong size");
    const unsigned char *data = message->values->data;
    memcpy(&header, data, sizeof header);
    player_require(player, header.sequence == player->received++, "an update was lost, repeated or reordered");
    renew_payload(player, header.sequence);
    player_require(player, !memcmp(data + sizeof header, player->payload + sizeof header, size - sizeof header),
                   "an update was corrupted");
    player->has_received_last = header.is_last;
    if (message->received_order == HY_TIME_STAMP)
        player->stamp = message->time.as.float64;
}

static void on_time(void *context, hy_time time)
{
    struct player *player = context;
    player->time = time.as.float64;
    player->awaits_time = false;
}

static hy_object_class find_link(struct player *player, int rank, hy_attribute *attribute)
{
    char name[32];
    snprintf(name, sizeof name, "Link%d", rank);
    hy_object_class link;
    player_check(player, hy_get_object_class(player->rti, name, &link));
    player_check(player, hy_get_attribute(player->rti, link, "Payload", attribute));
    return link;
}

void player_follow(struct player *player, int source)
{
    player_require(player, player->trial->bytes >= sizeof(struct header), "the payload is too small for its header");
    player->payload = memory_new(player->trial->bytes);
    for (size_t i = 0; i < player->trial->bytes; i++)
        player->payload[i] = (unsigned char)(i * 2654435761U >> 16);

    hy_attribute received_attribute;
    hy_object_class out = find_link(player, player->rank, &player->sent_attribute);
    hy_object_class in = find_link(player, source, &received_attribute);
    player_check(player, hy_publish_attributes(player->rti, out, &player->sent_attribute, 1));
    player_check(player, hy_subscribe_attributes(player->rti, in, &received_attribute, 1));
    player_meet(player);
    player_check(player, hy_register_instance(player->rti, out, NULL, &player->instance));
    while (!player->has_discovered)
        player_check(player, hy_evoke(player->rti, 0.1, NULL));
}

void player_form_ring(struct player *player)
{
    int federates = player->trial->federates;
    player_follow(player, (player->rank + federates - 1) % federates);
}

void player_send(struct player *player, bool is_last)
{
    player_send_at(player, is_last, HY_NO_TIME);
}

void player_send_at(struct player *player, bool is_last, hy_time time)
{
    renew_payload(player, player->sent);
    memcpy(player->payload, &(struct header){player->sent++, is_last}, sizeof(struct header));
    hy_value value = {player->sent_attribute, player->payload, player->trial->bytes};
    player_check(player, hy_update_attributes(player->rti, player->instance, &value, 1, HY_NO_TAG, time, NULL));
}

void player_receive(struct player *player)
{
    for (uint64_t before = player->received; player->received == before;)
        player_check(player, hy_evoke(player->rti, 0.1, NULL));
}

static void await_time(struct player *player)
{
    for (player->awaits_time = true; player->awaits_time;)
        player_check(player, hy_evoke(player->rti, 0.1, NULL));
}

void player_enable_time(struct player *player)
{
    player_check(player, hy_enable_regulation(player->rti, hy_float64(LOOKAHEAD)));
    await_time(player);
    player_meet(player);
    player_check(player, hy_enable_constraint(player->rti));
    await_time(player);
    player_require(player, player->time == 0, "logical time does not start at 0");
}

void player_advance(struct player *player, hy_status (*request)(hy_rti *rti, hy_time time), double time)
{
    player_check(player, request(player->rti, hy_float64(time)));
    await_time(player);
}

/* The FOM has a class for each link of the ring. */
static void create_federation(struct player *player)
{
    struct pool pool = {0};
    const char *links = "";
    for (int rank = 0; rank < player->trial->federates; rank++)
        links = pool_format(&pool,
                            "%s<objectClass><name>Link%d</name><attribute><name>Payload</name>"
                            "<dataType>HLAopaqueData</dataType><transportation>HLAreliable</transportation>"
                            "<order>TimeStamp</order></attribute></objectClass>",
                            links, rank);
    const char *fom = pool_format(&pool,
                                  "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'><objects><objectClass>"
                                  "<name>HLAobjectRoot</name>%s</objectClass></objects></objectModel>",
                                  links);
    hy_module module = {"ring.xml", fom, strlen(fom)};
    player_check(player, hy_create_federation_with(player->rti, player->federation, &module, 1, NULL, HY_FLOAT64_TIME));
    pool_free(&pool);
}

static void enter_network(struct player *player, const char *path)
{
    int network = open(path, O_RDONLY | O_CLOEXEC);
    player_require(player, network >= 0 && !setns(network, CLONE_NEWNET), "cannot enter the network namespace");
    close(network);
}

int player_run(void *context)
{
    struct player *player = context;
    hy_callbacks callbacks = {.discover_instance = on_discovery,
                              .reflect_attributes = on_reflection,
                              .regulation_enabled = on_time,
                              .constraint_enabled = on_time,
                              .time_granted = on_time};
    if (player->seat->network)
        enter_network(player, player->seat->network);
    player_check(player, hy_connect(player->seat->settings, HY_EVOKED, &callbacks, player, &player->rti));
    if (!player->rank)
        create_federation(player);
    player_meet(player);
    player_check(player, hy_join(player->rti, player->federation, NULL, "benchmark", NULL));
    player_meet(player);

    player->trial->play(player);

    player_meet(player);
    player_check(player, hy_resign(player->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    player_meet(player);
    if (!player->rank)
        player_check(player, hy_destroy_federation(player->rti, player->federation));
    player_check(player, hy_disconnect(player->rti));
    hy_close(player->rti);
    free(player->payload);
    return 0;
}
