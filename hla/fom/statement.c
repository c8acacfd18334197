#include "hla/fom/statement.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

struct word {
    const char *text;
    uint64_t number;
};

/* In each list, the first word for a number is its canonical spelling. */
static const struct word orders[] = {{"Receive", HY_RECEIVE}, {"TimeStamp", HY_TIME_STAMP}, {0}};
static const struct word truths[] = {
    {"true", 1}, {"false", 0}, {"Yes", 1}, {"No", 0}, {"Enabled", 1}, {"Disabled", 0}, {"1", 1}, {"0", 0}, {0},
};
static const struct word resign_actions[] = {
    {"UnconditionallyDivestAttributes", HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES},
    {"DeleteObjects", HY_DELETE_OBJECTS},
    {"CancelPendingOwnershipAcquisitions", HY_CANCEL_PENDING_OWNERSHIP_ACQUISITIONS},
    {"DeleteObjectsThenDivest", HY_DELETE_OBJECTS_THEN_DIVEST},
    {"CancelThenDeleteThenDivest", HY_CANCEL_THEN_DELETE_THEN_DIVEST},
    {"NoAction", HY_NO_ACTION},
    {0},
};

static const struct {
    const char *name;
    const struct word *words;
} properties[PROPERTY_COUNT] = {
    [PROPERTY_DATATYPE] = {"datatype"},
    [PROPERTY_ORDER] = {"order", orders},
    [PROPERTY_TRANSPORTATION] = {"transportation"},
    [PROPERTY_DIMENSIONS] = {"dimensions"},
    [PROPERTY_CLASS_DIMENSIONS] = {"dimensions"},
    [PROPERTY_SPACE] = {"routing space"},
    [PROPERTY_UPPER_BOUND] = {"upper bound"},
    [PROPERTY_DEFAULT_RANGE] = {"value when unspecified"},
    [PROPERTY_RELIABLE] = {"reliability", truths},
    [PROPERTY_RATE] = {"rate"},
    [PROPERTY_ENABLED] = {"value", truths},
    [PROPERTY_RESIGN_ACTION] = {"action", resign_actions},
};

const char *fom_property_name(enum property property)
{
    return properties[property].name;
}

bool fom_says_nothing(const char *text)
{
    return !text || !*text || !strcmp(text, "NA");
}

static hy_status read_word(const struct word *words, const char *text, struct statement *statement)
{
    const struct word *word = words;
    while (word->text && strcasecmp(word->text, text) != 0)
        word++;
    if (!word->text) {
        status_explain("one of %s", words->text);
        for (word = words + 1; word->text; word++)
            status_explain("%s, %s", status_text(), word->text);
        return HY_ERROR_READING_FDD;
    }
    while (words->number != word->number)
        words++;
    statement->text = words->text;
    statement->number = word->number;
    return HY_OK;
}

/* A bound that 64 bits cannot hold counts as the greatest that they can. */
static hy_status read_bound(struct pool *pool, const char *text, struct statement *statement)
{
    const char *digits = text + (*text == '+');
    if (!*digits || digits[strspn(digits, "0123456789")])
        return fail(HY_ERROR_READING_FDD, "a whole number in plain digits");
    statement->number = strtoull(digits, NULL, 10);
    statement->text = pool_format(pool, "%" PRIu64, statement->number);
    return HY_OK;
}

/* These two pass over what they take, and the spaces after it. */
static bool take(const char **at, const char *mark)
{
    if (strncmp(*at, mark, strlen(mark)) != 0)
        return false;
    *at += strlen(mark);
    *at += strspn(*at, " ");
    return true;
}

static bool take_number(const char **at, uint64_t *result)
{
    char *end;
    if (**at < '0' || **at > '9')
        return false;
    *result = strtoull(*at, &end, 10);
    *at = end + strspn(end, " ");
    return true;
}

/* [2..5), or a point as [2) or 2. */
static hy_status read_range(struct pool *pool, const char *text, struct statement *statement)
{
    struct fom_range range = {0};
    bool is_bracketed = take(&text, "["), is_sound = take_number(&text, &range.lower);
    range.upper = range.lower + 1;
    if (is_sound && is_bracketed)
        is_sound = (!take(&text, "..") || take_number(&text, &range.upper)) && take(&text, ")");
    if (!is_sound || *text || range.lower >= range.upper)
        return fail(HY_ERROR_READING_FDD, "Excluded, or a range such as [2..5)");
    statement->range = range;
    statement->text = pool_format(pool, "[%" PRIu64 "..%" PRIu64 ")", range.lower, range.upper);
    return HY_OK;
}

