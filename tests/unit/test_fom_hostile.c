/* Modules that are too deep or too large, that would cost far more than their size, or that fuzzing turned up. */
#include "tests/unit/fom_samples.h"

#define NAMESPACE_2025 " xmlns=\"http://standards.ieee.org/IEEE1516-2025\""

static void assert_refused(const char *text, const char *explanation)
{
    assert_source_refused(source_of("a.xml", text), explanation);
}

/* Below the root. */
static const char *nested_classes(size_t count, const char *innermost)
{
    return pool_format(&samples, OBJECTS(CLASS("HLAobjectRoot", "%s%s%s")),
                       repeated("<objectClass><name>A</name>", count), innermost, repeated("</objectClass>", count));
}

TEST(limits_are_exact_and_named)
{
    const char *member = ATTRIBUTE("B", TAG(dimensions, TAG(dimension, "HLAfederate")));
    struct fom *fom = model_of(source_of("a.xml", nested_classes(FOM_DEEPEST_CLASS - 1, member)));
    assert_int_equal(FIND(fom->attributes, "B")->declared_by, MIM_OBJECTS + FOM_DEEPEST_CLASS - 1);
    fom_free(fom);
    assert_refused(nested_classes(FOM_DEEPEST_CLASS, ""), "more than 256 levels");
    assert_refused(nested_classes(10000, ""), "more than 256 levels");

    void *large = memory_new(FOM_LARGEST_MODULE + 1);
    assert_source_refused((struct fom_source){"a.xml", {large, FOM_LARGEST_MODULE + 1}},
                          "a.xml: the module is larger than the limit of 64 MB");
    free(large);
}

TEST(long_class_names_cannot_cost_much)
{
    const char *long_name = repeated("A", 100000), *subclasses = repeated(CLASS("B", ""), 1000);
    assert_refused(pool_format(&samples, OBJECTS(CLASS("%s", "%s")), long_name, subclasses),
                   "full names of the classes");
}

TEST(classes_nest_to_the_limit_in_each_format)
{
    static const char *const formats[][4] = {
        {"(FED (objects ", "(class A ", ")", "))"},
        {"<objectModel><objects>", "<objectClass name='A'>", "</objectClass>", "</objects></objectModel>"},
        {"<objectModel" NAMESPACE_2025 "><objects>", "<objectClass><name>A</name>", "</objectClass>",
         "</objects></objectModel>"},
    };
    static const size_t depths[] = {FOM_DEEPEST_CLASS - 1, FOM_DEEPEST_CLASS, 100000}; /* below the root */
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        for (size_t j = 0; j < COUNT_OF(depths); j++) {
            const char *text = pool_format(&samples, "%s%s%s%s", formats[i][0], repeated(formats[i][1], depths[j]),
                                           repeated(formats[i][2], depths[j]), formats[i][3]);
            if (depths[j] < FOM_DEEPEST_CLASS)
                fom_free(model_of(source_of("a", text)));
            else
                assert_source_refused(source_of("a", text), "more than 256 levels");
        }
    }
}

/* Each of `count` numbers between two texts. */
static const char *numbered(const char *before, size_t count, const char *after)
{
    char *text = pool_new(&samples, count * (strlen(before) + strlen(after) + 20) + 1), *end = text;
    for (size_t i = 0; i < count; i++)
        end += sprintf(end, "%s%zu%s", before, i, after);
    return text;
}

TEST(routing_spaces_cannot_cost_much)
{
    assert_refused(pool_format(&samples, "(FED (spaces (space S (dimension %s))) (objects (class A %s)))",
                               repeated("X", 100000), numbered("(attribute B", 1000, " reliable receive S)")),
                   "the routing spaces come to more than 64 MB");
    struct fom_source wide =
        source_of("a.fed", pool_format(&samples, "(FED (spaces (space S %s)) (objects (class A %s)))",
                                       numbered("(dimension X", 2100, ")"),
                                       numbered("(attribute B", 2100, " reliable receive S)")));
    struct fom *fom;
    assert_fails(fom_create(NULL, &wide, 1, &fom), HY_INCONSISTENT_FDD, "more than 4194304 dimensions between them");
}

TEST(a_source_may_have_a_lower_limit_on_depth)
{
    static const char *const formats[][5] = {
        {"(FED (objects ", "(class A ", ")", "))", "a:1: lists"},
        {"<objectModel><objects>", "<objectClass name='A'>", "</objectClass>", "</objects></objectModel>",
         "a:1: elements"},
        {"<objectModel xmlns:x='other'><x:a>", "<x:a>", "</x:a>", "</x:a></objectModel>", "a:1: elements"},
    };
    static const unsigned limits[] = {16, 250};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        for (size_t j = 0; j < COUNT_OF(limits); j++) {
            struct fom_source source =
                source_of("a", pool_format(&samples, "%s%s%s%s", formats[i][0], repeated(formats[i][1], limits[j] - 2),
                                           repeated(formats[i][2], limits[j] - 2), formats[i][3]));
            source.depth = limits[j];
            fom_free(model_of(source));
            source.depth--;
            assert_source_refused(source, pool_format(&samples,
                                                      "%s are nested deeper than the limit of %u levels (--max-depth)",
                                                      formats[i][4], source.depth));
        }
    }
}

