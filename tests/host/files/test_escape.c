#include "host/files/escape.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static void assert_writes(void (*write)(FILE *, const char *), const char *text,
                          const char *expected)
{
    char written[200] = "";
    FILE *file = fmemopen(written, sizeof written, "w");
    write(file, text);
    assert_int_equal(fclose(file), 0);
    assert_string_equal(written, expected);
}

static void markup_characters_become_entities(void **state)
{
    (void)state;
    assert_writes(svl_write_markup, "<b a=\"1\">&'速", "&lt;b a=&quot;1&quot;&gt;&amp;&#39;速");
}

static void what_xml_cannot_hold_becomes_the_replacement_character(void **state)
{
    (void)state;
    assert_writes(svl_write_markup, "\x1Bx\xFFy\xEF\xBF\xBF", "\uFFFDx\uFFFDy\uFFFD");
}

static void a_cell_is_quoted_as_rfc_4180_says(void **state)
{
    (void)state;
    assert_writes(svl_write_cell, "shaft.speed_rpm", "shaft.speed_rpm");
    assert_writes(svl_write_cell, "a,\"b\"", "\"a,\"\"b\"\"\"");
}

static void a_cell_is_never_a_formula(void **state)
{
    (void)state;
    assert_writes(svl_write_cell, "=1+1", "'=1+1");
    assert_writes(svl_write_cell, "@a,b", "\"'@a,b\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(markup_characters_become_entities),
        cmocka_unit_test(what_xml_cannot_hold_becomes_the_replacement_character),
        cmocka_unit_test(a_cell_is_quoted_as_rfc_4180_says),
        cmocka_unit_test(a_cell_is_never_a_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
