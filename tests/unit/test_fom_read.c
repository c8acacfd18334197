#include "tests/unit/fom_samples.h"

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"
#define NAMESPACE "xmlns=\"http://standards.ieee.org/IEEE1516-2010\""

static const char *harbour_with(const char *old, const char *new)
{
    return replaced(fixture_text("harbour.xml"), old, new);
}

static void assert_is_harbour(struct fom_source source, size_t warnings)
{
    struct fom *clean = model_of(fixture("harbour.xml")), *fom = model_of(source);
    assert_string_equal(description(fom), description(clean));
    assert_true(fom->switches.auto_provide);
    assert_int_equal(fom->datatypes.count, clean->datatypes.count);
    assert_int_equal(fom->warnings.count, warnings);
    fom_free(fom);
    fom_free(clean);
}

static void assert_refused(const char *text, const char *explanation)
{
    assert_source_refused(source_of("a.xml", text), explanation);
}

TEST(classes_and_members_are_read)
{
    struct fom *fom = model_of(fixture("harbour.xml"));
    hy_object_class vessel = HANDLE(fom->object_classes, "HLAobjectRoot.Vessel");
    assert_int_equal(fom->object_classes.count, MIM_OBJECTS + 2);
    assert_int_equal(FIND(fom->object_classes, "HLAobjectRoot.Vessel.Ferry")->parent, vessel);

    const struct fom_attribute *position = FIND(fom->attributes, "Position");
    assert_int_equal(position->declared_by, vessel);
    assert_int_equal(position->order, HY_TIME_STAMP);
    assert_int_equal(position->transportation, FOM_BEST_EFFORT);
    assert_string_equal(position->datatype, "Point");
    assert_int_equal(position->dimensions.count, 2);
    assert_int_equal(position->dimensions.items[0], HANDLE(fom->dimensions, "Berth"));
    assert_int_equal(position->dimensions.items[1], HANDLE(fom->dimensions, "Basin"));
    assert_int_equal(FIND(fom->attributes, "\u00c9quipage")->order, HY_RECEIVE);

    const struct fom_interaction_class *hail = FIND(fom->interaction_classes, "HLAinteractionRoot.Hail");
    assert_int_equal(hail->parent, 1);
    assert_int_equal(hail->order, HY_TIME_STAMP);
    assert_int_equal(hail->transportation, HANDLE(fom->transportations, "Radio"));
    assert_int_equal(hail->dimensions.count, 1);
    assert_int_equal(FIND(fom->parameters, "Message")->declared_by, MIM_INTERACTIONS + 1);
    assert_string_equal(FIND(fom->parameters, "Message")->datatype, "HLAunicodeString");
    fom_free(fom);
}

TEST(tables_are_read)
{
    struct fom *fom = model_of(fixture("harbour.xml"));
    assert_int_equal(FIND(fom->dimensions, "Berth")->upper_bound, 40);
    assert_int_equal(FIND(fom->dimensions, "Basin")->upper_bound, INT64_MAX);
    assert_false(FIND(fom->transportations, "Radio")->reliable);
    assert_true(FIND(fom->update_rates, "Slow")->hertz == 0.5);
    assert_true(fom->switches.auto_provide);
    assert_false(fom->switches.service_reporting);
    assert_int_equal(fom->switches.automatic_resign_action, HY_DELETE_OBJECTS);
    fom_free(fom);
}

TEST(each_switch_sets_its_own_field)
{
    static const char *const names[] = {
        "autoProvide",
        "conveyRegionDesignatorSets",
        "conveyProducingFederate",
        "attributeScopeAdvisory",
        "attributeRelevanceAdvisory",
        "objectClassRelevanceAdvisory",
        "interactionRelevanceAdvisory",
        "serviceReporting",
        "exceptionReporting",
        "delaySubscriptionEvaluation",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct fom *fom =
            model_of(source_of("a.xml", pool_format(&samples, MODEL(TAG(switches, "<%s isEnabled='1'/>")), names[i])));
        const struct fom_switches *is = &fom->switches;
        const bool fields[] = {
            is->auto_provide,
            is->convey_region_designator_sets,
            is->convey_producing_federate,
            is->attribute_scope_advisory,
            is->attribute_relevance_advisory,
            is->object_class_relevance_advisory,
            is->interaction_relevance_advisory,
            is->service_reporting,
            is->exception_reporting,
            is->delay_subscription_evaluation,
        };
        for (size_t j = 0; j < COUNT_OF(fields); j++)
            assert_int_equal(fields[j], i == j);
        assert_int_equal(is->automatic_resign_action, HY_CANCEL_THEN_DELETE_THEN_DIVEST);
        fom_free(fom);
    }
}

