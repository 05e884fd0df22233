#include "host/files/text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_decodes(const char *bytes, size_t size, const char *expected)
{
    struct svl_arena arena = {0};
    struct svl_error error;
    const char *text = svl_text_decode(&arena, "f", bytes, size, &error);
    assert_non_null(text);
    assert_string_equal(text, expected);
    svl_arena_free(&arena);
}

static void assert_refused(const char *bytes, size_t size, const char *cause)
{
    struct svl_arena arena = {0};
    struct svl_error error;
    assert_null(svl_text_decode(&arena, "f", bytes, size, &error));
    assert_non_null(strstr(error.message, cause));
    svl_arena_free(&arena);
}

static void a_byte_order_mark_names_the_encoding_and_is_dropped(void **state)
{
    (void)state;
    assert_decodes(BYTES("\xEF\xBB\xBFx\xC2\xB5"), "xµ");
    assert_decodes(BYTES("\xFF\xFEx\0\xB5\0"), "xµ");
    assert_decodes(BYTES("\xFE\xFF\0x\0\xB5"), "xµ");
    assert_decodes(BYTES("\xFF\xFE\0\0x\0\0\0\xB5\0\0\0"), "xµ");
    assert_decodes(BYTES("\0\0\xFE\xFF\0\0\0x\0\0\0\xB5"), "xµ");
}

static void wide_encodings_are_known_without_a_mark(void **state)
{
    (void)state;
    assert_decodes(BYTES("x\0\xB5\0"), "xµ");
    assert_decodes(BYTES("\0x\0\xB5"), "xµ");
    assert_decodes(BYTES("x\0\0\0\xB5\0\0\0"), "xµ");
    assert_decodes(BYTES("\0\0\0x\0\0\0\xB5"), "xµ");
}

static void every_line_end_becomes_one_line_feed(void **state)
{
    (void)state;
    assert_decodes(BYTES("a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
}

static void pasted_spaces_and_minus_signs_become_plain(void **state)
{
    (void)state;
    assert_decodes(BYTES("x:\xC2\xA0\xE2\x88\x92"
                         "5\xE3\x80\x80"),
                   "x: -5 ");
    assert_decodes(BYTES("x:\xA0"
                         "5"),
                   "x: 5");
}

static void wide_letters_and_digits_become_plain_and_wide_punctuation_stays(void **state)
{
    (void)state;
    assert_decodes(BYTES("Ｈ０６_０９ｚ，速"), "H06_09z，速");
}

static void a_line_in_a_legacy_code_page_keeps_its_ascii_and_spares_the_others(void **state)
{
    (void)state;
    assert_decodes(BYTES("x: 1 # \xCB\xD9\xB6\xC8\r\ny: \xC2\xB5"),
                   "x: 1 # " SVL_TEXT_UNKNOWN "\ny: µ");
    assert_decodes(BYTES("# gr\xF6\xDF"
                         "er\n"),
                   "# gr" SVL_TEXT_UNKNOWN "er\n");
}

static void what_is_not_text_is_refused(void **state)
{
    (void)state;
    assert_refused(BYTES("PK\3\4\0\0"), "not a text file");
    assert_refused(BYTES("\xFF\xFEx\0y"), "starts as UTF-16LE but is damaged");
    assert_refused("", SVL_TEXT_MAX_BYTES + 1, "16 MiB");
}

static void a_path_in_a_file_starts_from_that_file(void **state)
{
    (void)state;
    struct svl_arena arena = {0};
    assert_string_equal(svl_path_beside(&arena, "a/b/m.yaml", "r.yaml"), "a/b/r.yaml");
    assert_string_equal(svl_path_beside(&arena, "m.yaml", "r.yaml"), "r.yaml");
    assert_string_equal(svl_path_beside(&arena, "a/m.yaml", "/r.yaml"), "/r.yaml");
    svl_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_byte_order_mark_names_the_encoding_and_is_dropped),
        cmocka_unit_test(wide_encodings_are_known_without_a_mark),
        cmocka_unit_test(every_line_end_becomes_one_line_feed),
        cmocka_unit_test(pasted_spaces_and_minus_signs_become_plain),
        cmocka_unit_test(wide_letters_and_digits_become_plain_and_wide_punctuation_stays),
        cmocka_unit_test(a_line_in_a_legacy_code_page_keeps_its_ascii_and_spares_the_others),
        cmocka_unit_test(what_is_not_text_is_refused),
        cmocka_unit_test(a_path_in_a_file_starts_from_that_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
