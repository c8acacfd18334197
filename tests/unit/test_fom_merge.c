#include "tests/unit/fom_samples.h"

#define BUOY(members) OBJECTS(CLASS("Buoy", members))
#define COLOUR(details) ATTRIBUTE("Colour", details)
#define ENUMERATION(enumerators) DATATYPES(enumeratedDataTypes, NAMED(enumeratedData, "Tide", enumerators))
#define ENUMERATOR(name, number) NAMED(enumerator, name, TAG(value, #number))
#define RECORD(fields) DATATYPES(fixedRecordDataTypes, NAMED(fixedRecordData, "Pair", fields))
#define FIELD(name) NAMED(field, name, TAG(dataType, "HLAbyte"))

static hy_status merge(const char *first, const char *second, struct fom **result)
{
    return fom_create(NULL, (struct fom_source[]){source_of("a.xml", first), source_of("b.xml", second)}, 2, result);
}

/* The modules conflict in either order, and at a join too. Each has its fault on its last line. */
static void assert_conflict(const char *first, const char *second, const char *subject)
{
    struct fom *fom = NULL;
    struct fom_source late = source_of("b.xml", pool_format(&samples, "\n%s", second));
    assert_fails(merge(second, first, &fom), HY_INCONSISTENT_FDD, subject);
    assert_fails(merge(first, late.content.data, &fom), HY_INCONSISTENT_FDD, subject);
    assert_contains(status_text(), "a.xml:1");
    assert_contains(status_text(), "b.xml:2");

    struct fom *base = model_of(source_of("a.xml", first));
    const char *before = description(base);
    assert_fails(fom_extend(base, &late, 1, &fom), HY_INCONSISTENT_FDD, subject);
    assert_contains(status_text(), "a.xml:1");
    assert_string_equal(description(base), before);
    assert_null(fom);
    fom_free(base);
}

static void assert_agree(const char *first, const char *second)
{
    struct fom *forward, *backward;
    assert_ok(merge(first, second, &forward));
    assert_ok(merge(second, first, &backward));
    assert_string_equal(description(forward), description(backward));
    fom_free(forward);
    fom_free(backward);
}

static void assert_fixed_handles(const struct fom *fom)
{
    assert_int_equal(HANDLE(fom->object_classes, "HLAobjectRoot"), 1);
    assert_int_equal(HANDLE(fom->interaction_classes, "HLAinteractionRoot"), 1);
    assert_int_equal(HANDLE(fom->attributes, "HLAprivilegeToDeleteObject"), FOM_PRIVILEGE_TO_DELETE);
    assert_int_equal(HANDLE(fom->transportations, "HLAreliable"), FOM_RELIABLE);
    assert_int_equal(HANDLE(fom->transportations, "HLAbestEffort"), FOM_BEST_EFFORT);
    assert_true(FIND(fom->transportations, "HLAreliable")->reliable);
    assert_false(FIND(fom->transportations, "HLAbestEffort")->reliable);
}

TEST(the_standard_mim_is_built_in)
{
    struct fom *fom;
    assert_ok(fom_create(NULL, NULL, 0, &fom));
    assert_fixed_handles(fom);
    assert_int_equal(fom->object_classes.count, MIM_OBJECTS);
    assert_int_equal(fom->attributes.count, MIM_ATTRIBUTES);
    assert_int_equal(fom->interaction_classes.count, MIM_INTERACTIONS);
    assert_int_equal(fom->parameters.count, MIM_PARAMETERS);
    assert_int_equal(fom->datatypes.count, MIM_DATATYPES);
    assert_int_equal(fom->warnings.count, 0);
    assert_int_equal(fom->attributes.items[0].order, HY_TIME_STAMP);
    assert_int_equal(FIND(fom->attributes, "HLAGALT")->dimensions.items[0], HANDLE(fom->dimensions, "HLAfederate"));
    assert_int_equal(FIND(fom->dimensions, "HLAserviceGroup")->upper_bound, 7);
    const char *report = "HLAinteractionRoot.HLAmanager.HLAfederate.HLAreport.HLAreportServiceInvocation";
    assert_int_equal(FIND(fom->interaction_classes, report)->dimensions.count, 2);
    fom_free(fom);
}

