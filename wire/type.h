/* Descriptors of the messages in wsdl/. The generator writes them; the binary codec and the SOAP codec follow them. */
#pragma once

#include "halyard.h"

enum kind {
    KIND_BOOL,
    KIND_NUMBER,  /* uint64_t */
    KIND_INTEGER, /* int64_t */
    KIND_REAL,    /* double */
    KIND_TEXT,    /* const char *; see base/text.h */
    KIND_BYTES,   /* laid out as hy_bytes */
    KIND_HANDLE,  /* uint64_t, in XML as decimal text */
    KIND_TOKEN,   /* uint64_t, in XML as the base64 of 8 bytes, most significant first */
    KIND_ENUM,    /* int */
    KIND_RECORD,  /* the struct that `type` describes */
    KIND_MESSAGE, /* struct message */
};

enum family {
    FAMILY_OP = 1 << 0,
    FAMILY_CALL = 1 << 1,
    FAMILY_REPLY = 1 << 2,
    FAMILY_CALLBACK = 1 << 3,
    FAMILY_CONTROL = 1 << 4,
    FAMILY_SESSION = 1 << 5,
    FAMILY_MIRROR = 1 << 6,
    FAMILY_LINK = 1 << 7,
    FAMILY_PEER = 1 << 8,
    FAMILY_FACT = 1 << 9,
    FAMILY_NOTICE = 1 << 10,
    FAMILY_STATE = 1 << 11,
    FAMILY_ANY = (1 << 12) - 1,
};

/* Each kind of token is a bit, so that a right is the set of the kinds that have it. */
enum token_kind { TOKEN_SERVICE = 1 << 0, TOKEN_OPERATOR = 1 << 1, TOKEN_FEDERATE = 1 << 2, TOKEN_ANY = (1 << 3) - 1 };

enum space { SPACE_IEEE, SPACE_HALYARD };

struct field {
    const char *name;        /* of the XML element, which is in the namespace of the type that holds the field */
    const char *item_name;   /* of the elements inside it, for a list that XML wraps; otherwise the element repeats */
    const struct type *type; /* of a record or an enum */
    uint16_t offset;
    uint16_t flag_offset; /* of the bool that says an optional field is present; 0 for text, which is NULL if absent */
    uint16_t families;    /* that a message may be of */
    uint8_t kind;
    uint8_t exception; /* the status for a value that cannot be read, or 0 */
    bool optional;
    bool repeated; /* the member is a struct list of `kind` */
    bool key;
};

struct type {
    const char *name;
    const struct field *fields;
    const char *const *values;   /* of an enum */
    const struct type *response; /* of an operation */
    uint16_t count;              /* of fields or values */
    uint16_t size;
    uint16_t id; /* 0 unless this is a message */
    uint16_t family;
    uint8_t space;
    uint8_t allowed;              /* the kinds of token that may call an operation */
    bool frozen;                  /* a record that can never gain fields */
    bool anytime, pure, unpaused; /* see wsdl/README.md */
};

/* The layout of every generated list. */
struct list {
    const void *items;
    size_t count;
};

/* A message of any type. The type is NULL if it was decoded from a later release, which has messages that we lack. */
struct message {
    const struct type *type;
    const void *body;
};

/* MESSAGE(time_advance_grant, .time = 5) lives until the end of the enclosing block. */
#define MESSAGE(name, ...) ((struct message){&name##_type, &(const struct name){__VA_ARGS__}})
/* MESSAGE_OF(time_advance_grant, &grant) wraps a struct, and checks its type. */
#define MESSAGE_OF(name, body) ((struct message){&name##_type, (const struct name *){body}})

struct contract {
    const char *role;
    const struct type *const *operations;
    size_t operation_count;
    const char *address; /* the endpoint as it stands in `wsdl` */
    const char *wsdl;
};

/* Sorted by name. */
extern const struct type *const message_types[];
extern const size_t message_type_count;
extern const char *const exception_names[];
extern const size_t exception_name_count;

/* These return NULL if there is no such message. */
const struct type *type_with_id(uint64_t id);
const struct type *type_named(const char *name);

/* The size in C of the field or, if it is a list, of one item. */
size_t field_item_size(const struct field *field);
/* Whether an optional field of `body` has a value; any other field has. */
bool field_is_present(const struct field *field, const void *body);
/* The status for a value of this field that cannot be read. */
hy_status field_exception(const struct field *field);

/* "InvalidLogicalTime" for HY_INVALID_LOGICAL_TIME. A status that we do not know counts as RTIinternalError. */
const char *status_name(hy_status status);
hy_status status_named(const char *name);
hy_status status_numbered(uint64_t number);
