/*
 * A set of raw values for a model's parameters, from a drive, a file or the factory. Any of them
 * may be unknown. A set lives in an arena, along with the remarks on how it came to be.
 */
#pragma once

#include "firmware/dictionary/dictionary.h"
#include "host/base/arena.h"
#include "host/client/client.h"
#include "host/params/meter.h"
#include "host/setup/keys.h"

/* Lines for the user that are no error. */
struct svl_remarks {
    const char **lines;
    size_t count;
};

void svl_remarks_add(struct svl_remarks *self, struct svl_arena *arena, const char *line);

/* For a remark that counts something. */
static inline const char *svl_one_or_more(size_t count, const char *one, const char *more)
{
    return count == 1 ? one : more;
}

struct svl_value {
    int64_t raw;
    bool is_known;
    int line; /* of a file */
};

struct svl_values {
    const struct svl_model *model;
    const char *source; /* for messages: a file's name, "the drive" */
    struct svl_value *slots;
    bool suits_either_bus; /* a file that names none */
    struct svl_remarks remarks;
};

/* Whether a backup holds the entry: it is stored, and neither a command nor a second address. */
bool svl_entry_is_setting(struct svl_entry entry);

/* Whether writing this value would set something off, as "home now" does. */
bool svl_value_is_command(const struct svl_parameter *row, int64_t raw);

/* With every value unknown. */
struct svl_values svl_values_create(struct svl_arena *arena, const struct svl_model *model,
                                    const char *source);

/* The names and addresses of one value share a slot. */
struct svl_value *svl_values_at(const struct svl_values *self, struct svl_entry entry);

static inline void svl_values_put(const struct svl_values *self, struct svl_entry entry,
                                  int64_t raw)
{
    *svl_values_at(self, entry) = (struct svl_value){.raw = raw, .is_known = true};
}

/* How many settings are known. */
size_t svl_values_count(const struct svl_values *self);

/*
 * Reads every setting that the link reaches. One that the drive refuses stays unknown, with a
 * remark. It fails on a silence, and if the drive refuses so many that it must be another model.
 */
bool svl_values_read(struct svl_values *self, struct svl_arena *arena,
                     const struct svl_client *client, struct svl_meter *meter,
                     struct svl_error *error);

/* The settings of a drive of this process. */
struct svl_values svl_values_of_dictionary(struct svl_arena *arena,
                                           const struct svl_dictionary *dictionary);

/* A copy for the same family's descriptor of either bus, without what only the other bus has. */
struct svl_values svl_values_carry(const struct svl_values *self, struct svl_arena *arena,
                                   const struct svl_model *model);

/* The node id that the default COB-IDs among these values have added. */
uint8_t svl_values_node_id(const struct svl_values *self);

/* What a new drive with this motor holds for those known values, with COB-IDs for their node. */
struct svl_values svl_values_of_factory(struct svl_arena *arena, const struct svl_values *like,
                                        const struct svl_nameplate *nameplate);

/* As files and listings give it: in hex for a PDO's entry, and with every digit of a float. */
struct svl_key_text svl_value_spelling(const struct svl_parameter *row, int64_t raw);