TEST(a_supplied_mim_replaces_it)
{
    struct fom_source mim = fixture("small_mim.xml"), harbour = fixture("harbour.xml");
    struct fom *fom;
    assert_ok(fom_create(&mim, &harbour, 1, &fom));
    assert_fixed_handles(fom);
    assert_int_equal(fom->interaction_classes.count, 3);
    assert_int_equal(FIND(fom->attributes, "Serial")->declared_by, 1);
    assert_int_equal(fom->attributes.items[0].order, HY_TIME_STAMP);
    fom_free(fom);

    mim = source_of("mim.xml", MODEL(""));
    assert_ok(fom_create(&mim, NULL, 0, &fom));
    assert_fixed_handles(fom);
    fom_free(fom);
}

TEST(a_fault_in_the_mim_has_its_own_status)
{
    static const char *const mims[] = {
        "<objectModel>",
        BUOY(COLOUR(TAG(transportation, "Pigeon"))),
        MODEL(TAG(transportations, NAMED(transportation, "HLAreliable", TAG(reliable, "No")))),
    };
    for (size_t i = 0; i < COUNT_OF(mims); i++) {
        struct fom_source mim = source_of("mim.xml", mims[i]);
        struct fom *fom;
        assert_fails(fom_create(&mim, NULL, 0, &fom), HY_ERROR_READING_MIM, "mim.xml:1: ");
    }
}

TEST(a_module_may_repeat_the_mim_but_not_add_to_it)
{
    const char *careless =
        OBJECTS(CLASS("HLAobjectRoot", ATTRIBUTE("HLAprivilegeToDeleteObject", TAG(order, "Receive"))));
    struct fom_source mim = fixture("small_mim.xml"), module = source_of("a.xml", careless);
    struct fom *fom;
    assert_ok(fom_create(&mim, &module, 1, &fom));
    assert_int_equal(fom->attributes.items[0].order, HY_TIME_STAMP);
    assert_int_equal(fom->warnings.count, 1);
    assert_contains(fom->warnings.items[0], "Receive here, but TimeStamp at small_mim.xml:12, which prevails");
    fom_free(fom);

    assert_ok(fom_create(&mim, &mim, 1, &fom));
    assert_int_equal(fom->warnings.count, 0);
    fom_free(fom);

    assert_fails(fom_create(NULL, &mim, 1, &fom), HY_INCONSISTENT_FDD, "small_mim.xml:11: attribute Serial");
    assert_contains(status_text(), "only a MIM of your own");
    module = source_of("a.xml", INTERACTIONS(INTERACTION("HLAinteractionRoot", NAMED(parameter, "Serial", ""))));
    assert_fails(fom_create(NULL, &module, 1, &fom), HY_INCONSISTENT_FDD, "only a MIM of your own");
}

TEST(a_mim_is_told_by_its_content)
{
    const struct fom_source sources[] = {fixture("harbour.xml"), source_of("a.xml", "junk"), fixture("small_mim.xml")};
    assert_ptr_equal(fom_find_mim(sources, 3), &sources[2]);
    assert_null(fom_find_mim(sources, 2));
}

TEST(modules_may_come_in_any_order)
{
    const struct fom_source sources[] = {fixture("harbour.xml"), fixture("tugs.xml"), fixture("harbour.xml")};
    for (size_t first = 0; first < 2; first++) {
        struct fom *fom;
        assert_ok(fom_create(NULL, sources + first, 2, &fom));
        hy_object_class vessel = HANDLE(fom->object_classes, "HLAobjectRoot.Vessel");
        assert_int_equal(fom->object_classes.count, MIM_OBJECTS + 3);
        assert_int_equal(FIND(fom->object_classes, "HLAobjectRoot.Vessel.Tug")->parent, vessel);
        assert_int_equal(FIND(fom->attributes, "Position")->declared_by, vessel);
        assert_int_equal(FIND(fom->attributes, "Towline")->dimensions.items[0], HANDLE(fom->dimensions, "Berth"));
        assert_int_equal(fom->warnings.count, 0);
        fom_free(fom);
    }
}

