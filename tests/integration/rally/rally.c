/* rally FOM SETTINGS SETTINGS
 *
 * Two federates for tests that steer the network between them. Once both have joined it prints "ready". For each line
 * "COUNT SIZE" of its input, both at once send that many numbered messages of that size and check the other's, and it
 * prints "done". A failure is printed in the same way, and ends it. */
#include <halyard.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FEDERATION "rally"

struct player {
    hy_rti *rti;
    hy_interaction_class chatter;
    hy_parameter text;
    size_t sent, received, count, size;
};

static void quit(const char *what, const char *why)
{
    printf("%s: %s\n", what, why);
    fflush(stdout);
    _exit(EXIT_FAILURE);
}

static void check(hy_status status)
{
    if (status != HY_OK)
        quit(hy_status_name(status), hy_error());
}

static void on_chatter(void *context, hy_interaction_class chatter, const hy_message *message)
{
    (void)chatter;
    struct player *player = context;
    if (message->value_count != 1 || message->values->size != player->size ||
        memcmp(message->values->data, &player->received, sizeof player->received) != 0)
        quit("wrong", "a message was lost, repeated, reordered or cut");
    player->received++;
}

static void on_lost(void *context, const char *why)
{
    (void)context;
    quit("lost", why);
}

static void join(struct player *player, const char *fom, const char *settings)
{
    hy_callbacks callbacks = {.receive_interaction = on_chatter, .connection_lost = on_lost};
    check(hy_connect(settings, HY_EVOKED, &callbacks, player, &player->rti));
    hy_status status = hy_create_federation(player->rti, FEDERATION, fom);
    check(status == HY_FEDERATION_EXECUTION_ALREADY_EXISTS ? HY_OK : status);
    check(hy_join(player->rti, FEDERATION, NULL, "player", NULL));
    check(hy_get_interaction_class(player->rti, "Chatter", &player->chatter));
    check(hy_get_parameter(player->rti, player->chatter, "Text", &player->text));
    check(hy_publish_interaction(player->rti, player->chatter));
    check(hy_subscribe_interaction(player->rti, player->chatter));
}

static void *play(void *context)
{
    struct player *player = context;
    char *content = calloc(1, player->size);
    for (size_t end = player->sent + player->count; player->sent < end; player->sent++) {
        memcpy(content, &player->sent, sizeof player->sent);
        hy_value value = {player->text, content, player->size};
        check(hy_send_interaction(player->rti, player->chatter, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL));
        check(hy_evoke(player->rti, 0, NULL));
    }
    free(content);
    while (player->received < player->sent)
        check(hy_evoke(player->rti, 1, NULL));
    return NULL;
}

static void play_round(struct player players[2], char *line)
{
    players[0].count = players[1].count = strtoul(line, &line, 10);
    players[0].size = players[1].size = strtoul(line, NULL, 10);
    pthread_t other;
    if (players[0].size < sizeof players[0].sent || pthread_create(&other, NULL, play, &players[1]))
        quit("wrong", "cannot play that round");
    play(&players[0]);
    pthread_join(other, NULL);
}

int main(int count, char **arguments)
{
    if (count != 4)
        quit("usage", "rally FOM SETTINGS SETTINGS");
    setlinebuf(stdout);
    struct player players[2] = {0};
    for (int i = 0; i < 2; i++)
        join(&players[i], arguments[1], arguments[2 + i]);
    puts("ready");
    for (char line[64]; fgets(line, sizeof line, stdin); puts("done"))
        play_round(players, line);
    for (int i = 0; i < 2; i++) {
        check(hy_resign(players[i].rti, HY_NO_ACTION));
        check(hy_close(players[i].rti));
    }
    return EXIT_SUCCESS;
}
