#include "wire/soap_runtime.h"

#include "base/memory.h"
#include "base/status.h"

const struct Namespace soap_spaces[] = {
    [SOAP_SPACE_ENVELOPE] = {"soap", "http://schemas.xmlsoap.org/soap/envelope/"},
    [SOAP_SPACE_ENCODING] = {"SOAP-ENC"}, /* unused; without a URI it is not declared */
    [SOAP_SPACE_INSTANCE] = {"xsi", "http://www.w3.org/2001/XMLSchema-instance"},
    [SOAP_SPACE_IEEE] = {"hla", "http://standards.ieee.org/IEEE1516-2010/WSDL/v1"},
    [SOAP_SPACE_HALYARD] = {"hy", "urn:halyard:1"},
    {0},
};

hy_status soap_codec_new(struct soap_codec **result)
{
    struct soap_codec *codec = memory_new(sizeof *codec);
    if (codec)
        codec->soap = soap_new1(SOAP_ENC_PLAIN | SOAP_IO_BUFFER | SOAP_C_UTFSTRING | SOAP_XML_STRICT | SOAP_XML_TREE);
    if (!codec || !codec->soap) {
        free(codec);
        return fail_out_of_memory();
    }
    soap_set_namespaces(codec->soap, soap_spaces);
    codec->depth = SOAP_USUAL_DEPTH;
    *result = codec;
    return HY_OK;
}

void soap_codec_limit_depth(struct soap_codec *codec, unsigned depth)
{
    codec->depth = depth;
}

void soap_codec_free(struct soap_codec *codec)
{
    if (!codec)
        return;
    soap_end(codec->soap);
    soap_free(codec->soap);
    buffer_free(&codec->scratch);
    free(codec);
}

/* libgsoap does not load without the symbols below, which soapcpp2 would generate. They serve its own headers, faults
 * and multi-reference values. We use none of those, so each says that there is nothing to do. */
__attribute__((visibility("default"))) struct Namespace namespaces[] = {{0}};

static void do_nothing(struct soap *soap)
{
    (void)soap;
}

static int succeed(struct soap *soap)
{
    (void)soap;
    return SOAP_OK;
}

static const char *no_text(struct soap *soap)
{
    (void)soap;
    return NULL;
}

static const char **spare_slot(struct soap *soap)
{
    static _Thread_local const char *slot;
    (void)soap;
    slot = NULL;
    return &slot;
}

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define HOOK(name, function) __typeof__(function) name __attribute__((alias(#function), visibility("default")))

HOOK(soap_serializeheader, do_nothing);
HOOK(soap_serializefault, do_nothing);
HOOK(soap_markelement, do_nothing);
HOOK(soap_delelement, do_nothing);
HOOK(soap_getheader, succeed);
HOOK(soap_putheader, succeed);
HOOK(soap_getfault, succeed);
HOOK(soap_putfault, succeed);
HOOK(soap_putelement, succeed);
HOOK(soap_getelement, no_text);
HOOK(soap_dupelement, no_text);
HOOK(soap_fault_subcode, no_text);
HOOK(soap_fault_string, no_text);
HOOK(soap_fault_detail, no_text);
HOOK(soap_faultcode, spare_slot);
HOOK(soap_faultsubcode, spare_slot);
HOOK(soap_faultstring, spare_slot);
HOOK(soap_faultdetail, spare_slot);
