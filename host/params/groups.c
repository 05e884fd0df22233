#include "host/params/groups.h"

#include <string.h>

#include "firmware/dictionary/objects.h"
#include "host/base/embedded.h"
#include "host/params/csv.h"

enum column {
    FROM,
    TO,
    NAME,
};

/* Empty for a folder that has none. */
static struct svl_csv read_table(struct svl_arena *arena, const char *folder)
{
    static const char *const COLUMNS[] = {"from", "to", "name", NULL};
    const char *path = svl_arena_format(arena, "models/%s/groups.csv", folder);
    const struct svl_embedded_file *file = svl_embedded_find(path);
    struct svl_csv sheet;
    struct svl_error ignored;
    return file != NULL && svl_csv_parse(&sheet, arena, path, file->data, COLUMNS, &ignored)
               ? sheet
               : (struct svl_csv){0};
}

static const char *find_group(const struct svl_csv *table, const char *key, const char *index)
{
    for (size_t i = 0; i < table->row_count; i++) {
        const char *const *cells = table->rows[i].cells;
        const char *word = strncmp(cells[FROM], "0x", 2) == 0 ? index : key;
        if (strcmp(word, cells[FROM]) >= 0 && strncmp(word, cells[TO], strlen(cells[TO])) <= 0) {
            return cells[NAME];
        }
    }
    return NULL;
}

bool svl_row_is_heading(const struct svl_model *model, const struct svl_parameter *row)
{
    return (row->flags & SVL_HAS_OBJECT) != 0 && row->sub == 0 && row->access == SVL_ACCESS_RO &&
           svl_object_code(model, (struct svl_entry){row, 0}) != SVL_OBJECT_VARIABLE;
}

static const char *name_of_record(const struct svl_model *model, const struct svl_parameter *row)
{
    const struct svl_parameter *head =
        (row->flags & SVL_HAS_OBJECT) != 0 ? svl_find_object(model, row->index, 0).row : NULL;
    return head != NULL && svl_row_is_heading(model, head) ? head->name : SVL_LAST_GROUP;
}

const char **svl_groups_of_rows(struct svl_arena *arena, const struct svl_model *model)
{
    const struct svl_csv own =
        read_table(arena, model->based_on != NULL ? model->based_on : model->name);
    const struct svl_csv common = read_table(arena, "common");
    const char **names = svl_arena_array(arena, model->parameter_count, sizeof *names);
    for (size_t i = 0; i < model->parameter_count; i++) {
        const struct svl_parameter *row = &model->parameters[i];
        const char *index = svl_arena_format(arena, "0x%04X", row->index);
        const char *name = find_group(&own, row->key, index);
        name = name != NULL ? name : find_group(&common, row->key, index);
        names[i] = name != NULL ? name : name_of_record(model, row);
    }
    return names;
}
