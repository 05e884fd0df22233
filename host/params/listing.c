#include "host/params/listing.h"

#include <string.h>

#include "host/setup/keys.h"
#include "host/words/names.h"

enum {
    VALUE_COLUMNS = 12
};

/* The width of each column. */
struct layout {
    int key;
    int left;
    int right;
};

static int at_least(size_t columns, size_t least)
{
    return (int)(columns > least ? columns : least);
}

static struct layout layout_of(const struct svl_model *model, const char *left, const char *right)
{
    size_t columns = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        const size_t length = strlen(svl_key_name(model, entry).text);
        columns = svl_entry_is_setting(entry) && length > columns ? length : columns;
    }
    return (struct layout){(int)columns, at_least(strlen(left), VALUE_COLUMNS),
                           at_least(strlen(right), VALUE_COLUMNS)};
}

static struct svl_words value_words(const struct svl_parameter *row, struct svl_value value)
{
    return svl_words_format("%s", value.is_known ? svl_value_spelling(row, value.raw).text : "-");
}

static void print_cells(FILE *file, struct layout layout, const char *key, const char *left,
                        const char *right)
{
    (void)fprintf(file, "%-*s  %*s  %*s  ", layout.key, key, layout.left, left, layout.right,
                  right);
}

static void print_pair(FILE *file, const struct svl_model *model, struct layout layout,
                       struct svl_difference pair)
{
    const struct svl_parameter *row = pair.entry.row;
    print_cells(file, layout, svl_key_name(model, pair.entry).text,
                value_words(row, pair.left).text, value_words(row, pair.right).text);
    (void)fprintf(file, row->unit[0] != '\0' ? "%s (%s)" : "%s", row->name, row->unit);
}

void svl_list_differences(FILE *file, const struct svl_values *left, const char *right_source,
                          const struct svl_differences *differences)
{
    const struct layout layout = layout_of(left->model, left->source, right_source);
    if (differences->count > 0) {
        print_cells(file, layout, "key", left->source, right_source);
        (void)fputs("name\n", file);
    }
    for (size_t i = 0; i < differences->count; i++) {
        const struct svl_difference *pair = &differences->list[i];
        print_pair(file, left->model, layout, *pair);
        (void)fputs((pair->entry.row->flags & SVL_FITTED) != 0 ? " [follows the motor]\n" : "\n",
                    file);
    }
}

static void print_sum(FILE *file, const struct svl_restore_report *report, size_t restarts,
                      bool is_dry_run)
{
    (void)fprintf(file, "%zu %s, %zu equal already, %zu not restored; %s",
                  report->change_count - report->unwritten_count,
                  is_dry_run ? "would be written" : "written and read back",
                  report->unchanged_count, report->unwritten_count,
                  is_dry_run                     ? "nothing was written"
                  : report->save_failure == NULL ? "saved"
                                                 : "not saved");
    if (restarts > 0 && !is_dry_run) {
        (void)fprintf(file, "; restart the drive for %zu of them", restarts);
    }
    (void)fputc('\n', file);
}

void svl_list_changes(FILE *file, const struct svl_model *model,
                      const struct svl_restore_report *report, bool is_dry_run)
{
    const struct layout layout = layout_of(model, "from", "to");
    size_t restarts = 0;
    if (report->change_count > 0) {
        print_cells(file, layout, "key", "from", "to");
        (void)fputs("name\n", file);
    }
    for (size_t i = 0; i < report->change_count; i++) {
        const struct svl_restore_change *change = &report->changes[i];
        const struct svl_parameter *row = change->entry.row;
        const struct svl_value wanted = {.raw = change->wanted, .is_known = true};
        print_pair(file, model, layout,
                   (struct svl_difference){change->entry, change->before, wanted});
        if (change->fate != SVL_FATE_WRITTEN) {
            (void)fputs(change->fate == SVL_FATE_HELD ? " [HELD BACK]" : " [FAILED]", file);
        } else if (svl_delay_words(row) != NULL) {
            (void)fprintf(file, " [acts %s]", svl_delay_words(row));
            restarts += row->applies == SVL_APPLIES_AT_RESTART;
        }
        (void)fputc('\n', file);
    }
    print_sum(file, report, restarts, is_dry_run);
}