static const char *model_with(const char *prolog, const char *attributes, const char *content)
{
    return pool_format(&samples, "%s<objectModel%s>%s</objectModel>", prolog, attributes, content);
}

TEST(floods_of_markup_are_refused)
{
    fom_free(model_of(source_of("a.xml", model_with("", numbered(" a", 256, "=''"), ""))));
    assert_refused(model_with("", numbered(" a", 257, "=''"), ""), "more than 256 XML attributes");
    assert_refused(model_with("", repeated(" a=''", 10000), ""), "more than 256 XML attributes");
    assert_refused(model_with("", numbered(" xmlns:a", 257, "='b'"), ""), "more than 256 namespace declarations");
    assert_refused(model_with("", "", numbered("<a", 9000, "/>")), "more than 4096 different names");
    const char *doctype = pool_format(&samples, "<!DOCTYPE a [<!ATTLIST a b (%sc) 'c'>]>", numbered("c", 15000, "|"));
    assert_refused(model_with(doctype, "", ""), "the DOCTYPE is larger than 64 KB");

    doctype = pool_format(&samples, "<!DOCTYPE a [<!ATTLIST objects%s>]>", numbered(" a", 1000, " CDATA 'b'"));
    fom_free(model_of(source_of("a.xml", model_with(doctype, "", "<objects/>"))));
}

TEST(shared_names_cannot_cost_much)
{
    const char *name = repeated("A", 100000);
    assert_refused(
        pool_format(&samples, DATATYPES(enumeratedDataTypes, NAMED(enumeratedData, "E", NAMED(enumerator, "%s", "%s"))),
                    name, numbered("<value>", 1000, "</value>")),
        "the enumerators and alternatives come to more than 64 MB");
    assert_refused(pool_format(&samples, "(FED (a (b %s %s)))", name, numbered("(dimension X", 1000, ")")),
                   "the routing spaces come to more than 64 MB");
    struct fom_source heirs = source_of(
        "a.xml", model_with("", NAMESPACE_2025,
                            pool_format(&samples,
                                        TAG(dimensions, NAMED(dimension, "%s", ""))
                                            TAG(objects, CLASS("A", TAG(dimensions, "%s") "%s")),
                                        name, name, numbered("<attribute><name>B", 1000, "</name></attribute>"))));
    struct fom *fom;
    assert_fails(fom_create(NULL, &heirs, 1, &fom), HY_INCONSISTENT_FDD,
                 "the names of the dimensions come to more than 64 MB");
}

TEST(the_number_of_modules_is_limited)
{
    static struct fom_source sources[FOM_MOST_MODULES + 1];
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        sources[i] = source_of("a.fed", "(FED)");
    struct fom *fom, *extended;
    assert_ok(fom_create(NULL, sources, FOM_MOST_MODULES, &fom));
    assert_fails(fom_extend(fom, sources, COUNT_OF(sources), &extended), HY_ERROR_READING_FDD,
                 "1025 modules at once are over the limit of 1024");
    fom_free(fom);
}

TEST(a_name_is_text_that_both_wires_carry)
{
    const char *cause = "a.xml:2: a word on this line has a character that XML cannot carry";
    assert_refused("(FED (objects\n(class \"A\x06\")))", cause);
    assert_source_refused(saved_as("UTF-16", "(FED (objects\n(class A\xef\xbf\xbf)))"), cause);
}

TEST(parts_count_only_in_datatypes_that_have_them)
{
    struct fom *fom =
        model_of(source_of("a.xml", DATATYPES(simpleDataTypes, NAMED(simpleData, "S", NAMED(field, "F", "")))));
    assert_int_equal(FIND(fom->datatypes, "S")->parts.count, 0);
    struct buffer text = {0};
    fom_write(fom, &text);
    buffer_append(&text, "", 1);
    assert_contains((char *)text.data, "<name>S</name>\n   </simpleData>");
    buffer_free(&text);
    fom_free(fom);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limits_are_exact_and_named),
        cmocka_unit_test(long_class_names_cannot_cost_much),
        cmocka_unit_test(classes_nest_to_the_limit_in_each_format),
        cmocka_unit_test(routing_spaces_cannot_cost_much),
        cmocka_unit_test(a_source_may_have_a_lower_limit_on_depth),
        cmocka_unit_test(floods_of_markup_are_refused),
        cmocka_unit_test(shared_names_cannot_cost_much),
        cmocka_unit_test(the_number_of_modules_is_limited),
        cmocka_unit_test(a_name_is_text_that_both_wires_carry),
        cmocka_unit_test(parts_count_only_in_datatypes_that_have_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