TEST(datatypes_are_kept)
{
    struct fom *fom = model_of(fixture("harbour.xml"));
    assert_int_equal(fom->datatypes.count, MIM_DATATYPES + 6);
    assert_string_equal(FIND(fom->datatypes, "Unsigned16")->bits, "16");
    assert_string_equal(FIND(fom->datatypes, "Unsigned16")->endian, "Little");
    assert_string_equal(FIND(fom->datatypes, "Metres")->base, "HLAfloat64BE");
    assert_string_equal(FIND(fom->datatypes, "Metres")->units, "m");
    assert_string_equal(FIND(fom->datatypes, "Lengths")->cardinality, "Dynamic");
    assert_string_equal(FIND(fom->datatypes, "Lengths")->encoding, "HLAvariableArray");
    assert_string_equal(FIND(fom->datatypes, "Point")->parts.items[1].name, "East");

    const struct fom_datatype *kind = FIND(fom->datatypes, "CargoKind"), *cargo = FIND(fom->datatypes, "Cargo");
    assert_int_equal(kind->parts.count, 3);
    assert_string_equal(kind->parts.items[2].name, "Cars");
    assert_string_equal(kind->parts.items[2].value, "2");
    assert_int_equal(cargo->kind, FOM_VARIANT_RECORD);
    assert_string_equal(cargo->discriminant, "Kind");
    assert_string_equal(cargo->base, "CargoKind");
    assert_string_equal(cargo->parts.items[0].value, "Cars");
    assert_string_equal(cargo->parts.items[0].datatype, "Lengths");
    assert_null(cargo->parts.items[1].datatype);
    fom_free(fom);
}

TEST(any_encoding_reads_the_same)
{
    const char *plain = fixture_text("harbour.xml"), *marked = harbour_with(DECLARATION, "\ufeff" DECLARATION);
    static const char *const unicode[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < COUNT_OF(unicode); i++) {
        assert_is_harbour(saved_as(unicode[i], plain), 0);
        assert_is_harbour(saved_as(unicode[i], marked), 0);
    }
    assert_is_harbour(saved_as("ISO-8859-1", harbour_with("UTF-8", "ISO-8859-1")), 0);
    assert_is_harbour(saved_as("CP850", harbour_with("\"UTF-8\"", " 'cp850'")), 0);
    assert_is_harbour(saved_as("UTF-8", harbour_with("UTF-8", "utf-16")), 0);
    assert_is_harbour(saved_as("UTF-8", harbour_with("UTF-8", "ISO-8859-1")), 0);
}

TEST(undeclared_latin1_is_read_with_a_warning)
{
    assert_is_harbour(saved_as("ISO-8859-1", fixture_text("harbour.xml")), 1);
    assert_is_harbour(saved_as("ISO-8859-1", harbour_with(DECLARATION, "")), 1);
    assert_is_harbour(source_of("a.xml", harbour_with("passengers", "\x93guests\x94")), 1);
    assert_refused(MODEL("\n\x81"), "a.xml:2: the byte 0x81 is neither UTF-8 nor Windows-1252");
    assert_refused("<?xml version='1.0' encoding='runes'?>" MODEL("\xe9"), "a.xml:1: the encoding 'runes' is unknown");
}

