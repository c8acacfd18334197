#include "services/local/time/survey.h"

#include "services/local/node.h"
#include "services/local/time/grants.h"

struct survey survey_take(const struct node *node)
{
    struct survey survey = {OUTLOOK_OF_NOBODY, OUTLOOK_OF_NOBODY};
    VECTOR_EACH (struct federate, federate, &node->federates) {
        struct outlook own = grants_outlook(federate), beaten = own;
        if (own.floor < survey.all.floor) {
            beaten.floor = survey.all.floor;
            survey.lowest = federate;
        }
        if (own.has_reaction && (!survey.all.has_reaction || own.reaction < survey.all.reaction)) {
            beaten.reaction = survey.all.reaction;
            beaten.has_reaction = survey.all.has_reaction;
            survey.quickest = federate;
        }
        survey.all = outlook_join(survey.all, own);
        survey.runners_up = outlook_join(survey.runners_up, beaten);
    }
    return survey;
}

time_bound survey_galt(const struct survey *survey, const struct federate *federate, struct outlook others)
{
    struct outlook rest = federate == survey->quickest ? survey->runners_up : survey->all;
    rest.floor = federate == survey->lowest ? survey->runners_up.floor : survey->all.floor;
    rest.assured = survey->all.assured;
    const struct logical_clock *clock = &federate->timing.ahead;
    /* A flush moves the federate up to this bound at once, so nothing that it sends later can wake anyone below it. */
    struct outlook own = clock->advance == ADVANCE_AND_FLUSH ? OUTLOOK_OF_NOBODY : survey->all;
    time_bound galt = outlook_bound_among(clock->time_type, outlook_join(rest, others), own);
    return time_max(galt, federate->timing.promised.bound);
}
