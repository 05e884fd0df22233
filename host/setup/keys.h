/*
 * Parameters as users name them, and their values as users write and read them.
 *
 * A KEY is the vendor's spelling (H06_03, h06.03) or an object in hex (6040:00, 0x6040, 6040h:0),
 * with an optional @AXIS. Messages name the key but no place: the caller knows that.
 */
#pragma once

#include "firmware/dictionary/octets.h"
#include "host/base/error.h"
#include "host/base/nearest.h"

/* Short enough to return by value. */
struct svl_key_text {
    char text[96];
};

/* "NAME@1" taken apart. */
struct svl_axis_name {
    char name[96];
    unsigned axis; /* 0 if none is given */
    bool has_axis;
};

/* Fails if the model has no such axis. */
bool svl_split_axis(const struct svl_model *model, const char *text, struct svl_axis_name *split,
                    struct svl_error *error);

/* Whether the name is an object in hex, and if so which. */
bool svl_key_address(const char *name, uint16_t *index, uint8_t *sub);

/* Takes a name with no @AXIS. The row is NULL if the model has no such key. */
struct svl_entry svl_key_lookup(const struct svl_model *model, const char *name);

/* Offers every key of the model, in the kind of spelling that the wanted name has. */
void svl_key_offer_all(const struct svl_model *model, struct svl_nearest *nearest);

/* Fails with the nearest valid key. */
bool svl_key_find(const struct svl_model *model, const char *key, struct svl_entry *entry,
                  struct svl_error *error);

/* The same, where a key of an axis that names none is meant for this one. */
bool svl_key_find_on(const struct svl_model *model, const char *key, unsigned axis,
                     struct svl_entry *entry, struct svl_error *error);

/* The vendor's spelling, with @AXIS after the first axis. */
struct svl_key_text svl_key_name(const struct svl_model *model, struct svl_entry entry);

/*
 * A raw value that fits the row's type: whether the drive takes it is the drive's to say. In hex, a
 * signed value may be given by its bits, so that 0xFFFF is -1 in 16 bits.
 */
bool svl_key_parse(const struct svl_parameter *row, const char *text, int64_t *raw,
                   struct svl_error *error);
bool svl_key_from_number(const struct svl_parameter *row, double number, int64_t *raw,
                         struct svl_error *error);

/* Whether the drive could have stored this value: writable, in range and among the choices. */
bool svl_key_check_stored(const struct svl_parameter *row, int64_t raw, struct svl_error *error);

/* The number that a raw value stands for: itself, but for the bits of an f32. */
double svl_key_number(const struct svl_parameter *row, int64_t raw);

/* The value of a str row: text as it is, a wide number in decimal, and other bytes in hex. */
struct svl_key_text svl_key_octets(const struct svl_parameter *row, struct svl_octets value);

/* The shortest text that parses back to the raw value; for a str row, its text. */
struct svl_key_text svl_key_format(const struct svl_parameter *row, int64_t raw);
