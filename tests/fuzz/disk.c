#include "tests/fuzz/disk.h"

#include <string.h>

#include "host/files/text.h"
#include "host/setup/assembly.h"

enum {
    MOST_DRIVES = 4
};

static struct input the_input;

char *disk_read(struct svl_arena *arena, const char *path, struct svl_error *error)
    REPLACES(svl_text_read);
char *disk_read_up_to(struct svl_arena *arena, const char *path, size_t most_bytes,
                      struct svl_error *error) REPLACES(svl_text_read_up_to);
char *real_read_text(struct svl_arena *arena, const char *path, struct svl_error *error)
    ORIGINAL(svl_text_read);
bool assemble_few(struct svl_assembly *assembly, const struct svl_plan *plan,
                  struct svl_error *error) REPLACES(svl_assembly_create);
bool assemble(struct svl_assembly *assembly, const struct svl_plan *plan, struct svl_error *error)
    ORIGINAL(svl_assembly_create);

void disk_put(struct input input)
{
    the_input = input;
}

char *disk_read(struct svl_arena *arena, const char *path, struct svl_error *error)
{
    static struct svl_arena shelf;
    static struct example {
        const char *name;
        const char *source;
        const char *text;
    } examples[] = {
        {"drive.xml", SVL_SOURCE_DIR "/examples/import/drive.xml", NULL},
        {"drive.eds", SVL_SOURCE_DIR "/examples/import/drive.eds", NULL},
    };
    if (strcmp(path, INPUT_PATH) == 0) {
        return svl_text_decode(arena, path, the_input.bytes, the_input.size, error);
    }
    for (struct example *example = examples; example < examples + COUNT(examples); example++) {
        if (strstr(path, example->name) != NULL) {
            if (example->text == NULL) {
                example->text = real_read_text(&shelf, example->source, error);
            }
            return svl_arena_copy(arena, example->text);
        }
    }
    svl_fail(error, "%s: there is no such file", path);
    return NULL;
}

char *disk_read_up_to(struct svl_arena *arena, const char *path, size_t most_bytes,
                      struct svl_error *error)
{
    (void)most_bytes;
    return disk_read(arena, path, error);
}

/* A file may ask for thousands of drives, which would take seconds and show nothing new. */
bool assemble_few(struct svl_assembly *assembly, const struct svl_plan *plan,
                  struct svl_error *error)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->drive_count; i++) {
        count += plan->drives[i].count;
    }
    return (count <= MOST_DRIVES || svl_fail(error, "too many drives")) &&
           assemble(assembly, plan, error);
}
