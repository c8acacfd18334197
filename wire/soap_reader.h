/* Walks an XML document in memory, element by element, with gSOAP's parser. A failure says in which element. */
#pragma once

#include "wire/soap_filter.h"
#include "wire/soap_runtime.h"

enum { LONGEST_TAG = 255 };

struct soap_reader {
    struct soap_codec *codec;
    struct soap_filter filter;
    struct pool *pool;
};

/* An element that has been entered. Its user reads it to its end, in one of the ways below, before the next. */
struct element {
    const char *name; /* without the prefix */
    const char *uri;  /* of its namespace: one of soap_spaces, or any other, or NULL */
    bool is_nil;
    bool is_empty; /* <tag/> */
    size_t tag_length;
    char tag[LONGEST_TAG + 1];
};

/* Enters the root. soap_reader_close must follow, even after a failure; the reader must stay where it is until then. */
hy_status soap_reader_open(struct soap_reader *reader, hy_bytes xml, struct element *root);
/* After the root: fails unless the document ends here. */
hy_status soap_reader_finish(struct soap_reader *reader, const struct element *root);
void soap_reader_close(struct soap_reader *reader);

/* Enters the next child of `parent`. If there is none, leaves the parent and sets child->name to NULL. */
hy_status soap_reader_next(struct soap_reader *reader, const struct element *parent, struct element *child);
/* Ignores what is left of the element. */
hy_status soap_reader_skip(struct soap_reader *reader, const struct element *element);
/* The element's text, exactly, in the pool. */
hy_status soap_reader_text(struct soap_reader *reader, const struct element *element, const char **result);
/* The content of an element that holds a number, a name or base64: without the space around it, with a zero after it,
 * and with entities left as they are. It is valid until the reader is next used. */
hy_status soap_reader_word(struct soap_reader *reader, const struct element *element, hy_bytes *result);
