/* The 1516-2000, HLA 1.3 and 1516-2025 formats, alone and mixed with 1516-2010. */
#include "tests/unit/fom_samples.h"

#define FED "harbour.fed"
#define OLD "harbour_2000.xml"
#define NEW "harbour_2025.xml"
#define NAMESPACE_2025 " xmlns=\"http://standards.ieee.org/IEEE1516-2025\""

static struct fom_source changed(const char *name, const char *old, const char *new)
{
    return source_of(name, replaced(fixture_text(name), old, new));
}

static struct fom *with_harbour(struct fom_source source)
{
    struct fom *fom;
    assert_ok(fom_create(NULL, (struct fom_source[]){fixture("harbour.xml"), source}, 2, &fom));
    return fom;
}

/* Only the 2025 sample needs another module. */
static const char *description_of(const char *name, struct fom_source source)
{
    struct fom *fom = strcmp(name, NEW) ? model_of(source) : with_harbour(source);
    const char *text = description(fom);
    fom_free(fom);
    return text;
}

static void assert_reads_as(const char *name, struct fom_source source)
{
    assert_string_equal(description_of(name, source), description_of(name, fixture(name)));
}

static void assert_conflict(struct fom_source a, struct fom_source b, const char *explanation)
{
    struct fom *fom;
    assert_fails(fom_create(NULL, (struct fom_source[]){b, a}, 2, &fom), HY_INCONSISTENT_FDD, a.name);
    assert_contains(status_text(), b.name);
    assert_fails(fom_create(NULL, (struct fom_source[]){a, b}, 2, &fom), HY_INCONSISTENT_FDD, explanation);
}

static void assert_fed_refused(const char *text, const char *explanation)
{
    assert_source_refused(source_of("a.fed", text), explanation);
}

static void assert_fixed_handles(const struct fom *fom)
{
    assert_int_equal(HANDLE(fom->object_classes, "HLAobjectRoot"), FOM_OBJECT_ROOT);
    assert_int_equal(HANDLE(fom->interaction_classes, "HLAinteractionRoot"), 1);
    assert_int_equal(HANDLE(fom->attributes, "HLAprivilegeToDeleteObject"), FOM_PRIVILEGE_TO_DELETE);
    assert_int_equal(HANDLE(fom->transportations, "HLAreliable"), FOM_RELIABLE);
    assert_int_equal(HANDLE(fom->transportations, "HLAbestEffort"), FOM_BEST_EFFORT);
}

TEST(a_fed_file_is_read)
{
    struct fom *fom = model_of(fixture(FED));
    assert_fixed_handles(fom);
    assert_int_equal(fom->warnings.count, 0);
    assert_int_equal(fom->object_classes.count, MIM_OBJECTS + 5);
    assert_int_equal(fom->attributes.count, MIM_ATTRIBUTES + 4);
    const struct fom_attribute *position = FIND(fom->attributes, "Position"), *load = FIND(fom->attributes, "Load");
    assert_int_equal(position->order, HY_TIME_STAMP);
    assert_int_equal(position->transportation, FOM_BEST_EFFORT);
    assert_int_equal(position->space, HANDLE(fom->spaces, "Quay"));
    assert_int_equal(position->dimensions.count, 2);
    assert_int_equal(load->declared_by, HANDLE(fom->object_classes, "HLAobjectRoot.Vessel.Ferry"));
    assert_int_equal(load->order, HY_RECEIVE);
    assert_int_equal(load->transportation, FOM_RELIABLE);
    assert_int_equal(load->space + load->dimensions.count, 0);
    const struct fom_interaction_class *hail = FIND(fom->interaction_classes, "HLAinteractionRoot.Hail");
    assert_int_equal(hail->space, position->space);
    assert_int_equal(hail->dimensions.count, 2);
    assert_int_equal(FIND(fom->parameters, "Message")->declared_by, MIM_INTERACTIONS + 1);
    fom_free(fom);
}

TEST(each_space_has_its_own_dimensions)
{
    struct fom *fom = model_of(source_of("a.fed", "(FED (objects (class A (attribute B reliable receive Air)))"
                                                  "(spaces (space Sea (dimension X))"
                                                  "        (space Air (dimension X) (dimension Height))))"));
    struct handle_list air = FIND(fom->spaces, "Air")->dimensions;
    assert_int_equal(FIND(fom->spaces, "Sea")->dimensions.items[0], HANDLE(fom->dimensions, "Sea.X"));
    assert_int_equal(air.count, 2);
    assert_int_equal(air.items[0], HANDLE(fom->dimensions, "Air.X"));
    assert_int_equal(air.items[1], HANDLE(fom->dimensions, "Height"));
    assert_memory_equal(FIND(fom->attributes, "B")->dimensions.items, air.items, 2 * sizeof *air.items);
    fom_free(fom);
}

