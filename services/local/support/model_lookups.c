/* Clause 10: names and handles of the FOM. */
#include "base/status.h"
#include "hla/loose_names.h"
#include "hla/spaces.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

static const char *const order_names[] = {[HY_RECEIVE] = "Receive", [HY_TIME_STAMP] = "TimeStamp"};

/* A class may be named without its root. */
static bool names_class(const char *name, const char *full_name)
{
    const char *dot = strchr(full_name, '.');
    return !strcmp(name, full_name) || (dot && !strcmp(name, dot + 1));
}

static hy_status check_class(const struct model *model, hy_object_class class)
{
    return model_check_class(model, class) ? HY_INVALID_OBJECT_CLASS_HANDLE : HY_OK;
}

static hy_status check_attribute(const struct model *model, hy_object_class class, hy_attribute attribute)
{
    hy_status status = check_class(model, class);
    if (status || !(status = model_check_attributes(model, class, ONE_HANDLE(attribute))))
        return status;
    return attribute - 1 < model->attributes.count ? status : HY_INVALID_ATTRIBUTE_HANDLE;
}

static hy_status check_interaction(const struct model *model, hy_interaction_class class)
{
    return model_check_interaction(model, class) ? HY_INVALID_INTERACTION_CLASS_HANDLE : HY_OK;
}

static hy_status check_parameter(const struct model *model, hy_interaction_class class, hy_parameter parameter)
{
    hy_status status = check_interaction(model, class);
    if (status || !(status = model_check_parameter(model, class, parameter)))
        return status;
    return parameter - 1 < model->parameters.count ? status : HY_INVALID_PARAMETER_HANDLE;
}

/* 10.6 */
hy_status local_get_object_class_handle(struct federate *federate, const struct get_object_class_handle *request,
                                        struct get_object_class_handle_response *response)
{
    const struct model *model = federate->node->model;
    for (response->result = 1; response->result <= model->object_classes.count; response->result++)
        if (names_class(request->name, model_class(model, response->result)->name))
            return HY_OK;
    return fail(HY_NAME_NOT_FOUND, "no object class is called '%s'", request->name);
}

/* 10.7 */
hy_status local_get_object_class_name(struct federate *federate, const struct get_object_class_name *request,
                                      struct get_object_class_name_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_class(model, request->object_class);
    if (!status)
        response->result = model_class(model, request->object_class)->name;
    return status;
}

/* 10.11 */
hy_status local_get_attribute_handle(struct federate *federate, const struct get_attribute_handle *request,
                                     struct get_attribute_handle_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_class(model, request->object_class);
    if (status)
        return status;
    for (response->result = 1; response->result <= model->attributes.count; response->result++)
        if (!strcmp(request->name, model_attribute(model, response->result)->name) &&
            model_has_attribute(model, request->object_class, response->result))
            return HY_OK;
    return fail(HY_NAME_NOT_FOUND, "%s has no attribute called '%s'", model_class(model, request->object_class)->name,
                request->name);
}

/* 10.12 */
hy_status local_get_attribute_name(struct federate *federate, const struct get_attribute_name *request,
                                   struct get_attribute_name_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_attribute(model, request->object_class, request->attribute);
    if (!status)
        response->result = model_attribute(model, request->attribute)->name;
    return status;
}

/* 10.15 */
hy_status local_get_interaction_class_handle(struct federate *federate,
                                             const struct get_interaction_class_handle *request,
                                             struct get_interaction_class_handle_response *response)
{
    const struct model *model = federate->node->model;
    for (response->result = 1; response->result <= model->interaction_classes.count; response->result++)
        if (names_class(request->name, model_interaction(model, response->result)->name))
            return HY_OK;
    return fail(HY_NAME_NOT_FOUND, "no interaction class is called '%s'", request->name);
}

/* 10.16 */
hy_status local_get_interaction_class_name(struct federate *federate, const struct get_interaction_class_name *request,
                                           struct get_interaction_class_name_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_interaction(model, request->interaction_class);
    if (!status)
        response->result = model_interaction(model, request->interaction_class)->name;
    return status;
}

/* 10.17 */
hy_status local_get_parameter_handle(struct federate *federate, const struct get_parameter_handle *request,
                                     struct get_parameter_handle_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_interaction(model, request->interaction_class);
    if (status)
        return status;
    for (response->result = 1; response->result <= model->parameters.count; response->result++)
        if (!strcmp(request->name, model->parameters.items[response->result - 1].name) &&
            model_has_parameter(model, request->interaction_class, response->result))
            return HY_OK;
    return fail(HY_NAME_NOT_FOUND, "%s has no parameter called '%s'",
                model_interaction(model, request->interaction_class)->name, request->name);
}

/* 10.18 */
hy_status local_get_parameter_name(struct federate *federate, const struct get_parameter_name *request,
                                   struct get_parameter_name_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_parameter(model, request->interaction_class, request->parameter);
    if (!status)
        response->result = model->parameters.items[request->parameter - 1].name;
    return status;
}

