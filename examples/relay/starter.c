/* The first runner of the relay, in C. It starts the race when the other three are ready, and reports each handover. */
#include <halyard.h>
#include <stdio.h>
#include <stdlib.h>

enum { RUNNERS = 4, LEGS = 8, LEG_SECONDS = 10, END_OF_DAY = 86400 };

struct starter {
    hy_rti *rti;
    hy_interaction_class handover;
    hy_parameter legs_run, runner;
    int others, legs;
    double now;
    bool has_answer, has_begun;
};

static void check(hy_status status)
{
    if (status == HY_OK)
        return;
    fprintf(stderr, "starter: %s: %s\n", hy_status_name(status), hy_error());
    exit(1);
}

static void report(double time, const char *runner, int legs)
{
    printf("%3.0f s  %s has run leg %d\n", time, runner, legs);
}

static void on_discovery(void *starter, hy_instance instance, hy_object_class class, const char *name, hy_federate by)
{
    (void)instance, (void)class, (void)name, (void)by;
    ((struct starter *)starter)->others++;
}

static void on_announcement(void *starter, const char *label, hy_bytes tag)
{
    (void)tag;
    check(hy_achieve_sync_point(((struct starter *)starter)->rti, label, true));
}

static void on_synchronized(void *starter, const char *label, const hy_federate *failed, size_t count)
{
    (void)label, (void)failed, (void)count;
    ((struct starter *)starter)->has_begun = true;
}

static void on_time(void *context, hy_time time)
{
    struct starter *self = context;
    self->now = time.as.float64;
    self->has_answer = true;
}

static hy_reader reader_for(const hy_message *message, hy_parameter parameter)
{
    const hy_value *value = hy_find_value(message, parameter);
    return value ? hy_reader_of(value->data, value->size) : hy_reader_of(NULL, 0);
}

static void on_handover(void *context, hy_interaction_class class, const hy_message *message)
{
    struct starter *self = context;
    hy_reader legs = reader_for(message, self->legs_run), runner = reader_for(message, self->runner);
    char name[100];
    (void)class;
    self->legs = hy_read_int32_be(&legs);
    hy_read_unicode_string(&runner, name, sizeof name);
    check(hy_reader_finish(&legs));
    check(hy_reader_finish(&runner));
    report(message->time.as.float64, name, self->legs);
}

static void await_answer(struct starter *self, hy_status status)
{
    check(status);
    for (self->has_answer = false; !self->has_answer;)
        check(hy_evoke(self->rti, 1, NULL));
}

static void join(struct starter *self, const char *fom)
{
    hy_status status = hy_create_federation(self->rti, "Relay", fom);
    check(status == HY_FEDERATION_EXECUTION_ALREADY_EXISTS ? HY_OK : status);
    check(hy_join(self->rti, "Relay", "C", "runner", NULL));
    check(hy_get_interaction_class(self->rti, "Handover", &self->handover));
    check(hy_get_parameter(self->rti, self->handover, "Legs", &self->legs_run));
    check(hy_get_parameter(self->rti, self->handover, "Runner", &self->runner));
    check(hy_publish_interaction(self->rti, self->handover));
    check(hy_subscribe_interaction(self->rti, self->handover));
    await_answer(self, hy_enable_regulation(self->rti, hy_float64(1)));
    await_answer(self, hy_enable_constraint(self->rti));
}

/* Each of the others registers a Runner when it is ready. */
static void start_race(struct starter *self)
{
    hy_object_class runner;
    hy_attribute lane;
    check(hy_get_object_class(self->rti, "Runner", &runner));
    check(hy_get_attribute(self->rti, runner, "Lane", &lane));
    check(hy_subscribe_attributes(self->rti, runner, &lane, 1));
    while (self->others < RUNNERS - 1)
        check(hy_evoke(self->rti, 1, NULL));
    check(hy_register_sync_point(self->rti, "start", HY_NO_TAG, NULL, 0));
    while (!self->has_begun)
        check(hy_evoke(self->rti, 1, NULL));
}

static void run_leg(struct starter *self)
{
    hy_writer legs = {0}, runner = {0};
    hy_bytes count, name;
    hy_write_int32_be(&legs, ++self->legs);
    hy_write_unicode_string(&runner, "C");
    check(hy_writer_finish(&legs, &count));
    check(hy_writer_finish(&runner, &name));
    hy_value values[] = {{self->legs_run, count.data, count.size}, {self->runner, name.data, name.size}};
    check(hy_send_interaction(self->rti, self->handover, values, 2, HY_NO_TAG, hy_float64(self->now + LEG_SECONDS),
                              NULL));
    report(self->now + LEG_SECONDS, "C", self->legs);
    hy_writer_free(&legs);
    hy_writer_free(&runner);
}

int main(int argc, char **argv)
{
    static const hy_callbacks callbacks = {.discover_instance = on_discovery,
                                           .sync_point_announced = on_announcement,
                                           .synchronized = on_synchronized,
                                           .receive_interaction = on_handover,
                                           .regulation_enabled = on_time,
                                           .constraint_enabled = on_time,
                                           .time_granted = on_time};
    struct starter self = {0};
    if (argc != 2) {
        fprintf(stderr, "usage: starter FOM\n");
        return 2;
    }
    check(hy_connect(NULL, HY_EVOKED, &callbacks, &self, &self.rti));
    join(&self, argv[1]);
    start_race(&self);
    while (self.legs < LEGS && self.now < END_OF_DAY) {
        if (self.legs % RUNNERS == 0)
            run_leg(&self);
        else
            await_answer(&self, hy_request_next_message(self.rti, hy_float64(END_OF_DAY)));
    }
    check(hy_resign(self.rti, HY_NO_ACTION));
    hy_close(self.rti);
    return self.legs < LEGS;
}