TEST(a_2000_file_is_read)
{
    struct fom *fom = model_of(fixture(OLD));
    assert_fixed_handles(fom);
    const struct fom_attribute *position = FIND(fom->attributes, "Position");
    assert_int_equal(position->order, HY_TIME_STAMP);
    assert_int_equal(position->transportation, FOM_BEST_EFFORT);
    assert_int_equal(position->dimensions.count, 2);
    assert_string_equal(position->datatype, "Point");
    assert_int_equal(FIND(fom->attributes, "Load")->transportation, HANDLE(fom->transportations, "Radio"));
    assert_int_equal(FIND(fom->parameters, "Message")->declared_by, MIM_INTERACTIONS + 1);
    assert_int_equal(FIND(fom->dimensions, "Berth")->upper_bound, 40);
    assert_true(fom->switches.auto_provide);
    assert_int_equal(FIND(fom->datatypes, "Deck")->parts.count, 3);
    assert_string_equal(FIND(fom->datatypes, "Deck")->parts.items[2].value, "2");
    fom_free(fom);
}

TEST(an_old_mom_gives_way_and_stays_reachable)
{
    struct fom *fom = with_harbour(fixture(OLD));
    const struct fom_attribute *host = FIND(fom->attributes, "HLAfederateHost");
    assert_int_equal(fom->warnings.count, 0);
    assert_int_equal(host->transportation, FOM_RELIABLE);
    assert_int_equal(host->dimensions.items[0], HANDLE(fom->dimensions, "HLAfederate"));
    assert_int_equal(FIND(fom->attributes, "HLAFDDID")->declared_by, host->declared_by);
    fom_free(fom);

    struct fom_source feds[] = {fixture(FED),
                                changed(FED, "Host best_effort receive)", "Host reliable receive) (attribute LBTS)")};
    assert_ok(fom_create(NULL, feds, 2, &fom));
    assert_int_equal(FIND(fom->attributes, "FederateHost")->transportation, FOM_BEST_EFFORT);
    assert_int_equal(FIND(fom->attributes, "LBTS")->declared_by,
                     HANDLE(fom->object_classes, "HLAobjectRoot.Manager.Federate"));
    fom_free(fom);
}

TEST(an_old_file_may_add_to_the_root)
{
    struct fom *fom = model_of(changed(FED, "(class RTIprivate)", "(attribute Tag reliable receive)"));
    assert_int_equal(FIND(fom->attributes, "Tag")->declared_by, FOM_OBJECT_ROOT);
    fom_free(fom);
}

TEST(the_fixed_handles_hold_with_a_mim_in_any_format)
{
    const struct fom_source mims[] = {
        fixture(FED),
        fixture(OLD),
        source_of("a.xml", "<objectModel" NAMESPACE_2025 ">" TAG(transportations, NAMED(transportation, "Radio", ""))
                               TAG(objects, CLASS("HLAobjectRoot", ATTRIBUTE("Tag", ""))) "</objectModel>"),
    };
    for (size_t i = 0; i < COUNT_OF(mims); i++) {
        struct fom *fom;
        assert_ok(fom_create(&mims[i], NULL, 0, &fom));
        assert_fixed_handles(fom);
        fom_free(fom);
    }
}

TEST(a_2025_module_adds_to_what_exists_in_either_order)
{
    const struct fom_source sources[] = {fixture("harbour.xml"), fixture(NEW), fixture("harbour.xml")};
    for (size_t first = 0; first < 2; first++) {
        struct fom *fom;
        assert_ok(fom_create(NULL, sources + first, 3 - first, &fom));
        assert_fixed_handles(fom);
        assert_int_equal(fom->warnings.count, 0);
        assert_int_equal(FIND(fom->attributes, "Propri\u00e9taire")->declared_by,
                         FIND(fom->attributes, "Position")->declared_by);
        assert_int_equal(FIND(fom->parameters, "Channel")->declared_by, FIND(fom->parameters, "Message")->declared_by);
        assert_int_equal(FIND(fom->datatypes, "CargoKind")->parts.count, 4);
        assert_non_null(FIND(fom->datatypes, "CargoKind")->base);
        assert_int_equal(FIND(fom->datatypes, "Cargo")->parts.count, 3);
        assert_string_equal(FIND(fom->datatypes, "Cargo")->discriminant, "Kind");
        assert_string_equal(FIND(fom->datatypes, "VesselReference")->base, "HLAunicodeString");
        fom_free(fom);
    }
}

