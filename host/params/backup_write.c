#include "host/params/backup.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "firmware/bus/pdo.h"
#include "host/files/escape.h"

/* A spreadsheet would take 6060:00 for a time of day. */
static void write_key(FILE *file, const struct svl_model *model, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row;
    if (isalpha((unsigned char)row->key[0]) || (row->flags & SVL_HAS_OBJECT) == 0) {
        svl_write_cell(file, svl_key_name(model, entry).text);
    } else {
        (void)fprintf(file, entry.axis > 0 ? "0x%04X:%02X@%u" : "0x%04X:%02X", row->index, row->sub,
                      entry.axis);
    }
}

static void write_row(FILE *file, const struct svl_model *model, struct svl_entry entry,
                      int64_t raw)
{
    const struct svl_parameter *row = entry.row;
    const int digits = 2 * (int)svl_type_bytes(row->type);
    write_key(file, model, entry);
    (void)fprintf(file, ",%s,", svl_value_spelling(row, raw).text);
    svl_write_cell(file, row->unit);
    (void)fputc(',', file);
    svl_write_cell(file, row->name);
    (void)fprintf(file, ",0x%0*" PRIX32 "\n", digits,
                  (uint32_t)raw & UINT32_MAX >> (32 - 4 * digits));
}

/* Only objects of the bus, such as its PDOs, tell which of two a drive is on. */
static bool has_bus_objects(const struct svl_values *values)
{
    for (struct svl_entry entry = {0}; svl_next_entry(values->model, &entry);) {
        if (svl_values_at(values, entry)->is_known && svl_configures_pdos(entry.row->index)) {
            return true;
        }
    }
    return false;
}

static void write_all(FILE *file, const struct svl_values *values)
{
    const struct svl_model *model = values->model;
    (void)fprintf(file, "key,value,unit,name,check\n%s,%d,,Format of this servoloom backup,\n%s,",
                  SVL_BACKUP_VERSION_KEY, SVL_BACKUP_VERSION, SVL_BACKUP_MODEL_KEY);
    svl_write_cell(file, model->name);
    (void)fputs(",,Model of the drive,\n", file);
    if (has_bus_objects(values)) {
        (void)fprintf(file, "%s,%s,,Bus of the PDOs below,\n", SVL_BACKUP_BUS_KEY,
                      model->canopen.present ? "canopen" : "ethercat");
    }
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        const struct svl_value *value = svl_values_at(values, entry);
        if (svl_entry_is_setting(entry) && value->is_known) {
            write_row(file, model, entry, value->raw);
        }
    }
}

const char *svl_backup_write(const struct svl_values *values, struct svl_arena *arena)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    bool is_whole = false;
    if (file != NULL) {
        write_all(file, values);
        is_whole = ferror(file) == 0;
        is_whole = fclose(file) == 0 && is_whole;
    }
    const char *kept = is_whole ? svl_arena_copy(arena, text) : NULL;
    free(text);
    return kept;
}
