/* An INI file, read by inih, as sections that know their lines. Letter case never counts. */
#pragma once

#include "host/base/arena.h"
#include "host/base/error.h"

struct svl_sheet_item {
    const char *key;
    const char *value;
    int line;
};

struct svl_sheet_section {
    const char *name;
    int line;
    struct svl_sheet_item *items;
    size_t count;
};

struct svl_sheet {
    struct svl_sheet_section *sections; /* in the file's order */
    size_t count;
    int last_line;
};

bool svl_sheet_parse(struct svl_sheet *self, struct svl_arena *arena, const char *path,
                     const char *text, struct svl_error *error);

/* NULL if there is none. */
const struct svl_sheet_section *svl_sheet_section(const struct svl_sheet *self, const char *name);

/* If there is none, or no section, the item's value is "". */
struct svl_sheet_item svl_sheet_item(const struct svl_sheet_section *section, const char *key);
