/* The SOAP codec: every message against the contracts' schemas, and then XML as other clients write it. */
#include "tests/unit/expect.h"

#include <float.h>
#include <libxml/parserInternals.h>
#include <libxml/xmlschemas.h>
#include <math.h>

#include "base/memory.h"
#include "tests/unit/message_samples.h"
#include "wire/codec.h"
#include "wire/soap.h"
#include "wsdl/contracts.h"

#define IEEE "http://standards.ieee.org/IEEE1516-2010/WSDL/v1"
#define OPENING                                                                         \
    "<e:Envelope xmlns:e='http://schemas.xmlsoap.org/soap/envelope/' xmlns='" IEEE "' " \
    "xmlns:h='urn:halyard:1' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>"
#define ENVELOPE(body) OPENING "<e:Body>" body "</e:Body></e:Envelope>"
#define CONNECT(text) ENVELOPE("<connect><localSettingsDesignator>" text "</localSettingsDesignator></connect>")
#define DELETE(rest)                                                                             \
    ENVELOPE("<deleteObjectInstance><objectInstanceDesignator>7</objectInstanceDesignator>" rest \
             "</deleteObjectInstance>")
#define ONE_FIELD(operation, field, value) ENVELOPE("<" operation "><" field ">" value "</" field "></" operation ">")

static struct soap_codec *codec;
static struct pool pool;
static struct buffer xml;

static int set_up(void **state)
{
    (void)state;
    return (int)soap_codec_new(&codec);
}

static int tear_down(void **state)
{
    (void)state;
    soap_codec_free(codec);
    pool_free(&pool);
    buffer_free(&xml);
    return 0;
}

static hy_bytes bytes_of(const char *text)
{
    return (hy_bytes){text, strlen(text)};
}

static void assert_same(struct message actual, struct message expected)
{
    struct buffer first = {0}, second = {0};
    assert_ok(message_encode(&first, actual));
    assert_ok(message_encode(&second, expected));
    assert_int_equal(first.size, second.size);
    assert_true(!memcmp(first.data, second.data, first.size));
    buffer_free(&first);
    buffer_free(&second);
}

static void assert_reads_as(const char *text, struct message expected)
{
    struct message message;
    assert_ok(soap_decode_request(codec, bytes_of(text), &pool, &message));
    assert_same(message, expected);
}

static void assert_round_trip(struct message message)
{
    const void *body;
    xml.size = 0;
    assert_ok(soap_encode_message(codec, &xml, message));
    assert_ok(soap_decode_response(codec, buffer_bytes(&xml), message.type, &pool, &body));
    assert_same((struct message){message.type, body}, message);
}

TEST(every_message_comes_back_the_same)
{
    for (size_t i = 0; i < message_type_count; i++) {
        assert_round_trip(sample(&pool, message_types[i], false));
        assert_round_trip(sample(&pool, message_types[i], true));
    }
}

/* The contract's two schemas as documents of their own: the standard's, and ours, which imports it. */
static xmlChar *schemas[2];

static xmlParserInputPtr load_import(const char *url, const char *id, xmlParserCtxtPtr parser)
{
    (void)url, (void)id;
    return xmlNewStringInputStream(parser, schemas[0]);
}

static xmlSchemaPtr schema_of(const struct contract *contract)
{
    xmlDocPtr wsdl = xmlReadDoc(BAD_CAST contract->wsdl, NULL, NULL, 0);
    xmlNodePtr schema = xmlFirstElementChild(xmlFirstElementChild(xmlDocGetRootElement(wsdl)));
    xmlSetProp(xmlFirstElementChild(xmlNextElementSibling(schema)), BAD_CAST "schemaLocation", BAD_CAST "ieee");
    for (size_t i = 0; i < COUNT_OF(schemas); i++, schema = xmlNextElementSibling(schema)) {
        xmlDocPtr document = xmlNewDoc(NULL);
        xmlDocSetRootElement(document, xmlDocCopyNode(schema, document, 1));
        xmlNewNs(xmlDocGetRootElement(document), BAD_CAST IEEE, BAD_CAST "hla");
        xmlNewNs(xmlDocGetRootElement(document), BAD_CAST "urn:halyard:1", BAD_CAST "hy");
        xmlDocDumpMemory(document, &schemas[i], &(int){0});
        xmlFreeDoc(document);
    }
    xmlSetExternalEntityLoader(load_import);
    xmlSchemaParserCtxtPtr parser = xmlSchemaNewMemParserCtxt((const char *)schemas[1], xmlStrlen(schemas[1]));
    xmlSchemaPtr result = xmlSchemaParse(parser);
    assert_non_null(result);
    xmlSchemaFreeParserCtxt(parser);
    xmlFree(schemas[0]);
    xmlFree(schemas[1]);
    xmlFreeDoc(wsdl);
    return result;
}

