#include "host/params/csv.h"

#include <ctype.h>
#include <string.h>

#include "host/base/nearest.h"

#define SEPARATORS ",;\t"

enum {
    MOST_CELLS = 64, /* that are looked at in a line */
    ABSENT = -1,
};

struct scanner {
    const char *at;
    char *out; /* has room for the rest of the text */
    char separator;
    int line;
    bool quote_is_open;
};

struct record {
    const char *cells[MOST_CELLS];
    int count;
    int filled; /* the count without empty cells at the end */
    int line;
    bool has_line_end;
};

struct header {
    int places[SVL_CSV_MOST_COLUMNS];
    int count;
    int line;
};

static void copy_character(struct scanner *self)
{
    const char character = *self->at++;
    self->line += character == '\n';
    *self->out++ = (char)(iscntrl((unsigned char)character) ? ' ' : character);
}

static void scan_quoted(struct scanner *self)
{
    for (self->at++; *self->at != '\0' && (self->at[0] != '"' || self->at[1] == '"');) {
        self->at += *self->at == '"';
        copy_character(self);
    }
    self->quote_is_open = *self->at == '\0';
    self->at += !self->quote_is_open;
}

static const char *scan_cell(struct scanner *self)
{
    char *cell = self->out;
    self->at += strspn(self->at, " ");
    self->at += strncmp(self->at, "=\"", 2) == 0; /* how some exports keep a cell as it is */
    if (*self->at == '"') {
        scan_quoted(self);
    }
    while (*self->at != '\0' && *self->at != '\n' && *self->at != self->separator) {
        copy_character(self);
    }
    while (self->out > cell && self->out[-1] == ' ') {
        self->out--;
    }
    *self->out++ = '\0';
    return cell + strspn(cell, " '");
}

static bool scan_record(struct scanner *self, struct record *record)
{
    if (*self->at == '\0') {
        return false;
    }
    record->count = record->filled = 0;
    record->line = self->line;
    for (bool goes_on = true; goes_on; self->at += goes_on) {
        const char *cell = scan_cell(self);
        if (record->count < MOST_CELLS) {
            record->cells[record->count++] = cell;
            record->filled = cell[0] != '\0' ? record->count : record->filled;
        }
        goes_on = *self->at == self->separator;
    }
    record->has_line_end = *self->at == '\n';
    self->at += record->has_line_end;
    self->line++;
    return true;
}

/* False for any other line. `repeated` is then a column that the header has twice, or NULL. */
static bool read_header(const struct record *record, const char *const *columns,
                        struct header *header, const char **repeated)
{
    *header = (struct header){.count = record->filled, .line = record->line};
    *repeated = NULL;
    for (size_t column = 0; column < SVL_CSV_MOST_COLUMNS; column++) {
        header->places[column] = ABSENT;
    }
    for (int place = 0; place < record->filled; place++) {
        const int column = svl_name_index(record->cells[place], columns);
        if (column >= 0) {
            *repeated = header->places[column] != ABSENT ? columns[column] : *repeated;
            header->places[column] = place;
        }
    }
    return header->places[0] != ABSENT && header->places[1] != ABSENT;
}

static bool find_header(struct scanner *start, const char *const *columns, struct header *header,
                        const char **repeated)
{
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        start->separator = *separator;
        struct scanner scanner = *start;
        for (struct record record; scan_record(&scanner, &record);) {
            if (read_header(&record, columns, header, repeated)) {
                return true;
            }
        }
    }
    return false;
}

static struct svl_csv_row row_of(const struct record *record, const struct header *header)
{
    struct svl_csv_row row = {
        .line = record->line,
        .is_above_header = record->line < header->line,
        .has_surplus = header->count < record->filled,
        .is_cut = !record->has_line_end && record->count < header->count,
    };
    for (size_t column = 0; column < SVL_CSV_MOST_COLUMNS; column++) {
        const int place = header->places[column];
        row.cells[column] = place != ABSENT && place < record->count ? record->cells[place] : "";
    }
    return row;
}

bool svl_csv_parse(struct svl_csv *self, struct svl_arena *arena, const char *name,
                   const char *text, const char *const *columns, struct svl_error *error)
{
    struct scanner scanner = {text, svl_arena_array(arena, strlen(text) + 1, 1), .line = 1};
    struct header header;
    const char *repeated = NULL;
    if (!find_header(&scanner, columns, &header, &repeated)) {
        return svl_fail_at(error, ((struct svl_place){name, 0}),
                           "no line names the columns \"%s\" and \"%s\"", columns[0], columns[1]);
    }
    if (repeated != NULL) {
        return svl_fail_at(error, ((struct svl_place){name, header.line}),
                           "the column \"%s\" is there twice", repeated);
    }
    *self = (struct svl_csv){.name = name, .separator = scanner.separator};
    for (struct record record; scan_record(&scanner, &record);) {
        if (scanner.quote_is_open) {
            return svl_fail_at(error, ((struct svl_place){name, record.line}),
                               "a quote is not closed");
        }
        const struct svl_csv_row row = row_of(&record, &header);
        const char *key = row.cells[0];
        const bool is_comment = (key[0] != '\0' ? key : record.cells[0])[0] == '#';
        if (record.filled > 0 && !is_comment && !svl_names_match(key, columns[0])) {
            self->rows = svl_arena_extend(arena, self->rows, self->row_count, sizeof row);
            self->rows[self->row_count++] = row;
        }
    }
    return true;
}
