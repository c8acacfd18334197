/* libhalyard-soap.so exports this and nothing else. lrc-thin/posix/transports.c looks it up. */
#include "wire/transport.h"

__attribute__((visibility("default"))) const struct transport_class *const halyard_soap_transport = &soap_transport;