TEST(a_2025_module_keeps_the_handles_that_are_out)
{
    struct fom_source addition =
        changed(NEW, "<name>HLAobjectRoot</name>", "<name>HLAobjectRoot</name>" ATTRIBUTE("Tag", ""));
    struct fom *base = model_of(fixture("harbour.xml")), *fom;
    assert_ok(fom_extend(base, &addition, 1, &fom));
    for (size_t i = 0; i < base->attributes.count; i++)
        assert_string_equal(fom->attributes.items[i].name, base->attributes.items[i].name);
    assert_int_equal(FIND(fom->attributes, "Tag")->declared_by, FOM_OBJECT_ROOT);
    fom_free(base);
    fom_free(fom);
}

TEST(dimensions_of_2025_classes_are_inherited)
{
    struct fom *fom = with_harbour(fixture(NEW));
    struct handle_list spoil = FIND(fom->attributes, "Spoil")->dimensions;
    assert_int_equal(spoil.count, 2);
    assert_int_equal(spoil.items[0], HANDLE(fom->dimensions, "Basin"));
    assert_int_equal(spoil.items[1], HANDLE(fom->dimensions, "Canal"));
    assert_int_equal(FIND(fom->object_classes, "HLAobjectRoot.Vessel.Barge")->dimensions.count, 1);
    assert_int_equal(FIND(fom->attributes, "Propri\u00e9taire")->dimensions.count, 0);
    assert_int_equal(FIND(fom->interaction_classes, "HLAinteractionRoot.Lock.Open")->dimensions.count, 1);
    fom_free(fom);
}

TEST(what_is_ignored_gets_a_warning)
{
    struct fom *fom =
        with_harbour(changed(NEW, "<name>Barge</name>", "<name>Barge</name>" NAMED(directedInteraction, "Hail", "")));
    assert_int_equal(fom->warnings.count, 1);
    assert_contains(fom->warnings.items[0], NEW ":17: warning: <directedInteraction> needs the services of 1516-2025");
    fom_free(fom);
    fom = model_of(changed(FED, "(class Ferry", "(class Ferry (sec_level \"Top (secret\")"));
    assert_int_equal(fom->warnings.count, 1);
    assert_string_equal(fom->warnings.items[0],
                        FED ":14: warning: (sec_level has no meaning in (class, and is ignored");
    fom_free(fom);
}

TEST(conflicts_between_formats_name_both_places)
{
    struct fom_source harbour = fixture("harbour.xml");
    assert_conflict(harbour, fixture(FED),
                    FED ":15: attribute Load of object class HLAobjectRoot.Vessel.Ferry has the transportation "
                        "HLAreliable here, but Radio at harbour.xml:");
    assert_conflict(harbour, changed(OLD, "\"Load\"", "'Cars'"), OLD ":12: attribute Cars of object class");
    assert_conflict(harbour, changed(NEW, "Propri\u00e9taire", "Position"),
                    NEW ":11: attribute Position of object class");
    assert_conflict(harbour, changed(NEW, "Spoil", "Position"), "is already inherited from HLAobjectRoot.Vessel");
    assert_conflict(harbour, changed(NEW, "<name>Sand", "<name>Cars"),
                    NEW ":51: datatype CargoKind differs in the enumerator Cars");
    assert_conflict(harbour, changed(NEW, "<name>Cargo</name>", "<name>Cargo</name>" TAG(discriminant, "Sort")),
                    "datatype Cargo differs in its discriminant");
    assert_conflict(fixture(FED), source_of("b.fed", "(FED (spaces (space Quay (dimension Berth))))"),
                    "b.fed:1: routing space Quay has the dimensions {Berth} here, but {Basin, Berth} at " FED ":6");
}

TEST(any_encoding_reads_the_same)
{
    static const char *const names[] = {FED, OLD, NEW}, *const charsets[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text = fixture_text(names[i]);
        for (size_t j = 0; j < COUNT_OF(charsets); j++) {
            assert_reads_as(names[i], saved_as(charsets[j], text));
            assert_reads_as(names[i], saved_as(charsets[j], pool_format(&samples, "\ufeff%s", text)));
        }
        assert_reads_as(names[i], saved_as("ISO-8859-1", text));
        assert_reads_as(names[i], changed(names[i], "\n", "\r\n"));
        assert_reads_as(names[i], changed(names[i], "\n", "\r"));
        assert_reads_as(names[i], changed(names[i], "  ", "\t"));
    }
}

