/* The attributes of HLAfederation. Every node knows them from its notices, and serves its own federates; only the FDD
 * has to be fetched. */
#include "base/memory.h"
#include "services/local/mom/catalogue.h"
#include "services/local/mom/fetches.h"
#include "services/local/mom/report.h"
#include "services/local/mom/values.h"

enum row {
    NAME,
    VERSION,
    MIM,
    TIME_NAME,
    /* Conditional */
    FEDERATES,
    LAST_SAVE_NAME,
    LAST_SAVE_TIME,
    NEXT_SAVE_NAME,
    NEXT_SAVE_TIME,
    AUTO_PROVIDE,
    MODULES,
    FDD,
};

static const char *const names[] = {
    [NAME] = "HLAfederationName",
    [VERSION] = "HLARTIversion",
    [MIM] = "HLAMIMdesignator",
    [TIME_NAME] = "HLAtimeImplementationName",
    [FEDERATES] = "HLAfederatesInFederation",
    [LAST_SAVE_NAME] = "HLAlastSaveName",
    [LAST_SAVE_TIME] = "HLAlastSaveTime",
    [NEXT_SAVE_NAME] = "HLAnextSaveName",
    [NEXT_SAVE_TIME] = "HLAnextSaveTime",
    [AUTO_PROVIDE] = "HLAautoProvide",
    [MODULES] = "HLAFOMmoduleDesignatorList",
    [FDD] = "HLAcurrentFDD",
};

/* A restore leaves the FOM as it is. */
#define RESTORED (MOM_ATTRIBUTE(MODULES) - MOM_ATTRIBUTE(FEDERATES))

mom_attributes federation_values_among(const struct node *node, struct handle_list attributes)
{
    mom_attributes set = 0;
    for (size_t row = 0; row < COUNT_OF(names); row++)
        if (handles_overlap(ONE_HANDLE(catalogue_attribute(node, node->mom.federation_class, names[row])), attributes))
            set |= MOM_ATTRIBUTE(row);
    return set;
}

static mom_attributes on_checkpoint(struct mom *mom, const struct checkpoint_fact *fact)
{
    uint64_t before = mom->scheduled_save;
    mom->scheduled_save = fact->phase == SAVE_WAITING ? fact->number : 0;
    if (fact->outcome.type == &federation_restored_type)
        return RESTORED;
    return mom->scheduled_save != before ? MOM_ATTRIBUTE(NEXT_SAVE_NAME) | MOM_ATTRIBUTE(NEXT_SAVE_TIME) : 0;
}

static mom_attributes apply(struct mom *mom, struct message notice)
{
    switch (notice.type->id) {
    case ID_MEMBER_FACT:
    case ID_MEMBER_LEFT:
        return MOM_ATTRIBUTE(FEDERATES);
    case ID_MODEL:
        return MOM_ATTRIBUTE(MODULES) | MOM_ATTRIBUTE(FDD);
    case ID_SWITCHES_FACT:
        return MOM_ATTRIBUTE(AUTO_PROVIDE);
    case ID_CHECKPOINT_FACT:
        return on_checkpoint(mom, notice.body);
    case ID_LAST_SAVE_FACT:
        mom->last_save = *(const struct last_save_fact *)notice.body;
        mom->last_save.label = pool_text(&mom->pool, mom->last_save.label);
        return MOM_ATTRIBUTE(LAST_SAVE_NAME) | MOM_ATTRIBUTE(LAST_SAVE_TIME);
    default:
        return 0;
    }
}

void federation_values_follow(struct node *node, struct message notice)
{
    node->mom.due |= apply(&node->mom, notice);
}

static struct handle_list members_of(const struct node *node)
{
    struct pool *pool = &node->local->pool;
    hy_federate *handles = pool_new(pool, map_count(&node->members) * sizeof *handles);
    size_t count = 0;
    MAP_EACH (struct member, member, &node->members)
        handles[count++] = member->handle;
    return handles_union(pool, NO_HANDLES, (struct handle_list){handles, count});
}

static const char *text_of(const struct node *node, enum row row)
{
    switch (row) {
    case NAME:
        return node->name;
    case VERSION:
        return MOM_RTI_VERSION;
    case MIM:
        return node->model->mim_name ? node->model->mim_name : "HLAstandardMIM";
    case TIME_NAME:
        return time_type_name(node->facts->blueprint.time_type);
    case LAST_SAVE_NAME:
        return node->mom.last_save.label ? node->mom.last_save.label : "";
    default:
        return node->mom.scheduled_save ? node->checkpoint.fact->label : "";
    }
}

static void write_value(hy_writer *writer, const struct node *node, enum row row)
{
    if (row == FEDERATES)
        write_handles(writer, members_of(node));
    else if (row == LAST_SAVE_TIME)
        write_time(writer, node, node->mom.last_save.stamp, node->mom.last_save.has_stamp);
    else if (row == NEXT_SAVE_TIME)
        write_time(writer, node, checkpoint_save_time(&node->checkpoint), node->mom.scheduled_save);
    else if (row == AUTO_PROVIDE)
        hy_write_boolean(writer, node_auto_provides(node));
    else if (row == MODULES)
        write_texts(writer, node->model->module_names);
    else
        hy_write_unicode_string(writer, text_of(node, row));
}

static hy_status reflect_fdd(const struct fetch *fetch, const void *answer)
{
    struct node *node = fetch->node;
    struct report *update = report_open_update(node, node->mom.federation_class, MOM_FEDERATION_INSTANCE);
    hy_write_unicode_string(report_field(update, names[FDD]), ((const struct read_document_response *)answer)->text);
    return report_send_here(update);
}

static mom_attributes watched_here(const struct node *node)
{
    mom_attributes set = 0;
    MAP_EACH (struct interest, interest,
              interests_of_class(&node->interests.object_classes, node->mom.federation_class))
        if (interest->object.node == node->number)
            set |= federation_values_among(node, interest->object.subscribed);
    return set;
}

void federation_values_settle(struct node *node)
{
    mom_attributes due = node->mom.due ? node->mom.due & watched_here(node) : 0;
    node->mom.due = 0;
    if (due & MOM_ATTRIBUTE(FDD))
        fetch_start((struct fetch){node, reflect_fdd, names[FDD]}, &node->dms,
                    MESSAGE(read_document, .document = THE_FDD));
    if (!(due & ~MOM_ATTRIBUTE(FDD)))
        return;
    struct report *update = report_open_update(node, node->mom.federation_class, MOM_FEDERATION_INSTANCE);
    for (enum row row = NAME; row < FDD; row++)
        if (due & MOM_ATTRIBUTE(row))
            write_value(report_field(update, names[row]), node, row);
    report_send_here(update);
}