/* 10.19 */
hy_status local_get_order_type(struct federate *federate, const struct get_order_type *request,
                               struct get_order_type_response *response)
{
    (void)federate;
    response->result = strcmp(request->name, order_names[HY_RECEIVE]) ? HY_TIME_STAMP : HY_RECEIVE;
    if (strcmp(request->name, order_names[response->result]) != 0)
        return fail(HY_INVALID_ORDER_NAME, "'%s' is not an order; there are Receive and TimeStamp", request->name);
    return HY_OK;
}

/* 10.20 */
hy_status local_get_order_name(struct federate *federate, const struct get_order_name *request,
                               struct get_order_name_response *response)
{
    (void)federate;
    response->result = order_names[request->order];
    return HY_OK;
}

/* 10.21 */
hy_status local_get_transportation_type_handle(struct federate *federate,
                                               const struct get_transportation_type_handle *request,
                                               struct get_transportation_type_handle_response *response)
{
    const struct model *model = federate->node->model;
    for (response->result = 1; response->result <= model->transportations.count; response->result++)
        if (!strcmp(request->name, model->transportations.items[response->result - 1].name))
            return HY_OK;
    return fail(HY_INVALID_TRANSPORTATION_NAME, "no transportation is called '%s'", request->name);
}

/* 10.22 */
hy_status local_get_transportation_type_name(struct federate *federate,
                                             const struct get_transportation_type_name *request,
                                             struct get_transportation_type_name_response *response)
{
    const struct model *model = federate->node->model;
    if (request->transportation - 1 >= model->transportations.count)
        return fail(HY_INVALID_TRANSPORTATION_TYPE, "no transportation has the handle %" PRIu64,
                    request->transportation);
    response->result = model->transportations.items[request->transportation - 1].name;
    return HY_OK;
}

/* 10.23 */
hy_status local_get_available_dimensions_for_class_attribute(
    struct federate *federate, const struct get_available_dimensions_for_class_attribute *request,
    struct get_available_dimensions_for_class_attribute_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_attribute(model, request->object_class, request->attribute);
    if (!status)
        response->result = model_attribute(model, request->attribute)->dimensions;
    return status;
}

/* 10.24 */
hy_status local_get_available_dimensions_for_interaction_class(
    struct federate *federate, const struct get_available_dimensions_for_interaction_class *request,
    struct get_available_dimensions_for_interaction_class_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = check_interaction(model, request->interaction_class);
    if (!status)
        response->result = model_interaction(model, request->interaction_class)->dimensions;
    return status;
}

/* 10.25 */
hy_status local_get_dimension_handle(struct federate *federate, const struct get_dimension_handle *request,
                                     struct get_dimension_handle_response *response)
{
    const struct model *model = federate->node->model;
    for (response->result = 1; response->result <= model->dimensions.count; response->result++)
        if (!strcmp(request->name, model->dimensions.items[response->result - 1].name))
            return HY_OK;
    return fail(HY_NAME_NOT_FOUND, "no dimension is called '%s'", request->name);
}

/* 10.26 */
hy_status local_get_dimension_name(struct federate *federate, const struct get_dimension_name *request,
                                   struct get_dimension_name_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = model_check_dimension(model, request->dimension);
    if (!status)
        response->result = model->dimensions.items[request->dimension - 1].name;
    return status;
}

/* 10.27 */
hy_status local_get_dimension_upper_bound(struct federate *federate, const struct get_dimension_upper_bound *request,
                                          struct get_dimension_upper_bound_response *response)
{
    const struct model *model = federate->node->model;
    hy_status status = model_check_dimension(model, request->dimension);
    if (!status)
        response->result = federate_bound(federate, model_dimension(model, request->dimension)->upper_bound);
    return status;
}

/* ---- HLA 1.3's names and routing spaces */

hy_status extension_match_name(struct federate *federate, const struct match_name *request,
                               struct match_name_response *response)
{
    return loose_names_match(federate->node->model, request->kind, request->scope, request->name, &federate->call.pool,
                             &response->result);
}

hy_status extension_get_space_name(struct federate *federate, const struct get_space_name *request,
                                   struct get_space_name_response *response)
{
    hy_status status = spaces_check(federate->node->model, request->space);
    if (!status)
        response->result = spaces_name(federate->node->model, request->space, &federate->call.pool);
    return status;
}

hy_status extension_get_space_dimensions(struct federate *federate, const struct get_space_dimensions *request,
                                         struct get_space_dimensions_response *response)
{
    hy_status status = spaces_check(federate->node->model, request->space);
    if (!status)
        response->result = spaces_dimensions(federate->node->model, request->space);
    return status;
}

hy_status extension_get_attribute_space(struct federate *federate, const struct get_attribute_space *request,
                                        struct get_attribute_space_response *response)
{
    hy_status status = check_attribute(federate->node->model, request->object_class, request->attribute);
    if (!status)
        response->result = spaces_of_attribute(federate->node->model, request->attribute);
    return status;
}

hy_status extension_get_interaction_space(struct federate *federate, const struct get_interaction_space *request,
                                          struct get_interaction_space_response *response)
{
    hy_status status = check_interaction(federate->node->model, request->interaction_class);
    if (!status)
        response->result = spaces_of_interaction(federate->node->model, request->interaction_class);
    return status;
}