TEST(untidy_files_read_the_same)
{
    static const char *const changes[][3] = {
        {FED, "(FED\n", "( ; the start\nfed"},
        {FED, "(class", "( CLASS"},
        {FED, "(attribute ", "(Attribute\u00a0"},
        {FED, "(space", "(SPACE"},
        {FED, "best_effort timestamp Quay", "BEST_EFFORT TimeStamp quay"},
        {FED, "ObjectRoot", "objectRoot"},
        {FED, "privilegeToDelete", "PrivilegeToDeleteObject"},
        {FED, "Vessel", "\"Vessel\";no blank"},
        {FED, "Load reliable receive", "Load"},
        {FED, "Message)))))\n", "Message))))) ;; the end"},
        {OLD, " DTDversion=\"1516.2\"", " xmlns='http://standards.ieee.org/IEEE1516-2010'"},
        {OLD, "name=\"", "NAME=\" "},
        {OLD, "Berth Basin", " Basin,\n Berth"},
        {OLD, "HLAobjectRoot", "ObjectRoot"},
        {OLD, "HLAprivilegeToDeleteObject", "privilegeToDelete"},
        {OLD, "HLAbestEffort", "best_effort"},
        {OLD, "<transportations>", "<transportations><transportation name='Reliable'/>"},
        {NEW, NAMESPACE_2025, ""},
        {NEW, NAMESPACE_2025, " xmlns='urn:tool'"},
        {NEW, "1516-2025\"", "1516-202X\""},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        assert_reads_as(changes[i][0], changed(changes[i][0], changes[i][1], changes[i][2]));
}

TEST(faults_have_a_file_and_a_line)
{
    assert_fed_refused(";; nothing\n(federal)", "a.fed:2: this is not a FOM");
    assert_fed_refused("(FED\n(objects\n(class A)", "a.fed:2: this (objects is never closed");
    assert_fed_refused("(FED (objects))\n)", "a.fed:2: this comes after the ')' at line 1");
    assert_fed_refused("(FED\n())", "a.fed:2: a keyword must follow '('");
    assert_fed_refused("(FED\n(Federation \"A))", "a.fed:2: the quotation mark is not closed");
    assert_fed_refused("(FED (objects\n(class)))", "a.fed:2: this (class has no name");
    assert_fed_refused("(FED (objects (class Oil\nTanker)))", "a.fed:2: 'Tanker' is one word too many");
    assert_fed_refused("(FED (objects (class A (attribute B\n(attribute C)))))",
                       "a.fed:2: (attribute does not belong in the (attribute at line 1");
    assert_source_refused(changed(FED, "timestamp Quay)", "soon Quay)"),
                          FED ":12: the order of attribute Position is 'soon'");
    assert_source_refused(changed(FED, "Quay)", "Pier)"), FED ":12: attribute Position uses the routing space Pier");
    assert_source_refused(changed(OLD, "\"40\"", "'many'"), OLD ":31: the upper bound of dimension Berth is 'many'");
    assert_source_refused(changed(OLD, "name=\"Ferry\"", ""), OLD ":11: this <objectClass> has no");
    assert_source_refused(changed(OLD, "\"absent.dtd\"", "'absent.dtd' [<!ENTITY a 'b'>]"), OLD ":2: the entity 'a'");
    assert_source_refused(changed(NEW, ">3<", ">three<"), NEW ":40: the upper bound of dimension Canal");
}

TEST(every_truncation_of_a_fed_file_is_refused)
{
    struct fom_source source = fixture(FED);
    for (source.content.size -= strlen(")\n"); source.content.size; source.content.size--)
        assert_source_refused(source, FED ":");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fed_file_is_read),
        cmocka_unit_test(each_space_has_its_own_dimensions),
        cmocka_unit_test(a_2000_file_is_read),
        cmocka_unit_test(an_old_mom_gives_way_and_stays_reachable),
        cmocka_unit_test(an_old_file_may_add_to_the_root),
        cmocka_unit_test(the_fixed_handles_hold_with_a_mim_in_any_format),
        cmocka_unit_test(a_2025_module_adds_to_what_exists_in_either_order),
        cmocka_unit_test(a_2025_module_keeps_the_handles_that_are_out),
        cmocka_unit_test(dimensions_of_2025_classes_are_inherited),
        cmocka_unit_test(what_is_ignored_gets_a_warning),
        cmocka_unit_test(conflicts_between_formats_name_both_places),
        cmocka_unit_test(any_encoding_reads_the_same),
        cmocka_unit_test(untidy_files_read_the_same),
        cmocka_unit_test(faults_have_a_file_and_a_line),
        cmocka_unit_test(every_truncation_of_a_fed_file_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