TEST(an_undeclared_reference_is_refused_at_its_line)
{
    struct fom_source source = fixture("tugs.xml");
    struct fom *fom;
    assert_fails(fom_create(NULL, &source, 1, &fom), HY_INCONSISTENT_FDD,
                 "tugs.xml:15: attribute Towline of object class HLAobjectRoot.Vessel.Tug uses the dimension Berth, "
                 "which no module declares");
    source = source_of("a.xml", INTERACTIONS(INTERACTION("Hail", "\n" TAG(transportation, "Pigeon"))));
    assert_fails(fom_create(NULL, &source, 1, &fom), HY_INCONSISTENT_FDD,
                 "a.xml:2: interaction class HLAinteractionRoot.Hail uses the transportation Pigeon");
}

TEST(extending_keeps_handles_and_outlives_its_base)
{
    const struct fom_source sources[] = {fixture("harbour.xml"), fixture("tugs.xml")};
    struct fom *together, *fom = model_of(sources[0]);
    hy_attribute load = HANDLE(fom->attributes, "Load");
    assert_ok(fom_create(NULL, sources, 2, &together));
    for (size_t join = 1; join < 5; join++) {
        struct fom *base = fom;
        assert_ok(fom_extend(base, &sources[join % 2], 1, &fom));
        fom_free(base);
        assert_string_equal(description(fom), description(together));
    }
    assert_int_equal(HANDLE(fom->attributes, "Load"), load);
    fom_free(fom);
    fom_free(together);
}

TEST(a_later_module_may_fill_in_scaffolding)
{
    const struct fom_source later[] = {
        source_of("b.xml", INTERACTIONS(INTERACTION("Hail", TAG(order, "TimeStamp")))),
        source_of("c.xml", INTERACTIONS(INTERACTION("Hail", NAMED(parameter, "Message", "")))),
    };
    struct fom *first = model_of(source_of("a.xml", INTERACTIONS(INTERACTION("Hail", INTERACTION("Mayday", "")))));
    struct fom *second, *third;
    assert_ok(fom_extend(first, &later[0], 1, &second));
    assert_ok(fom_extend(second, &later[1], 1, &third));
    assert_int_equal(first->interaction_classes.items[MIM_INTERACTIONS].order, HY_RECEIVE);
    assert_int_equal(third->interaction_classes.items[MIM_INTERACTIONS].order, HY_TIME_STAMP);
    assert_int_equal(FIND(third->parameters, "Message")->declared_by, MIM_INTERACTIONS + 1);
    fom_free(second);
    fom_free(first);
    fom_free(third);
}

TEST(the_model_does_not_refer_to_its_sources)
{
    char *name = memory_text("a.xml"), *text = memory_text(BUOY(COLOUR(TAG(order, "Receive"))));
    struct fom *base = model_of(source_of(name, text)), *fom;
    memset(name, 0, strlen(name));
    memset(text, 0, strlen(text));
    free(name);
    free(text);
    struct fom_source other = source_of("b.xml", BUOY(COLOUR(TAG(order, "TimeStamp"))));
    assert_fails(fom_extend(base, &other, 1, &fom), HY_INCONSISTENT_FDD,
                 "b.xml:1: attribute Colour of object class HLAobjectRoot.Buoy has the order TimeStamp here, but "
                 "Receive at a.xml:1");
    fom_free(base);
}

TEST(repeats_and_silence_agree)
{
    assert_agree(fixture_text("harbour.xml"), fixture_text("harbour.xml"));
    assert_agree(BUOY(COLOUR(TAG(order, "TimeStamp"))), BUOY(COLOUR("")));
    assert_agree(BUOY(COLOUR(TAG(order, "TimeStamp"))), BUOY(COLOUR(TAG(order, "timestamp") TAG(semantics, "Hue"))));
    assert_agree(BUOY(COLOUR("")), BUOY(TAG(sharing, "Neither")));
    assert_agree(ENUMERATION(ENUMERATOR("Ebb", 1) ENUMERATOR("Flood", 2)),
                 ENUMERATION(ENUMERATOR("Flood", 2) ENUMERATOR("Ebb", 1)));
    assert_agree(MODEL(TAG(updateRates, NAMED(updateRate, "Slow", TAG(rate, "2")))),
                 MODEL(TAG(updateRates, NAMED(updateRate, "Slow", TAG(rate, "2.0")))));
}

