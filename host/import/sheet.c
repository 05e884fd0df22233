#include "host/import/sheet.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "host/import/values.h"

enum {
    MOST_LINES = 1000000
};

struct parser {
    struct svl_sheet *sheet;
    struct svl_arena *arena;
    const char *rest;
    const char *line; /* the one that inih is at, without its indent */
    size_t length;
    bool is_cut; /* inih has only its start */
};

static struct svl_sheet_section *last_section(const struct svl_sheet *sheet)
{
    return sheet->count > 0 ? &sheet->sections[sheet->count - 1] : NULL;
}

/* inih tells of a section only with its first item, and never of its line. */
static void open_section(struct parser *self)
{
    struct svl_sheet *sheet = self->sheet;
    const char *name = self->line + 1;
    sheet->sections =
        svl_arena_extend(self->arena, sheet->sections, sheet->count, sizeof *sheet->sections);
    sheet->sections[sheet->count++] = (struct svl_sheet_section){
        .name = svl_tidy_name(
            self->arena, svl_arena_format(self->arena, "%.*s", (int)strcspn(name, "]\n"), name)),
        .line = sheet->last_line,
    };
}

/* Free text: a comment in the manner of C, or the continuation of a remark. */
static bool is_prose(const struct parser *self)
{
    const struct svl_sheet_section *section = last_section(self->sheet);
    const bool is_remark = section != NULL && (strcasecmp(section->name, "Comments") == 0 ||
                                               strcasecmp(section->name, "FileInfo") == 0);
    return strncmp(self->line, "//", 2) == 0 || (is_remark && self->line[0] != '[');
}

/* Without its indent, since inih would take an indented line for a continuation. */
static char *next_line(char *buffer, int size, void *context)
{
    struct parser *self = context;
    if (*self->rest == '\0' || self->sheet->last_line == MOST_LINES) {
        return NULL;
    }
    self->line = self->rest + strspn(self->rest, " \t");
    self->length = strcspn(self->line, "\n");
    self->rest = self->line + self->length + (self->line[self->length] == '\n');
    self->sheet->last_line++;
    if (self->line[0] == '[') {
        open_section(self);
    }
    const size_t room = (size_t)size - 2;
    self->is_cut = self->length > room;
    const size_t length = is_prose(self) ? 0 : self->is_cut ? room : self->length;
    memcpy(buffer, self->line, length);
    buffer[length] = '\0';
    return buffer;
}

/* The value of a line that was too long for inih. As there, a ';' after a space starts a remark. */
static char *whole_value(const struct parser *self)
{
    const char *start = self->line + strcspn(self->line, "=:") + 1;
    const char *end = start;
    while (end < self->line + self->length && (*end != ';' || !isblank((unsigned char)end[-1]))) {
        end++;
    }
    start += strspn(start, " \t");
    while (end > start && isblank((unsigned char)end[-1])) {
        end--;
    }
    return svl_arena_format(self->arena, "%.*s", end > start ? (int)(end - start) : 0, start);
}

static int take_item(void *context, const char *section_name, const char *key, const char *value)
{
    (void)section_name;
    struct parser *self = context;
    struct svl_sheet_section *section = last_section(self->sheet);
    if (section == NULL) {
        return false;
    }
    section->items =
        svl_arena_extend(self->arena, section->items, section->count, sizeof *section->items);
    section->items[section->count++] = (struct svl_sheet_item){
        svl_arena_copy(self->arena, key),
        self->is_cut ? whole_value(self) : svl_arena_copy(self->arena, value),
        self->sheet->last_line,
    };
    return true;
}

bool svl_sheet_parse(struct svl_sheet *self, struct svl_arena *arena, const char *path,
                     const char *text, struct svl_error *error)
{
    *self = (struct svl_sheet){0};
    struct parser parser = {self, arena, .rest = text};
    const int line = ini_parse_stream(next_line, &parser, take_item, &parser);
    if (line == 0 && *parser.rest != '\0') {
        return svl_fail_at(error, ((struct svl_place){path, 0}), "more than %d lines", MOST_LINES);
    }
    if (line == 0 && self->count > 0) {
        return true;
    }
    const struct svl_place place = {path, line > 0 ? line : 1};
    if (text[strspn(text, " \t\n")] == '\0') {
        return svl_fail_at(error, place, "the file is empty");
    }
    if (self->count == 0 || line < self->sections[0].line) {
        return svl_fail_at(error, place,
                           "this is neither an ESI, which starts with <, nor an EDS, which starts "
                           "with a [section]");
    }
    return svl_fail_at(error, place,
                       "the file is malformed or cut short: expected [section] or key=value");
}

const struct svl_sheet_section *svl_sheet_section(const struct svl_sheet *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++) {
        if (strcasecmp(self->sections[i].name, name) == 0) {
            return &self->sections[i];
        }
    }
    return NULL;
}

struct svl_sheet_item svl_sheet_item(const struct svl_sheet_section *section, const char *key)
{
    for (size_t i = 0; section != NULL && i < section->count; i++) {
        if (strcasecmp(section->items[i].key, key) == 0) {
            return section->items[i];
        }
    }
    return (struct svl_sheet_item){key, "", section != NULL ? section->line : 0};
}