static void assert_valid(xmlSchemaPtr schema, struct message message)
{
    xml.size = 0;
    assert_ok(soap_encode_message(codec, &xml, message));
    xmlDocPtr envelope = xmlReadMemory((const char *)xml.data, (int)xml.size, NULL, NULL, 0);
    assert_non_null(envelope);
    xmlNodePtr content = xmlFirstElementChild(xmlFirstElementChild(xmlDocGetRootElement(envelope)));
    xmlSchemaValidCtxtPtr validator = xmlSchemaNewValidCtxt(schema);
    assert_int_equal(xmlSchemaValidateOneElement(validator, content), 0);
    xmlSchemaFreeValidCtxt(validator);
    xmlFreeDoc(envelope);
}

TEST(every_operation_agrees_with_its_contract)
{
    const struct contract *contracts[] = {&index_contract, &fms_contract,  &dms_contract,  &ooms_contract,
                                          &tms_contract,   &ddms_contract, &local_contract};
    for (size_t i = 0; i < COUNT_OF(contracts); i++) {
        xmlSchemaPtr schema = schema_of(contracts[i]);
        for (size_t j = 0; j < contracts[i]->operation_count * 2; j++) {
            assert_valid(schema, sample(&pool, contracts[i]->operations[j / 2], j % 2));
            assert_valid(schema, sample(&pool, contracts[i]->operations[j / 2]->response, j % 2));
        }
        xmlSchemaFree(schema);
    }
}

TEST(numbers_come_back_exactly)
{
    const double reals[] = {0.1, -0.0, 1.0 / 3, DBL_MAX, DBL_TRUE_MIN, INFINITY, -INFINITY, NAN};
    for (size_t i = 0; i < COUNT_OF(reals); i++)
        assert_round_trip(MESSAGE(wait_for_callbacks, i % 2 ? INT64_MIN : INT64_MAX, reals[i]));
    assert_round_trip(MESSAGE(acknowledge, UINT64_MAX));
}

/* The sizes move every kind of markup across the end of gSOAP's 64 KB buffer. */
TEST(long_values_come_back_exactly)
{
    char *text = pool_new(&pool, 66000);
    for (size_t size = 64700; size < 65400; size++) {
        memset(text, 'x', size);
        assert_round_trip(MESSAGE(register_federation_synchronization_point, text, {"abcd", 4}));
        assert_round_trip(MESSAGE(join_federation_execution, text, AWKWARD_TEXT));
    }
}

TEST(the_largest_frame_fits_and_more_does_not)
{
    uint8_t *large = memory_new(SOAP_BODY_LIMIT);
    xml.size = 0;
    assert_ok(soap_encode_message(codec, &xml, MESSAGE(delete_object_instance, 1, {large, FRAME_LIMIT})));
    size_t size = xml.size;
    assert_int_equal(soap_encode_message(codec, &xml, MESSAGE(delete_object_instance, 1, {large, SOAP_BODY_LIMIT})),
                     HY_RTI_INTERNAL_ERROR);
    assert_contains(status_text(), "over the limit");
    assert_int_equal(xml.size, size);
    free(large);
}

