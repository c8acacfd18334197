/* A complete federate: it says its text once a second, five times, and prints what the others say.
 * Start `halyard up`, then run `hello hello.xml TEXT` in two terminals. */
#include <halyard.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(hy_status status)
{
    if (status == HY_OK)
        return;
    fprintf(stderr, "hello: %s: %s\n", hy_status_name(status), hy_error());
    exit(1);
}

static void on_greeting(void *context, hy_interaction_class greeting, const hy_message *message)
{
    (void)greeting;
    const hy_value *text = hy_find_value(message, *(const hy_parameter *)context);
    if (text)
        printf("heard: %.*s\n", (int)text->size, (const char *)text->data);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "usage: hello FOM TEXT\n");
        return 2;
    }
    hy_rti *rti;
    hy_interaction_class greeting;
    hy_parameter text;
    check(hy_connect(NULL, HY_EVOKED, &(hy_callbacks){.receive_interaction = on_greeting}, &text, &rti));
    hy_status status = hy_create_federation(rti, "Hello", argv[1]);
    check(status == HY_FEDERATION_EXECUTION_ALREADY_EXISTS ? HY_OK : status);
    check(hy_join(rti, "Hello", NULL, "greeter", NULL));

    check(hy_get_interaction_class(rti, "Greeting", &greeting));
    check(hy_get_parameter(rti, greeting, "Text", &text));
    check(hy_publish_interaction(rti, greeting));
    check(hy_subscribe_interaction(rti, greeting));

    for (int i = 0; i < 5; i++) {
        hy_value value = {text, argv[2], strlen(argv[2])};
        check(hy_send_interaction(rti, greeting, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL));
        check(hy_evoke_many(rti, 1.0, 1.0, NULL));
    }

    check(hy_resign(rti, HY_NO_ACTION));
    hy_destroy_federation(rti, "Hello"); /* succeeds for the last to leave */
    hy_close(rti);
    return 0;
}
