#include "host/params/backup.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "host/files/text.h"
#include "host/params/cell.h"
#include "host/setup/keys.h"

enum column {
    KEY,
    VALUE,
    UNIT,
    CHECK,
};

enum {
    MOST_KEYS_NAMED = 8, /* of those that are left out */
};

static const char *const COLUMNS[] = {"key", "value", "unit", "check", NULL};
static const char *const OWN_KEYS[] = {SVL_BACKUP_VERSION_KEY, SVL_BACKUP_MODEL_KEY,
                                       SVL_BACKUP_BUS_KEY, NULL};
static const char *const BUSES[] = {"ethercat", "canopen", NULL};

struct reader {
    struct svl_arena *arena;
    struct svl_values values;
    char decimal_mark;
    const char *left_out; /* the first few keys */
    size_t left_out_count;
};

static bool check_version(const char *text, struct svl_error *error)
{
    static const struct svl_parameter VERSION = {
        .key = SVL_BACKUP_VERSION_KEY, .unit = "", .type = SVL_TYPE_U16, .maximum = UINT16_MAX};
    int64_t version = 0;
    if (!svl_cell_read(&VERSION, (struct svl_cell){text, "0x1", 0}, &version, error)) {
        return false;
    }
    return version == SVL_BACKUP_VERSION ||
           svl_fail(error, "the backup is of format %s, and this servoloom reads format %d", text,
                    SVL_BACKUP_VERSION);
}

static bool take_own_row(struct svl_backup *self, const struct svl_csv_row *row,
                         struct svl_error *error)
{
    const char *value = row->cells[VALUE];
    int bus = 0;
    if (svl_names_match(row->cells[KEY], SVL_BACKUP_VERSION_KEY)) {
        return check_version(value, error);
    }
    if (svl_names_match(row->cells[KEY], SVL_BACKUP_MODEL_KEY)) {
        const bool agrees = self->model == NULL || svl_names_match(self->model, value);
        self->model = value;
        return agrees || svl_fail(error, "the file names a second model");
    }
    if (svl_names_match(row->cells[KEY], SVL_BACKUP_BUS_KEY)) {
        self->bus = value;
        return svl_name_choose(value, BUSES, "bus", &bus, error);
    }
    return true;
}

bool svl_backup_parse(struct svl_backup *self, struct svl_arena *arena, const char *name,
                      const void *bytes, size_t size, struct svl_error *error)
{
    *self = (struct svl_backup){0};
    if (size > SVL_BACKUP_MAX_BYTES) {
        return svl_fail_at(error, ((struct svl_place){name, 0}),
                           "the file is larger than the limit of %d MiB for a backup",
                           SVL_BACKUP_MAX_BYTES >> 20);
    }
    if (size >= 4 && memcmp(bytes, "PK\3\4", 4) == 0) {
        return svl_fail_at(error, ((struct svl_place){name, 0}),
                           "this is a workbook or an archive; save the sheet as CSV");
    }
    const char *text = svl_text_decode(arena, name, bytes, size, error);
    if (text == NULL || !svl_csv_parse(&self->sheet, arena, name, text, COLUMNS, error)) {
        return false;
    }
    for (size_t i = 0; i < self->sheet.row_count; i++) {
        if (!take_own_row(self, &self->sheet.rows[i], error)) {
            return svl_error_locate(error, (struct svl_place){name, self->sheet.rows[i].line});
        }
    }
    return true;
}

bool svl_backup_load(struct svl_backup *self, struct svl_arena *arena, const char *path,
                     struct svl_error *error)
{
    const bool is_stdin = strcmp(path, "-") == 0;
    const char *name = is_stdin ? "standard input" : path;
    FILE *file = is_stdin ? stdin : fopen(path, "rbe");
    char *bytes = svl_arena_array(arena, SVL_BACKUP_MAX_BYTES + 1, 1);
    const size_t size = file != NULL ? fread(bytes, 1, SVL_BACKUP_MAX_BYTES + 1, file) : 0;
    const bool is_read = (file != NULL && ferror(file) == 0) ||
                         svl_fail(error, "%s: cannot read the file: %s", name, strerror(errno));
    if (file != NULL && !is_stdin) {
        (void)fclose(file);
    }
    return is_read && svl_backup_parse(self, arena, name, bytes, size, error);
}

static char decimal_mark_of(const struct svl_csv *sheet)
{
    bool has_point = false;
    bool has_comma = false;
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char mark = svl_cell_decimal_mark(sheet->rows[i].cells[VALUE]);
        has_point = has_point || mark == '.';
        has_comma = has_comma || mark == ',';
    }
    if (has_comma) {
        return has_point ? '\0' : ',';
    }
    return has_point || sheet->separator == ',' ? '.' : '\0';
}

static bool find_key(const struct svl_model *model, const char *key, struct svl_entry *entry,
                     struct svl_error *error)
{
    if (key[0] == '\0') {
        return svl_fail(error, "the line has no key");
    }
    if (key[strspn(key, "0123456789:")] == '\0' && strchr(key, ':') != strrchr(key, ':')) {
        return svl_fail(error,
                        "a spreadsheet has made a time of the key \"%.40s\"; write an object "
                        "as in 0x6060:00",
                        key);
    }
    return svl_key_find(model, key, entry, error);
}