TEST(invalid_values_are_not_written)
{
    xml.size = 0;
    assert_int_equal(soap_encode_message(codec, &xml, MESSAGE(connect, "caf\xe9")), HY_RTI_INTERNAL_ERROR);
    assert_contains(status_text(), "localSettingsDesignator 'caf?' is not UTF-8");
    assert_int_equal(soap_encode_message(codec, &xml, MESSAGE(resign_federation_execution, 9)),
                     HY_INVALID_RESIGN_ACTION);
    assert_int_equal(xml.size, 0);
}

TEST(text_may_be_spelled_in_any_way)
{
    assert_reads_as(CONNECT("&#128674;&#x1F6a2;&#0000065;&#60;&#38;&#34;&#13;&#xA;&apos;&gt;"),
                    MESSAGE(connect, "\xf0\x9f\x9a\xa2\xf0\x9f\x9a\xa2"
                                     "A<&\"\r\n'>"));
    assert_reads_as(CONNECT("<![CDATA[ <!DOCTYPE x>&lt;]]]]><![CDATA[>]]>a<!-- <b> -->c<?p <q>?>"),
                    MESSAGE(connect, " <!DOCTYPE x>&lt;]]>ac"));
    assert_reads_as(CONNECT("a\r\nb\rc"), MESSAGE(connect, "a\nb\nc"));
    assert_reads_as(ENVELOPE("<connect><localSettingsDesignator/></connect>"), MESSAGE(connect, ""));
}

TEST(stock_clients_are_understood)
{
    struct message plain = MESSAGE(delete_object_instance, 7);
    assert_reads_as(DELETE(""), plain);
    assert_reads_as(DELETE("<userSuppliedTag i:nil='1'/><timeStamp i:nil='true'></timeStamp>"), plain);
    assert_reads_as(DELETE("<userSuppliedTag/><timeStamp> </timeStamp><later a='/>'><x/>text<y>1</y></later><z/>"),
                    plain);
    assert_reads_as(DELETE("<timeStamp>AAAAAAAAAQI=</timeStamp><userSuppliedTag>YWJj&#13;\nZA==</userSuppliedTag>"),
                    MESSAGE(delete_object_instance, 7, {"abcd", 4}, 0x102, true));
    assert_reads_as("\xef\xbb\xbf<?xml version='1.0'?>\r\n<!-- hello -->" OPENING "\r\n <e:Header><h:a e:actor='b'/>"
                    "</e:Header>\r\n <e:Body e:encodingStyle=''>\r\n  <p:deleteObjectInstance xmlns:p='" IEEE "' >\r\n"
                    "\t<q:objectInstanceDesignator xmlns:q='" IEEE "' i:type='string'> 7 </q:objectInstanceDesignator >"
                    "\r\n  </p:deleteObjectInstance>\r\n </e:Body>\r\n</e:Envelope>\r\n<!-- bye -->",
                    plain);
    assert_reads_as(ENVELOPE("<publishObjectClassAttributes><objectClassDesignator>3</objectClassDesignator>"
                             "<attributeDesignatorSet i:nil='true'/></publishObjectClassAttributes>"),
                    MESSAGE(publish_object_class_attributes, 3));
    assert_reads_as(
        ENVELOPE("<h:waitForCallbacks><h:most>+5</h:most><h:seconds>1.5E1</h:seconds></h:waitForCallbacks>"),
        MESSAGE(wait_for_callbacks, 5, 15));
}

TEST(an_unknown_message_stays_unknown)
{
    struct message frames = MESSAGE(send_frames, "p", {(struct message[]){{0}, MESSAGE(acknowledge, 1)}, 2});
    assert_round_trip(frames);
    assert_reads_as(
        ENVELOPE("<h:sendFrames><h:pipe>p</h:pipe><h:frames><h:novelty><h:a>1</h:a></h:novelty></h:frames>"
                 "<h:frames><h:acknowledge><h:number>1</h:number></h:acknowledge></h:frames></h:sendFrames>"),
        frames);
}

