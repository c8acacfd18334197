/* The values that XML gives as one word: every kind but text, records and messages. */
#pragma once

#include "wire/soap_reader.h"

/* Reads what soap_reader_word gave into `item`. A failure has the field's exception, and names `element`. */
hy_status soap_value_read(struct soap_reader *reader, const struct field *field, const char *element, hy_bytes word,
                          void *item);
