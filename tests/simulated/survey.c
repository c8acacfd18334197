#include "tests/simulated/survey.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/memory.h"
#include "hla/settings.h"
#include "tests/simulated/mischief.h"
#include "tests/simulated/survey_acts.h"

enum { LOCAL_SERVICES = 4, FOUNDERS = 3, LEASE_MS = 60000, TURNS = 100, STEPS = 12 };

/* Longer than anything takes in fair weather. */
#define A_WHILE (100 * SIM_MS)

static struct survey {
    struct survey_plan plan;
    struct survey_outcome outcome;
    uint64_t dice;
    char choices[96]; /* as settings */
    struct truth truth, saved;
    struct logbook logbooks[MEMBERS];
    struct surveyor surveyors[MEMBERS];
    struct mischief mischief;
} survey;

static unsigned members_of(const struct truth *truth)
{
    unsigned members = 0;
    for (int member = 0; member < MEMBERS; member++)
        members |= (unsigned)truth->members[member].is_joined << member;
    return members;
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define EACH_SURVEYOR(self)                                                                     \
    for (struct surveyor *self = survey.surveyors; self < survey.surveyors + MEMBERS; (self)++) \
        if ((self)->rti)
// NOLINTEND(bugprone-macro-parentheses)

static struct surveyor *first_surveyor(void)
{
    return &survey.surveyors[__builtin_ctz(members_of(&survey.truth))];
}

/* ---- The verdict */

static bool has_failed(void)
{
    return *survey.outcome.complaint;
}

static void complain(const struct surveyor *self, const char *verb, const char *object)
{
    if (!has_failed())
        snprintf(survey.outcome.complaint, sizeof survey.outcome.complaint,
                 "seed %" PRIu64 ", variant %u (%s), trouble %d: surveyor %d %s %s", survey.plan.seed,
                 survey.plan.variant, survey.choices, survey.plan.trouble, self->number, verb, object);
}

static void check_logbook(const struct surveyor *self)
{
    enum column surplus;
    const char *line = logbook_compare(&survey.logbooks[self->number], &surplus);
    if (line)
        complain(self, surplus == EXPECTED ? "misses:" : "should not get:", line);
    logbook_clear(&survey.logbooks[self->number]);
}

/* ---- The start and the end */

static unsigned count_names(const char *const *names)
{
    unsigned count = 0;
    while (names[count])
        count++;
    return count;
}

unsigned survey_variants(void)
{
    return 2 * count_names(settings_matchers);
}

static void choose(unsigned variant)
{
    static const unsigned cells[] = {1, 2, 3, 8, 13, 100, 1000000};
    const char *algorithm = settings_time_algorithms[sim_random(count_names(settings_time_algorithms))];
    snprintf(survey.choices, sizeof survey.choices, "ddm=%s;ddm.mode=%s;ddm.cells=%u;tm=%s",
             settings_matchers[variant / 2], variant % 2 ? "central" : "distributed",
             cells[sim_random(COUNT_OF(cells))], algorithm);
}

static void seat(struct surveyor *self, unsigned local)
{
    char settings[256];
    snprintf(settings, sizeof settings, "%s;%s", sim_settings(local), survey.choices);
    surveyor_join(self, settings);
}

/* Most founders have a Local Service to themselves, and most who come later share the last. */
static void admit(struct surveyor *self)
{
    unsigned usual = self->number < FOUNDERS ? (unsigned)self->number : LOCAL_SERVICES - 1;
    seat(self, sim_chance(75) ? usual : (unsigned)sim_random(LOCAL_SERVICES - 1));
    surveyor_publish(self);
    survey.truth.members[self->number].is_joined = true;
}

static void unseat(struct surveyor *self)
{
    must(hy_close(self->rti));
    self->rti = NULL;
}

static void dissolve(void)
{
    EACH_SURVEYOR (self)
        must(hy_resign(self->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    must(hy_destroy_federation(first_surveyor()->rti, SURVEY));
    EACH_SURVEYOR (self)
        unseat(self);
}

static void crash_the_ddms(void *context)
{
    const struct mischief *mischief = context;
    while (sim_sleep(sim_random(mischief->interval)), !mischief->stopping) {
        machine_kill(machine_named("ddms"));
        sim_sleep(sim_random(mischief->duration));
        machine_restart(machine_named("ddms"));
    }
}

static void begin(struct survey_plan plan)
{
    sim_begin((struct sim_plan){plan.seed * 100 + plan.variant, LOCAL_SERVICES, LEASE_MS, FAIR_WEATHER,
                                plan.trouble == LOCAL_CRASHES});
    survey = (struct survey){.plan = plan, .dice = plan.seed, .mischief = {LOCAL_SERVICES, 200 * SIM_MS, 30 * SIM_MS}};
    survey.truth = (struct truth){.conveys_regions = dice_roll(&survey.dice, 3), .logbooks = survey.logbooks};
    for (int member = 0; member < MEMBERS; member++)
        survey.surveyors[member] = (struct surveyor){member, &survey.truth, &survey.outcome.tally,
                                                     dice_roll(&survey.dice, UINT32_MAX), plan.sabotage};
    choose(plan.variant);
    survey.mischief.spares_the_network = sim_chance(75);
    if (plan.trouble == ANY_MISCHIEF)
        mischief_start(&survey.mischief);
    if (plan.trouble == DDMS_CRASHES)
        survey.mischief.fiber = fiber_start(sim_place("mischief"), crash_the_ddms, &survey.mischief);
}

static struct survey_outcome end(void)
{
    dissolve();
    if (survey.mischief.fiber)
        mischief_stop(&survey.mischief);
    sim_end();
    for (int member = 0; member < MEMBERS; member++)
        logbook_clear(&survey.logbooks[member]);
    return survey.outcome;
}

/* What gives a new surveyor something to work with. */
static void (*const first_acts[])(struct surveyor *) = {act_create_region, act_create_region, act_create_region,
                                                        act_switch_advice, act_subscribe,     act_register,
                                                        act_subscribe};

/* ---- In turns */

static void pass_a_fence(void)
{
    must(hy_register_sync_point(first_surveyor()->rti, "fence", HY_NO_TAG, NULL, 0));
    EACH_SURVEYOR (self) {
        surveyor_await(self, ANNOUNCED);
        must(hy_achieve_sync_point(self->rti, "fence", true));
    }
    EACH_SURVEYOR (self)
        surveyor_await(self, SYNCHRONIZED);
}

/* A fence nudges the Local Services, so where time alone will do, it shows that nothing needs the nudge. */
static void settle(void)
{
    truth_review(&survey.truth);
    if (survey.plan.trouble || sim_has_crashes())
        pass_a_fence();
    else
        sim_sleep(A_WHILE);
    EACH_SURVEYOR (self) {
        surveyor_listen(self);
        check_logbook(self);
    }
}

static void join_late(struct surveyor *self)
{
    admit(self);
    for (size_t i = 0; i < COUNT_OF(first_acts); i++) {
        first_acts[i](self);
        settle();
    }
}

static void resign(struct surveyor *self)
{
    if (__builtin_popcount(members_of(&survey.truth)) < FOUNDERS)
        return;
    bool deletes = dice_roll(&survey.dice, 4);
    sim_log("surveyor", "%d resigns, and %s", self->number, deletes ? "deletes" : "divests");
    must(hy_resign(self->rti, deletes ? HY_DELETE_OBJECTS_THEN_DIVEST : HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    unseat(self);
    truth_resign(&survey.truth, self->number, deletes);
    survey.outcome.resignations++;
}

static void save(void)
{
    sim_log("survey", "saves");
    must(hy_request_save(first_surveyor()->rti, "map", HY_NO_TIME));
    EACH_SURVEYOR (self) {
        surveyor_await(self, TOLD_TO_SAVE);
        must(hy_begin_save(self->rti));
        must(hy_complete_save(self->rti, true));
    }
    EACH_SURVEYOR (self)
        surveyor_await(self, SAVED);
    survey.saved = survey.truth;
}

static void move_elsewhere(void)
{
    dissolve();
    choose((unsigned)sim_random(survey_variants()));
    EACH_BIT (member, members_of(&survey.saved))
        seat(&survey.surveyors[member], (unsigned)sim_random(LOCAL_SERVICES));
}

static void restore(void)
{
    sim_log("survey", "restores");
    bool stays = members_of(&survey.saved) == members_of(&survey.truth) && sim_chance(70);
    *(stays ? &survey.outcome.restores_in_place : &survey.outcome.restores_elsewhere) += 1;
    if (!stays)
        move_elsewhere();
    survey.truth = survey.saved;
    must(hy_request_restore(first_surveyor()->rti, "map"));
    EACH_SURVEYOR (self) {
        surveyor_await(self, TOLD_TO_RESTORE);
        memcpy(self->views, survey.truth.members[self->number].views, sizeof self->views);
        must(hy_complete_restore(self->rti, true));
    }
    EACH_SURVEYOR (self)
        surveyor_await(self, RESTORED);
}

static void send_some(struct surveyor *self)
{
    for (unsigned count = dice_roll(&self->dice, 4); count; count--)
        (self->is_time_stepped || dice_roll(&self->dice, 5) ? act_send : act_request)(self);
}

/* Nothing separates the messages from the change before or after them. */
static void take_turn(struct surveyor *self)
{
    unsigned choice = dice_roll(&survey.dice, 100);
    if (choice < 78) {
        send_some(self);
        act_change_routing(self);
    } else if (choice < 90) {
        survey.outcome.transfers += act_acquire(self, survey.surveyors);
    } else if (choice < 94) {
        act_divest(self);
    } else if (choice < 97) {
        act_delete_instance(self);
    } else {
        resign(self);
    }
    truth_review(&survey.truth);
    if (self->rti)
        send_some(self);
}

struct survey_outcome survey_in_turns(struct survey_plan plan)
{
    begin(plan);
    for (int member = 0; member < FOUNDERS; member++)
        join_late(&survey.surveyors[member]);
    unsigned save_turn = TURNS / 4 + dice_roll(&survey.dice, TURNS / 3);
    unsigned restore_turn = save_turn + 1 + dice_roll(&survey.dice, TURNS / 5);
    for (unsigned turn = 0; turn < TURNS && !has_failed(); turn++) {
        struct surveyor *self = &survey.surveyors[dice_roll(&survey.dice, MEMBERS)];
        if (turn == save_turn)
            save();
        else if (turn == restore_turn)
            restore();
        else if (self->rti)
            take_turn(self);
        else if (!dice_roll(&survey.dice, 4))
            join_late(self);
        settle();
    }
    return end();
}

/* ---- In steps */

static void advance(struct surveyor *self)
{
    must(hy_request_time_advance(self->rti, hy_integer64(self->now + 1)));
    surveyor_await(self, GIVEN_TIME);
}

/* An overlap that came and went may have left an instance known. */
static bool is_informed(const struct surveyor *self, int instance)
{
    struct view told = self->views[instance], due = truth_view(&survey.truth, self->number, instance);
    for (int advice = 0; advice < KINDS_OF_ADVICE; advice++)
        if (survey.truth.members[self->number].wants[advice] && told.advised[advice] != due.advised[advice])
            return false;
    return !due.known_as || told.known_as == due.known_as;
}

/* Discoveries and advice are in receive order, so a grant from the TMS may overtake them. Other grants rest on reports
 * that share their links. */
static void check_views(struct surveyor *self)
{
    uint64_t end = sim_now() + (strstr(survey.choices, "tm=central") ? LEASE_MS * SIM_MS : 0);
    for (int instance = 0; instance < INSTANCES; instance++) {
        while (!is_informed(self, instance) && !has_failed() && sim_now() < end)
            must(hy_evoke(self->rti, 1, NULL));
        if (!is_informed(self, instance))
            complain(self, "is misinformed about instance", (char[]){(char)('0' + instance), 0});
    }
}

/* While one surveyor is in a step of sending, all have finished the step before and none can begin the next. So the
 * oracle's tables then stand still. */
static void step_along(void *context)
{
    struct surveyor *self = context;
    for (size_t i = 0; i < COUNT_OF(first_acts); i++)
        first_acts[i](self);
    for (int step = 0; step < STEPS; step++) {
        for (unsigned count = dice_roll(&self->dice, 4); count; count--)
            act_change_routing(self);
        advance(self);
        check_views(self);
        send_some(self);
        send_some(self);
        advance(self);
        check_logbook(self);
    }
}

struct survey_outcome survey_in_steps(struct survey_plan plan)
{
    struct fiber *fibers[MEMBERS];
    begin(plan);
    for (struct surveyor *self = survey.surveyors; self < survey.surveyors + MEMBERS; self++) {
        self->is_time_stepped = true;
        admit(self);
        must(hy_enable_regulation(self->rti, hy_integer64(1)));
        surveyor_await(self, GIVEN_TIME);
        must(hy_enable_constraint(self->rti));
        surveyor_await(self, GIVEN_TIME);
    }
    for (int member = 0; member < MEMBERS; member++) {
        char place[24];
        snprintf(place, sizeof place, "surveyor%d", member);
        fibers[member] = fiber_start(sim_place(place), step_along, &survey.surveyors[member]);
    }
    for (int member = 0; member < MEMBERS; member++)
        fiber_join(fibers[member]);
    return end();
}