static const struct {
    const char *xml, *cause;
    hy_status status; /* if not RTIinternalError */
} refused[] = {
    {"", "malformed XML: the document is cut short"},
    {"--boundary\r\n", "does not begin with a tag"},
    {"\xff\xfe<", "does not begin with a tag in UTF-8"},
    {"<!DOCTYPE e [<!ENTITY a 'b'>]>" CONNECT("&a;"), "does not allow a DOCTYPE"},
    {"<html/>", "<html> stands where SOAP has <Envelope>"},
    {"<Envelope xmlns='http://www.w3.org/2003/05/soap-envelope'/>", "<Envelope> must be in the namespace"},
    {ENVELOPE(""), "<Body> is empty"},
    {ENVELOPE("<dance/>"), "there is no operation <dance>"},
    {ENVELOPE("<connectResponse/>"), "there is no operation <connectResponse>"},
    {ENVELOPE("<disconnect/><disconnect/>"), "<disconnect> does not belong in <Body>"},
    {ENVELOPE("<h:disconnect/>"), "<disconnect> must be in the namespace " IEEE},
    {ENVELOPE("<disconnect/x"), "in <Body>: a tag is malformed"},
    {ENVELOPE("<disconnect/ >"), "in <Body>: a tag is malformed"},
    {ENVELOPE("<disconnect a?='b'/>"), "'a?' cannot name an attribute"},
    {ENVELOPE("<disconnect><a=b/></disconnect>"), "in <a=b>: that is no name for an element"},
    {ENVELOPE("<disconnect a=b/>"), "in <Body>: a tag is malformed"},
    {ENVELOPE("<disconnect></connect>"), "in <disconnect>: the end tag has another name"},
    {ENVELOPE("<disconnect><a><b></a></b></disconnect>"), "in <b>: the end tag has another name"},
    {ENVELOPE("<disconnect>now</disconnect>"), "in <disconnect>: there is text where elements belong"},
    {ENVELOPE("<disconnect/>") "<a/>", "something follows </Envelope>"},
    {ENVELOPE("<connect/>"), "<connect> lacks <localSettingsDesignator>"},
    {ENVELOPE("<connect><localSettingsDesignator i:nil='true'/></connect>"), "must not be nil"},
    {CONNECT("caf\xe9"), "in <localSettingsDesignator>: the text is not UTF-8"},
    {CONNECT("\1"), "has a control character"},
    {CONNECT("a&#0;b"), "has a control character"},
    {CONNECT("&#xD800;"), "is not UTF-8"},
    {CONNECT("&#4294967361;"), "a character reference is malformed"},
    {CONNECT("&nbsp;"), "an & begins no known entity"},
    {CONNECT("1 < 2"), "a < begins no tag"},
    {CONNECT("<!-- a"), "has no end"},
    {CONNECT("a<\xff"), "in <localSettingsDesignator>: the text is not UTF-8"},
    {OPENING "<e:Body><connect><localSettingsDesignator>a<", "in <localSettingsDesignator>: the document is cut short"},
    {CONNECT("a<b/>"), "there is an element where a value belongs"},
    {DELETE("<userSuppliedTag/><userSuppliedTag/>"), "has <userSuppliedTag> twice"},
    {DELETE("<tag/><timeStamp/>"), "<tag> does not belong in <deleteObjectInstance>"},
    {DELETE("<timeStamp xmlns=''>AAAAAAAAAQI=</timeStamp>"), "<timeStamp> must be in the namespace"},
    {DELETE("<p:userSuppliedTag xmlns:p='" IEEE "'/><p:timeStamp></p:timeStamp>"), "must be in the namespace"},
    {DELETE("<userSuppliedTag>YQ==YQ==</userSuppliedTag>"), "<userSuppliedTag> is not valid base64"},
    {DELETE("<userSuppliedTag>YWJjZ</userSuppliedTag>"), "is not valid base64"},
    {DELETE("<timeStamp>YWJj</timeStamp>"), "<timeStamp> is 'YWJj', which is not the base64 of 8 bytes",
     HY_INVALID_LOGICAL_TIME},
    {ONE_FIELD("timeAdvanceRequest", "logicalTime", ""), "not the base64 of 8 bytes", HY_INVALID_LOGICAL_TIME},
    {ONE_FIELD("getFederateName", "federateDesignator", "-1"), "'-1', which is not a handle",
     HY_INVALID_FEDERATE_HANDLE},
    {ONE_FIELD("getFederateName", "federateDesignator", ""), "not a handle", HY_INVALID_FEDERATE_HANDLE},
    {ONE_FIELD("getOrderName", "orderType", "Soon"), "not a valid OrderType", HY_INVALID_ORDER_TYPE},
    {ONE_FIELD("synchronizationPointAchieved", "successIndicator", "yes"), "not true or false"},
    {ONE_FIELD("createRegion", "dimensionDesignatorSet", "<a/>"), "<a> does not belong in <dimensionDesignatorSet>"},
    {ONE_FIELD("h:destroyResource", "h:federation", "18446744073709551616"), "not an unsigned integer"},
    {ONE_FIELD("h:waitForCallbacks", "h:most", "9223372036854775808"), "not an integer of 64 bits"},
    {ONE_FIELD("h:waitForCallbacks", "h:seconds", "1,5"), "<seconds> is '1,5', which is not a number"},
    {ONE_FIELD("h:waitForCallbacks", "h:seconds", "0x10"), "not a number"},
    {ONE_FIELD("h:sendFrames", "h:frames", "<h:sendFrames/>"), "<sendFrames> does not belong in <frames>"},
};