TEST(conflicts_in_classes_name_both_places)
{
    const char *colour = "attribute Colour of object class HLAobjectRoot.Buoy";
    assert_conflict(BUOY(COLOUR(TAG(order, "Receive"))), BUOY(COLOUR(TAG(order, "TimeStamp"))), colour);
    assert_conflict(BUOY(COLOUR(TAG(dataType, "HLAbyte"))), BUOY(COLOUR(TAG(dataType, "HLAcount"))), colour);
    assert_conflict(BUOY(COLOUR(TAG(transportation, "HLAreliable"))),
                    BUOY(COLOUR(TAG(transportation, "HLAbestEffort"))), colour);
    assert_conflict(BUOY(COLOUR(TAG(order, "Receive"))), BUOY(COLOUR(TAG(dimensions, "HLAfederate"))), "{HLAfederate}");
    assert_conflict(BUOY(ATTRIBUTE("Height", "")), BUOY(ATTRIBUTE("Height", "") COLOUR("")), colour);
    assert_conflict(BUOY(COLOUR("")), BUOY(CLASS("Beacon", CLASS("Light", COLOUR("")))),
                    "attribute Colour of object class HLAobjectRoot.Buoy.Beacon.Light is already inherited");
    assert_conflict(INTERACTIONS(INTERACTION("Hail", TAG(order, "Receive"))),
                    INTERACTIONS(INTERACTION("Hail", TAG(order, "TimeStamp"))),
                    "interaction class HLAinteractionRoot.Hail");
    assert_conflict(INTERACTIONS(INTERACTION("Hail", NAMED(parameter, "To", ""))),
                    INTERACTIONS(INTERACTION("Hail", NAMED(parameter, "From", ""))),
                    "of interaction class HLAinteractionRoot.Hail");
}

TEST(conflicts_in_tables_name_both_places)
{
    assert_conflict(MODEL(TAG(dimensions, NAMED(dimension, "Berth", TAG(upperBound, "4")))),
                    MODEL(TAG(dimensions, NAMED(dimension, "Berth", TAG(upperBound, "5")))), "dimension Berth");
    assert_conflict(MODEL(TAG(switches, "<autoProvide isEnabled='true'/>")),
                    MODEL(TAG(switches, "<autoProvide isEnabled='false'/>")), "switch autoProvide");
    assert_conflict(ENUMERATION(ENUMERATOR("Ebb", 1)), ENUMERATION(ENUMERATOR("Ebb", 1) ENUMERATOR("Flood", 2)),
                    "datatype Tide differs in the enumerator Flood");
    assert_conflict(RECORD(FIELD("A") FIELD("B")), RECORD(FIELD("B") FIELD("A")), "datatype Pair differs in the field");
    assert_conflict(RECORD(TAG(encoding, "HLAfixedRecord")), RECORD(TAG(encoding, "Packed")),
                    "differs in its encoding");
}

TEST(unrelated_things_may_share_a_name)
{
    struct fom *fom;
    assert_ok(merge(OBJECTS(CLASS("Buoy", COLOUR("") CLASS("Light", "")) CLASS("Light", COLOUR(""))),
                    INTERACTIONS(INTERACTION("Buoy", NAMED(parameter, "Colour", ""))), &fom));
    assert_int_equal(fom->object_classes.count, MIM_OBJECTS + 3);
    assert_int_equal(fom->attributes.count, MIM_ATTRIBUTES + 2);
    assert_int_equal(fom->parameters.count, MIM_PARAMETERS + 1);
    fom_free(fom);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_standard_mim_is_built_in),
        cmocka_unit_test(a_supplied_mim_replaces_it),
        cmocka_unit_test(a_fault_in_the_mim_has_its_own_status),
        cmocka_unit_test(a_module_may_repeat_the_mim_but_not_add_to_it),
        cmocka_unit_test(a_mim_is_told_by_its_content),
        cmocka_unit_test(modules_may_come_in_any_order),
        cmocka_unit_test(an_undeclared_reference_is_refused_at_its_line),
        cmocka_unit_test(extending_keeps_handles_and_outlives_its_base),
        cmocka_unit_test(a_later_module_may_fill_in_scaffolding),
        cmocka_unit_test(the_model_does_not_refer_to_its_sources),
        cmocka_unit_test(repeats_and_silence_agree),
        cmocka_unit_test(conflicts_in_classes_name_both_places),
        cmocka_unit_test(conflicts_in_tables_name_both_places),
        cmocka_unit_test(unrelated_things_may_share_a_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