static void leave_out(struct reader *self, struct svl_entry entry)
{
    const struct svl_key_text key = svl_key_name(self->values.model, entry);
    if (++self->left_out_count <= MOST_KEYS_NAMED) {
        self->left_out = svl_arena_format(self->arena, "%s %s", self->left_out, key.text);
    }
}

static bool check_shape(const struct svl_csv_row *line, const struct svl_parameter *row,
                        struct svl_error *error)
{
    const char *unit = line->cells[UNIT];
    const bool unit_is_decimals =
        unit[0] != '\0' && unit[strspn(unit, "0123456789")] == '\0' && strcmp(unit, row->unit) != 0;
    if (line->has_surplus || unit_is_decimals) {
        return svl_fail(error, "%s: the line has a cell too many; quote a cell that has a comma",
                        row->key);
    }
    return !line->is_cut ||
           svl_fail(error, "%s: the file ends within this line, as if it was cut short", row->key);
}

static bool take_row(struct reader *self, const struct svl_csv_row *line, struct svl_error *error)
{
    const struct svl_model *model = self->values.model;
    const char *key = line->cells[KEY];
    struct svl_entry entry;
    if (svl_name_index(key, OWN_KEYS) >= 0) {
        return true;
    }
    /* A title is no error, but a parameter that sorting has put above the header counts. */
    if (line->is_above_header) {
        struct svl_axis_name split;
        if (line->cells[VALUE][0] == '\0' || !svl_split_axis(model, key, &split, error) ||
            svl_key_lookup(model, split.name).row == NULL) {
            return true;
        }
    }
    if (!find_key(model, key, &entry, error) || !check_shape(line, entry.row, error)) {
        return false;
    }
    const struct svl_parameter *row = entry.row->original != NULL ? entry.row->original : entry.row;
    if (!svl_entry_is_setting((struct svl_entry){row, 0})) {
        leave_out(self, entry);
        return true;
    }
    const struct svl_cell cell = {line->cells[VALUE], line->cells[CHECK], self->decimal_mark};
    int64_t raw = 0;
    if (!svl_cell_read(entry.row, cell, &raw, error) || !svl_key_check_stored(row, raw, error)) {
        return false;
    }
    struct svl_value *value = svl_values_at(&self->values, entry);
    if (value->is_known && value->raw != raw) {
        return svl_fail(error, "%s has another value in line %d", entry.row->key, value->line);
    }
    if (svl_value_is_command(row, raw)) {
        leave_out(self, entry);
    } else {
        *value = (struct svl_value){raw, true, line->line};
    }
    return true;
}

static bool read_rows(const struct svl_backup *file, struct svl_arena *arena,
                      const struct svl_model *model, struct svl_values *values,
                      struct svl_error *error)
{
    const struct svl_csv *sheet = &file->sheet;
    struct reader reader = {arena, svl_values_create(arena, model, sheet->name),
                            decimal_mark_of(sheet), "", 0};
    for (size_t i = 0; i < sheet->row_count; i++) {
        if (!take_row(&reader, &sheet->rows[i], error)) {
            return svl_error_locate(error, (struct svl_place){sheet->name, sheet->rows[i].line});
        }
    }
    *values = reader.values;
    values->suits_either_bus = file->bus == NULL;
    if (reader.left_out_count > 0) {
        svl_remarks_add(&values->remarks, arena,
                        svl_arena_format(arena, "left out as commands, monitors or not stored:%s%s",
                                         reader.left_out,
                                         reader.left_out_count > MOST_KEYS_NAMED ? " ..." : ""));
    }
    return svl_values_count(values) > 0 ||
           svl_fail_at(error, ((struct svl_place){sheet->name, 0}),
                       "the file holds no parameter that a drive stores");
}

bool svl_backup_values(const struct svl_backup *self, struct svl_arena *arena,
                       const struct svl_model *model, struct svl_values *values,
                       struct svl_error *error)
{
    if (self->model != NULL && !svl_names_match(self->model, model->name)) {
        return svl_fail_at(error, ((struct svl_place){self->sheet.name, 0}),
                           "this is a backup of the model \"%.100s\", and not of %s", self->model,
                           model->name);
    }
    if (model->on_canopen != NULL && self->bus != NULL && svl_names_match(self->bus, "canopen")) {
        return read_rows(self, arena, model->on_canopen, values, error);
    }
    const bool is_read = read_rows(self, arena, model, values, error);

    /* A file that names no bus is for the one that makes more of it. */
    struct svl_values on_canopen;
    struct svl_error ignored;
    if (model->on_canopen != NULL && self->bus == NULL &&
        read_rows(self, arena, model->on_canopen, &on_canopen, &ignored) &&
        (!is_read || svl_values_count(&on_canopen) > svl_values_count(values))) {
        *values = on_canopen;
        return true;
    }
    return is_read;
}