static void assert_refused(hy_bytes text, hy_status status, const char *cause)
{
    struct message message;
    assert_int_equal(soap_decode_request(codec, text, &pool, &message), status);
    assert_contains(status_text(), cause);
}

TEST(bad_requests_are_refused_with_the_cause)
{
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_refused(bytes_of(refused[i].xml), refused[i].status ? refused[i].status : HY_RTI_INTERNAL_ERROR,
                       refused[i].cause);
    static const char whole[] = DELETE("<userSuppliedTag>YQ==</userSuppliedTag><timeStamp i:nil='true'/>");
    for (size_t size = 0; size < strlen(whole); size++)
        assert_refused((hy_bytes){whole, size}, HY_RTI_INTERNAL_ERROR, "malformed XML");
    assert_reads_as(whole, MESSAGE(delete_object_instance, 7, {"a", 1}));
}

static void assert_flood_refused(const char *start, const char *before, const char *after, const char *cause)
{
    xml.size = 0;
    buffer_append(&xml, start, strlen(start));
    for (int i = 0; i < 100000; i++) {
        const char *piece = pool_format(&pool, "%s%d%s", before, i, after);
        buffer_append(&xml, piece, strlen(piece));
    }
    buffer_append(&xml, ">", 1);
    assert_refused(buffer_bytes(&xml), HY_RTI_INTERNAL_ERROR, cause);
}

TEST(floods_are_refused)
{
    assert_flood_refused(OPENING "<e:Header>", "<a", ">", "the limit of 100 levels (--max-depth)");
    const char *crowded = "";
    for (int i = 0; i < 100; i++)
        crowded = pool_format(&pool, "%s xmlns:p%d='a'", crowded, i);
    crowded = pool_format(&pool, OPENING "<e:Header%s><a%s><a%s>", crowded, crowded, crowded);
    assert_flood_refused(crowded, "<a", "/>", "too many namespace declarations");
    assert_flood_refused(OPENING "<e:Header", " a_long_name_for_an_attribute_", "=''", "too many attributes");
    assert_flood_refused(OPENING "<", "a", "", "name of an element is too long");
}

/* The innermost element is at this depth. */
static const char *nested(size_t depth, const char *innermost)
{
    const char *text = innermost;
    for (size_t level = 3; level < depth; level++)
        text = pool_format(&pool, "<a>%s</a>", text);
    return pool_format(&pool, OPENING "<e:Header>%s</e:Header><e:Body><disconnect/></e:Body></e:Envelope>", text);
}