TEST(untidy_files_read_the_same)
{
    static const char *const changes[][2] = {
        {"\n", "\r\n"},
        {"\n", "\r"},
        {DECLARATION, "\n  " DECLARATION},
        {DECLARATION, DECLARATION "<!DOCTYPE objectModel SYSTEM 'absent.dtd'>"},
        {"</objectModel>\n", "</objectModel>\x1a"},
        {NAMESPACE, ""},
        {NAMESPACE, "xmlns='not a URI' xsi:schemaLocation='absent.xsd'"},
        {"<name>", "<name>\n\t \u00a0"},
        {"</name>", " \n</name>"},
        {"<name>Vessel", "<name><![CDATA[Ves]]><!-- a remark -->&#115;el"},
        {"<name>Vessel", "<x:name xmlns:x='urn:tool'><name>Ship</name></x:name><name>Vessel"},
        {"objectClass>", "ObjectClass>"},
        {"TimeStamp", "Timestamp"},
        {"HLAobjectRoot", "ObjectRoot"},
        {"<dimension>Basin</dimension>",
         "<dimension>Basin</dimension><dimension>NA</dimension><dimension>Basin</dimension>"},
        {"<dimension>Berth</dimension>\n            <dimension>Basin</dimension>", "Basin, Berth"},
        {"<autoProvide isEnabled=\"true\"/>", "<autoProvide>Enabled</autoProvide>"},
        {"<transportations>", "<transportations><transportation><name/><reliable/></transportation>"},
        {"<upperBound>40", "<upperBound>+040"},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        assert_is_harbour(source_of("a.xml", harbour_with(changes[i][0], changes[i][1])), 0);

    const char *prefixed = replaced(replaced(harbour_with(DECLARATION, ""), "<", "<h:"), "<h:/", "</h:");
    assert_is_harbour(source_of("a.xml", replaced(prefixed, "xmlns", "xmlns:h")), 0);
}

TEST(only_names_are_needed)
{
    struct fom *fom = model_of(source_of("a.xml", OBJECTS(CLASS("Buoy", ATTRIBUTE("Colour", "")))));
    assert_int_equal(FIND(fom->object_classes, "HLAobjectRoot.Buoy")->parent, 1);
    const struct fom_attribute *colour = FIND(fom->attributes, "Colour");
    assert_int_equal(colour->order, HY_RECEIVE);
    assert_int_equal(colour->transportation, FOM_RELIABLE);
    assert_null(colour->datatype);
    fom_free(fom);
}

TEST(harmless_faults_are_warnings)
{
    struct fom *fom =
        model_of(source_of("a.xml", OBJECTS(CLASS("A", "\n<atribute/>\n" ATTRIBUTE("B", TAG(dataType, "C"))))));
    assert_int_equal(fom->warnings.count, 2);
    assert_string_equal(fom->warnings.items[0],
                        "a.xml:2: warning: <atribute> has no meaning in <objectClass>, and is ignored");
    assert_string_equal(fom->warnings.items[1],
                        "a.xml:3: warning: attribute B of object class HLAobjectRoot.A uses the "
                        "datatype C, which no module declares");
    fom_free(fom);

    fom = model_of(source_of("a.xml", pool_format(&samples, MODEL("%s"), repeated("<x/>", 1000))));
    assert_int_equal(fom->warnings.count, 201);
    assert_contains(fom->warnings.items[200], "further warnings are left out");
    fom_free(fom);
}

TEST(a_dimension_may_have_a_default_range)
{
    static const struct {
        const char *bound, *value;
        uint64_t upper_bound, lower, upper, warnings;
    } cases[] = {
        {"10", "[2..5)", 10, 2, 5},
        {"10", " [ 2 .. 5 ) ", 10, 2, 5},
        {"10", "[0)", 10, 0, 1},
        {"10", "7", 10, 7, 8},
        {"10", "[8..20)", 10, 8, 10},
        {"10", "[10)", 10},
        {"10", "excluded", 10},
        {"10", "NA", 10},
        {"10", "[5..5)", 10, .warnings = 1},
        {"10", "[2..5]", 10, .warnings = 1},
        {"10", "-1", 10, .warnings = 1},
        {"9223372036854775808", "[1..9223372036854775808)", UINT64_C(1) << 63, 1, UINT64_C(1) << 63},
        {"99999999999999999999999", "Excluded", UINT64_MAX},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text =
            pool_format(&samples, MODEL(TAG(dimensions, NAMED(dimension, "D", TAG(upperBound, "%s") TAG(value, "%s")))),
                        cases[i].bound, cases[i].value);
        struct fom *fom = model_of(source_of("a.xml", text));
        const struct fom_dimension *dimension = FIND(fom->dimensions, "D");
        assert_int_equal(dimension->upper_bound, cases[i].upper_bound);
        assert_int_equal(dimension->default_range.lower, cases[i].lower);
        assert_int_equal(dimension->default_range.upper, cases[i].upper);
        assert_int_equal(fom->warnings.count, cases[i].warnings);
        fom_free(fom);
    }
}

TEST(faults_have_a_file_and_a_line)
{
    assert_refused("", "a.xml:1: the module is empty");
    assert_source_refused((struct fom_source){"a.xml"}, "a.xml:1: the module is empty");
    assert_source_refused((struct fom_source){"a.xml", {"<a>\n\0</a>", 9}}, "a.xml:2: this line holds a zero byte");
    assert_refused("\nhello", "a.xml:2: this is not a FOM");
    assert_refused("<html/>", "a.xml:1: this is not a FOM: its root is <html>");
    assert_refused("<?xml\nversion='1.0'?>\r<objectModel>\r\n</objects>", "a.xml:4: malformed XML");
    assert_refused(OBJECTS("\n" TAG(objectClass, ATTRIBUTE("B", ""))), "a.xml:2: this <objectClass> has no <name>");
    assert_refused(OBJECTS(CLASS("A", "\n" TAG(name, "B"))), "a.xml:2: this <objectClass> has two names, 'A' and 'B'");
    assert_refused(OBJECTS(CLASS("A.B", "")), "a.xml:1: the class name 'A.B' has a dot");
    assert_refused(harbour_with("TimeStamp", "Soon"),
                   "a.xml:21: the order of attribute Position is 'Soon', but must be one of Receive, TimeStamp");
    assert_refused(INTERACTIONS(INTERACTION("A", TAG(order, "Receive") "\n" TAG(order, "TimeStamp"))),
                   "a.xml:2: the order of interaction class A is TimeStamp here, but Receive at line 1");
    assert_refused(harbour_with(">40<", ">1,000<"), "a.xml:62: the upper bound of dimension Berth is '1,000'");
    assert_refused(harbour_with(">40<", ">-1<"), "must be a whole number");
    assert_refused(harbour_with("0.5", "0,5"), "the rate of update rate Slow is '0,5'");
    assert_refused(harbour_with("\"true\"", "'perhaps'"), "switch autoProvide is 'perhaps'");
    assert_refused(pool_format(&samples, OBJECTS("%s" CLASS("A.B", "")), repeated("\n", 70000)), "a.xml:70001: ");
}

TEST(every_truncation_is_refused)
{
    struct fom_source source = fixture("tugs.xml");
    for (source.content.size -= strlen(">\n"); source.content.size; source.content.size--)
        assert_source_refused(source, "tugs.xml:");
}

TEST(entities_and_dtds_are_never_used)
{
    assert_refused("<!DOCTYPE a [\n<!ENTITY a 'xx'><!ENTITY b '&a;&a;'>]>" MODEL("&b;"), "a.xml:2: the entity 'a'");
    assert_refused("<!DOCTYPE a [<!ENTITY a SYSTEM 'tests/data/settings/site.conf'>]>" MODEL("&a;"), "the entity 'a'");
    assert_refused("<!DOCTYPE a [<!ENTITY % a SYSTEM 'tests/data/settings/site.conf'>%a;]>" MODEL(""),
                   "the entity 'a'");
    assert_refused("<!DOCTYPE a SYSTEM 'absent.dtd'>" OBJECTS(CLASS("A&b;", "")), "Entity 'b' not defined");
    /* As a DTD, this file would be malformed. */
    assert_is_harbour(
        source_of("a.xml", harbour_with(DECLARATION, "<!DOCTYPE a SYSTEM 'tests/data/settings/site.conf'>")), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(classes_and_members_are_read),
        cmocka_unit_test(tables_are_read),
        cmocka_unit_test(each_switch_sets_its_own_field),
        cmocka_unit_test(datatypes_are_kept),
        cmocka_unit_test(any_encoding_reads_the_same),
        cmocka_unit_test(undeclared_latin1_is_read_with_a_warning),
        cmocka_unit_test(untidy_files_read_the_same),
        cmocka_unit_test(only_names_are_needed),
        cmocka_unit_test(harmless_faults_are_warnings),
        cmocka_unit_test(faults_have_a_file_and_a_line),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(entities_and_dtds_are_never_used),
        cmocka_unit_test(a_dimension_may_have_a_default_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
