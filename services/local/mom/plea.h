/* A plea is an adjust, request or service interaction, on its way through the RTI. Its parameters are read by name. The
 * first that is missing or malformed fails the plea, and later ones read as zero or nothing. */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"

struct plea {
    struct node *node;
    hy_interaction_class class;
    struct value_list values;
    hy_federate sender;
    struct federate *federate; /* that it is about; NULL if that is the federation */
    hy_status status;          /* of reading it */
    struct pool pool;
};

/* The full name of its class. */
const char *plea_name(const struct plea *plea);

bool plea_has(const struct plea *plea, const char *name);
/* Whether a time was given, and is not the undefined one. */
bool plea_has_time(const struct plea *plea, const char *name);
/* An HLAinteger32BE within these bounds, which is also what a boolean, a switch or an enumerator is. */
int32_t plea_number(struct plea *plea, const char *name, int32_t least, int32_t most);
/* An HLAhandle, an HLAlogicalTime or an HLAtimeInterval. The 8 bytes may also come without their count. */
uint64_t plea_bits(struct plea *plea, const char *name);
struct handle_list plea_handles(struct plea *plea, const char *name);
const char *plea_text(struct plea *plea, const char *name);
hy_bytes plea_bytes(struct plea *plea, const char *name);

static inline bool plea_flag(struct plea *plea, const char *name)
{
    return plea_number(plea, name, 0, 1);
}

/* Each of these tables ends with an empty row. A name is that of the class, without its ancestors. */
struct plea_handler {
    const char *name;
    hy_status (*handle)(struct plea *plea);
};
extern const struct plea_handler federate_adjustments[], federate_requests[], federation_adjustments[],
    federation_requests[];

/* Whether the name is one of HLAservice's standard subclasses; and queues the call that it stands for. */
bool orders_know(const char *name);
hy_status orders_place(struct plea *plea, const char *name);
hy_status orders_place_assignment(struct plea *plea);
/* Fails those that have not begun, for the reason in status_text(). */
void orders_refuse(struct federate *federate, hy_status status);
void orders_free(struct vector *orders);

/* HLArequestFOMmoduleData, of a federate or of the federation. */
hy_status request_module(struct plea *plea);
