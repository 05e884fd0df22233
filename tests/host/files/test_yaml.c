#include "host/files/yaml.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

struct document {
    struct svl_arena arena;
    struct svl_error error;
};

static const struct svl_yaml *parse(struct document *self, const char *text)
{
    return svl_yaml_parse(&self->arena, "f.yaml", text, strlen(text), &self->error);
}

static void assert_refused(const char *text, const char *place, const char *cause)
{
    struct document document = {0};
    assert_null(parse(&document, text));
    assert_memory_equal(document.error.message, place, strlen(place));
    assert_non_null(strstr(document.error.message, cause));
    svl_arena_free(&document.arena);
}

static void an_unknown_key_is_told_with_its_line_and_the_nearest(void **state)
{
    (void)state;
    struct document document = {0};
    const struct svl_yaml *root = parse(&document, "# note\nMODEL: a\nrigg:\n  b\n");
    assert_false(
        svl_yaml_check_keys(root, (const char *const[]){"model", "rig", NULL}, &document.error));
    assert_string_equal(document.error.message,
                        "f.yaml:3: unknown key \"rigg\"; did you mean \"rig\"?");
    svl_arena_free(&document.arena);
}

static void a_getter_leaves_the_default_of_an_absent_key_and_refuses_an_empty_one(void **state)
{
    (void)state;
    struct document document = {0};
    const struct svl_yaml *root = parse(&document, "a: 6040h\nb:\n");
    int64_t value = 7;
    assert_true(svl_yaml_integer(svl_yaml_find(root, "c"), 0, 9, &value, &document.error));
    assert_int_equal(value, 7);
    assert_true(svl_yaml_integer(svl_yaml_find(root, "A"), 0, 65535, &value, &document.error));
    assert_int_equal(value, 0x6040);
    assert_false(svl_yaml_integer(svl_yaml_find(root, "a"), 0, 9, &value, &document.error));
    assert_string_equal(document.error.message, "f.yaml:1: a: 6040h is out of range; use 0 to 9");
    assert_false(svl_yaml_integer(svl_yaml_find(root, "b"), 0, 9, &value, &document.error));
    assert_string_equal(document.error.message,
                        "f.yaml:2: b: expected a whole number, found nothing");
    svl_arena_free(&document.arena);
}

static void a_merge_adds_only_the_keys_that_the_mapping_lacks(void **state)
{
    (void)state;
    struct document document = {0};
    const struct svl_yaml *root = parse(&document, "a: &x {p: 1, q: 2}\nb: {<<: *x, Q: 3}\n");
    const struct svl_yaml *merged = svl_yaml_find(root, "b");
    assert_int_equal(merged->count, 2);
    assert_string_equal(svl_yaml_find(merged, "p")->text, "1");
    assert_string_equal(svl_yaml_find(merged, "q")->text, "3");
    svl_arena_free(&document.arena);
}

static void a_key_given_twice_is_refused_in_any_spelling(void **state)
{
    (void)state;
    assert_refused("H06_03: 1\nb: 2\nh06.03: 3\n", "f.yaml:3: ", "the first is on line 1");
}

static void a_decimal_comma_between_braces_is_not_taken_for_two_items(void **state)
{
    (void)state;
    assert_refused("\nexpect: {near: 1,5, tolerance: 1}", "f.yaml:2: ", "\"1,5\" is ambiguous");
}

static void common_slips_of_syntax_name_their_cure(void **state)
{
    (void)state;
    assert_refused("a: {H06_03:600}", "f.yaml:1: ", "put a space after the colon");
    assert_refused("a:\n\tb: 1\n", "f.yaml:2: ", "not tabs");
    assert_refused("```yaml\na: 1\n```\n", "f.yaml:1: ", "remove the ``` lines");
    assert_refused("a: [1, 2\nb: 3\n", "f.yaml:2: ", "from line 1");
    assert_refused("a: 1\nb: \1\n", "f.yaml:2: ", "control characters");
    assert_refused("a: 1\n---\na: 2\n", "f.yaml:3: ", "second document");
    assert_refused("a: &gain 1\nb: *gian\n", "f.yaml:2: ", "did you mean \"gain\"");
}

static void a_value_in_an_unknown_code_page_is_not_guessed(void **state)
{
    (void)state;
    assert_refused("# \xCB\xD9\nname: \xB6\xC8\n", "f.yaml:2: ", "save the file as UTF-8");
}

static void deep_nesting_is_refused(void **state)
{
    (void)state;
    char text[1000] = "";
    memset(text, '[', sizeof text - 1);
    assert_refused(text, "f.yaml:1: ", "32 levels");
}

static void aliases_count_as_what_they_stand_for(void **state)
{
    (void)state;
    assert_refused("a: &a [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]\n"
                   "b: &b [*a, *a, *a, *a, *a, *a, *a, *a, *a, *a]\n"
                   "c: &c [*b, *b, *b, *b, *b, *b, *b, *b, *b, *b]\n"
                   "d: &d [*c, *c, *c, *c, *c, *c, *c, *c, *c, *c]\n"
                   "e: &e [*d, *d, *d, *d, *d, *d, *d, *d, *d, *d]\n"
                   "f: &f [*e, *e, *e, *e, *e, *e, *e, *e, *e, *e]\n",
                   "f.yaml:6: ", "more than 1000000 values");
    assert_refused("a: &a [*a]", "f.yaml:1: ", "unknown anchor");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unknown_key_is_told_with_its_line_and_the_nearest),
        cmocka_unit_test(a_getter_leaves_the_default_of_an_absent_key_and_refuses_an_empty_one),
        cmocka_unit_test(a_merge_adds_only_the_keys_that_the_mapping_lacks),
        cmocka_unit_test(a_key_given_twice_is_refused_in_any_spelling),
        cmocka_unit_test(a_decimal_comma_between_braces_is_not_taken_for_two_items),
        cmocka_unit_test(common_slips_of_syntax_name_their_cure),
        cmocka_unit_test(a_value_in_an_unknown_code_page_is_not_guessed),
        cmocka_unit_test(deep_nesting_is_refused),
        cmocka_unit_test(aliases_count_as_what_they_stand_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
