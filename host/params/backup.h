/* A set of values as a CSV file that a person can open in a spreadsheet: see docs/parameters.md. */
#pragma once

#include "host/params/csv.h"
#include "host/params/values.h"

enum {
    SVL_BACKUP_VERSION = 1,
    SVL_BACKUP_MAX_BYTES = 1 << 20,
};

/* The rows that describe the file have keys like any other, so that sorting loses nothing. */
#define SVL_BACKUP_VERSION_KEY "backup.version"
#define SVL_BACKUP_MODEL_KEY "backup.model"
#define SVL_BACKUP_BUS_KEY "backup.bus"

/* The file's text, which lives in the arena. NULL if memory has run out. */
const char *svl_backup_write(const struct svl_values *values, struct svl_arena *arena);

/* A file that has been taken apart, and not yet checked against a model. */
struct svl_backup {
    struct svl_csv sheet;
    const char *model; /* these two are NULL if the file does not say */
    const char *bus;
};

/* The name is for messages, and must last. */
bool svl_backup_parse(struct svl_backup *self, struct svl_arena *arena, const char *name,
                      const void *bytes, size_t size, struct svl_error *error);

/* The path "-" is the standard input. */
bool svl_backup_load(struct svl_backup *self, struct svl_arena *arena, const char *path,
                     struct svl_error *error);

/*
 * Checks every line against the model, which is the family's first descriptor; the values may be
 * for its other bus. Commands and monitors are left out, with a remark.
 */
bool svl_backup_values(const struct svl_backup *self, struct svl_arena *arena,
                       const struct svl_model *model, struct svl_values *values,
                       struct svl_error *error);
