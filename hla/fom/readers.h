/* Where modules come from. A new format is one reader, and one line in read.c that recognizes it. */
#pragma once

#include "base/buffer.h"
#include "hla/fom/module.h"
#include "hla/fom/xml.h"

/* Reads a module in whichever format it has. Fails with ErrorReadingFDD. */
hy_status fom_read(const struct fom_source *source, struct fom_module **result);

/* Turns a file into UTF-8 with a final zero byte, which `text->size` leaves out. Every line keeps its number. A
 * byte-order mark and an XML declaration, having served, are gone. */
hy_status fom_decode(struct fom_module *module, hy_bytes content, struct buffer *text);

/* IEEE 1516-2010, given the <objectModel> element. */
hy_status fom_read_2010(struct fom_module *module, const struct xml_node *root);
/* Its <dataTypes> element, in which nothing but size is a fault. */
hy_status fom_read_2010_datatypes(struct fom_module *module, const struct xml_node *datatypes);

/* The other XML formats. Their readers change the document. */
bool fom_is_2000(const struct xml_document *document);
hy_status fom_read_2000(struct fom_module *module, struct xml_document *document);
bool fom_is_2025(const struct xml_document *document);
hy_status fom_read_2025(struct fom_module *module, struct xml_document *document);

/* HLA 1.3, given the decoded text. */
hy_status fom_read_fed(struct fom_module *module, const char *text);

/* What comes before any MIM, so that the fixed handles hold. */
struct fom_module *fom_foundation(void);
struct fom_module *fom_standard_mim(void);
void fom_declare_standard_datatypes(struct fom_module *module);