static hy_status read_rate(struct pool *pool, const char *text, struct statement *statement)
{
    char *end;
    double rate = strtod(text, &end);
    if (*end || !isfinite(rate) || signbit(rate))
        return fail(HY_ERROR_READING_FDD, "a number of updates a second, such as 2.5");
    statement->rate = rate;
    statement->text = pool_format(pool, "%.15g", rate);
    return HY_OK;
}

/* On failure, the status text says what the value must be. */
static hy_status read_value(struct pool *pool, enum property property, const char *text, struct statement *statement)
{
    if (properties[property].words)
        return read_word(properties[property].words, text, statement);
    if (property == PROPERTY_UPPER_BOUND)
        return read_bound(pool, text, statement);
    if (property == PROPERTY_DEFAULT_RANGE)
        return read_range(pool, text, statement);
    if (property == PROPERTY_RATE)
        return read_rate(pool, text, statement);
    statement->text = pool_text(pool, text);
    return HY_OK;
}

hy_status fom_state(struct fom_module *module, struct declaration *declaration, enum property property,
                    const char *text, unsigned line)
{
    if (fom_says_nothing(text))
        return HY_OK;
    if (property == PROPERTY_TRANSPORTATION)
        text = fom_transportation_name(module, text);
    const char *what = fom_property_name(property), *kind = fom_kind_name(declaration->kind);
    struct statement *statement = pool_new(&module->pool, sizeof *statement);
    statement->place = (struct place){module, line};
    if (read_value(&module->pool, property, text, statement))
        return fail_reading(module, line, "the %s of %s %.200s is '%.100s', but must be %s", what, kind,
                            declaration->name, text, status_text());

    const struct statement *earlier = declaration->stated[property];
    if (earlier && strcmp(earlier->text, statement->text) != 0)
        return fail_reading(module, line, "the %s of %s %.200s is %.100s here, but %.100s at line %u", what, kind,
                            declaration->name, statement->text, earlier->text, earlier->place.line);
    declaration->stated[property] = statement;
    return HY_OK;
}

static int by_name_then_line(const void *left, const void *right)
{
    const struct reference *a = left, *b = right;
    int order = strcmp(a->name, b->name);
    return order ? order : (a->line > b->line) - (a->line < b->line);
}

/* As {A, B}. */
static const char *set_text(struct pool *pool, const struct reference *names, size_t count)
{
    size_t size = sizeof "{}";
    for (size_t i = 0; i < count; i++)
        size += strlen(names[i].name) + strlen(", ");
    char *text = pool_new(pool, size), *end = stpcpy(text, "{");
    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? ", " : ""), names[i].name);
    *end = '}';
    return text;
}

void fom_state_dimensions(struct fom_module *module, struct declaration *declaration, enum property property,
                          struct reference *names, size_t count, unsigned line)
{
    if (count)
        qsort(names, count, sizeof *names, by_name_then_line);
    struct reference *set = pool_new(&module->pool, count * sizeof *set);
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        if (!i || strcmp(names[i].name, names[i - 1].name) != 0)
            set[size++] = (struct reference){pool_text(&module->pool, names[i].name), names[i].line};

    struct statement statement = {{module, line}, set_text(&module->pool, set, size), .dimensions = {set, size}};
    declaration->stated[property] = pool_copy(&module->pool, &statement, sizeof statement);
}

#define SWITCH(field) PROPERTY_ENABLED, offsetof(struct fom_switches, field)

const struct fom_switch *fom_switch_named(const char *name)
{
    static const struct fom_switch switches[] = {
        {"autoProvide", SWITCH(auto_provide)},
        {"conveyRegionDesignatorSets", SWITCH(convey_region_designator_sets)},
        {"conveyProducingFederate", SWITCH(convey_producing_federate)},
        {"attributeScopeAdvisory", SWITCH(attribute_scope_advisory)},
        {"attributeRelevanceAdvisory", SWITCH(attribute_relevance_advisory)},
        {"objectClassRelevanceAdvisory", SWITCH(object_class_relevance_advisory)},
        {"interactionRelevanceAdvisory", SWITCH(interaction_relevance_advisory)},
        {"serviceReporting", SWITCH(service_reporting)},
        {"exceptionReporting", SWITCH(exception_reporting)},
        {"delaySubscriptionEvaluation", SWITCH(delay_subscription_evaluation)},
        {"automaticResignAction", PROPERTY_RESIGN_ACTION, offsetof(struct fom_switches, automatic_resign_action)},
    };
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (!strcasecmp(name, switches[i].name))
            return &switches[i];
    return NULL;
}
