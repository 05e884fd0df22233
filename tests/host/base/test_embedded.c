#include "host/base/embedded.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#define BUNDLE "studio/studio." /* these are built, and have no source of that name */

static void assert_same_as_on_disk(const struct svl_embedded_file *file)
{
    char path[FILENAME_MAX];
    assert_in_range(snprintf(path, sizeof path, "%s/%s", SVL_SOURCE_DIR, file->path), 1,
                    sizeof path - 1);
    FILE *stream = fopen(path, "rbe");
    assert_non_null(stream);
    for (size_t at = 0; at < file->size; at++) {
        assert_int_equal((unsigned char)file->data[at], fgetc(stream));
    }
    assert_int_equal(fgetc(stream), EOF);
    assert_int_equal(fclose(stream), 0);
}

static void each_file_is_found_by_its_path_and_holds_the_bytes_on_disk(void **state)
{
    (void)state;
    for (const struct svl_embedded_file *file = svl_embedded_files; file->path != NULL; file++) {
        assert_ptr_equal(svl_embedded_find(file->path), file);
        if (strncmp(file->path, BUNDLE, strlen(BUNDLE)) != 0) {
            assert_same_as_on_disk(file);
        }
        assert_int_equal(file->data[file->size], '\0');
    }
}

static void a_folder_is_not_a_file(void **state)
{
    (void)state;
    assert_null(svl_embedded_find("rigs/"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_file_is_found_by_its_path_and_holds_the_bytes_on_disk),
        cmocka_unit_test(a_folder_is_not_a_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
