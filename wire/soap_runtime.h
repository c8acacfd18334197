/* What the SOAP encoder and decoder share: gSOAP's context and the namespaces. */
#pragma once

#include <stdsoap2.h>

#include "wire/soap.h"

/* A fault's detail is named for the status, with this at the end. */
#define EXCEPTION_SUFFIX "Exception"
/* What follows the name in the tag of an absent field. */
#define NIL_ENDING " xsi:nil=\"true\"/>"

/* Indexes of soap_spaces. gSOAP fixes the first two. */
enum soap_space { SOAP_SPACE_ENVELOPE, SOAP_SPACE_ENCODING, SOAP_SPACE_INSTANCE, SOAP_SPACE_IEEE, SOAP_SPACE_HALYARD };

extern const struct Namespace soap_spaces[];

struct soap_codec {
    struct soap *soap;
    struct buffer scratch;
    unsigned depth;
};

static inline const struct Namespace *soap_space_of(const struct type *type)
{
    return &soap_spaces[type->space == SPACE_IEEE ? SOAP_SPACE_IEEE : SOAP_SPACE_HALYARD];
}