TEST(the_limit_on_depth_is_exact)
{
    static const char *const forms[] = {"<b></b>", "<b/>", "<b c='d'></b>", "<b xsi:nil=\"true\"/>"};
    static const unsigned limits[] = {16, 250, SOAP_USUAL_DEPTH};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        soap_codec_limit_depth(codec, limits[i]);
        for (size_t j = 0; j < COUNT_OF(forms); j++) {
            assert_reads_as(nested(limits[i], forms[j]), MESSAGE(disconnect, 0));
            assert_refused(bytes_of(nested(limits[i] + 1, forms[j])), HY_RTI_INTERNAL_ERROR,
                           pool_format(&pool, "deeper than the limit of %u levels (--max-depth)", limits[i]));
        }
    }
}

static unsigned depth_of_messages(unsigned families);

/* Of the elements inside a record's own. */
static unsigned depth_inside(const struct type *type)
{
    unsigned most = 0;
    for (size_t i = 0; i < type->count; i++) {
        const struct field *field = &type->fields[i];
        unsigned depth =
            (field->item_name ? 2 : 1) + (field->kind == KIND_RECORD    ? depth_inside(field->type)
                                          : field->kind == KIND_MESSAGE ? depth_of_messages(field->families)
                                                                        : 0);
        most = depth > most ? depth : most;
    }
    return most;
}

static unsigned depth_of_messages(unsigned families)
{
    unsigned most = 0;
    for (size_t i = 0; i < message_type_count; i++) {
        unsigned depth = message_types[i]->family & families ? 1 + depth_inside(message_types[i]) : 0;
        most = depth > most ? depth : most;
    }
    return most;
}

TEST(every_message_is_within_the_least_limit_on_depth)
{
    enum { ENVELOPE_AND_BODY = 2 };
    assert_in_range(ENVELOPE_AND_BODY + depth_of_messages(FAMILY_ANY), 8, 16);
}

TEST(a_fault_carries_its_status_and_explanation)
{
    const void *body;
    for (hy_status status = 1; status < exception_name_count; status++) {
        xml.size = 0;
        assert_ok(soap_encode_fault(codec, &xml, status, AWKWARD_TEXT, true));
        assert_int_equal(soap_decode_response(codec, buffer_bytes(&xml), &connect_response_type, &pool, &body), status);
        assert_string_equal(status_text(), AWKWARD_TEXT);
    }
    hy_bytes foreign = bytes_of(ENVELOPE("<e:Fault><faultstring>no</faultstring><detail><b/></detail></e:Fault>"));
    assert_int_equal(soap_decode_response(codec, foreign, &connect_response_type, &pool, &body), HY_RTI_INTERNAL_ERROR);
    assert_string_equal(status_text(), "no");
    hy_bytes silent = bytes_of(ENVELOPE("<e:Fault><faultstring/></e:Fault>"));
    assert_fails(soap_decode_response(codec, silent, &connect_response_type, &pool, &body), HY_RTI_INTERNAL_ERROR,
                 "a fault with no explanation");
    hy_bytes other = bytes_of(ENVELOPE("<disconnectResponse/>"));
    assert_int_equal(soap_decode_response(codec, other, &connect_response_type, &pool, &body), HY_CONNECTION_FAILED);
    assert_contains(status_text(), "<disconnectResponse> came in place of <connectResponse>");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_message_comes_back_the_same),
        cmocka_unit_test(every_operation_agrees_with_its_contract),
        cmocka_unit_test(numbers_come_back_exactly),
        cmocka_unit_test(long_values_come_back_exactly),
        cmocka_unit_test(the_largest_frame_fits_and_more_does_not),
        cmocka_unit_test(invalid_values_are_not_written),
        cmocka_unit_test(text_may_be_spelled_in_any_way),
        cmocka_unit_test(stock_clients_are_understood),
        cmocka_unit_test(an_unknown_message_stays_unknown),
        cmocka_unit_test(bad_requests_are_refused_with_the_cause),
        cmocka_unit_test(floods_are_refused),
        cmocka_unit_test(the_limit_on_depth_is_exact),
        cmocka_unit_test(every_message_is_within_the_least_limit_on_depth),
        cmocka_unit_test(a_fault_carries_its_status_and_explanation),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
