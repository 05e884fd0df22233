/* Numbers, limits and defaults in all the spellings that vendors' files have. */
#pragma once

#include "host/import/device.h"

enum svl_role {
    SVL_ROLE_MINIMUM,
    SVL_ROLE_MAXIMUM,
    SVL_ROLE_DEFAULT,
};

/* A whole number in decimal, or in hex as #x1F, 0x1F, x1F, 16#1F or 1Fh. Of 64 bits, it wraps. */
bool svl_scan_whole(const char *text, int64_t *value);

/* The bytes that pairs of hex digits stand for; NULL if the text is anything else. */
const uint8_t *svl_scan_bytes(struct svl_arena *arena, const char *text, size_t *count);

/* The first bytes, lowest first. */
int64_t svl_bytes_number(const uint8_t *bytes, size_t count);

/*
 * Each gives the member, whose type is known, a limit or its default. Empty text changes nothing,
 * and what cannot be read is noted and left out.
 */
void svl_member_take_value(struct svl_device *device, struct svl_member *member, enum svl_role role,
                           const char *text);

/* The same for an ESI's data: hex digits, the lowest byte first. */
void svl_member_take_data(struct svl_device *device, struct svl_member *member, enum svl_role role,
                          const char *text);

/* The raw values that the member's type can hold. */
int64_t svl_member_least(const struct svl_member *member);
int64_t svl_member_most(const struct svl_member *member);

/* The raw value nearest to a number, in the member's type; and back. */
int64_t svl_member_raw(const struct svl_member *member, double number);
double svl_member_number(const struct svl_member *member, int64_t raw);

/* On one line, without the spaces around it, and no longer than a page can show. */
const char *svl_tidy_name(struct svl_arena *arena, const char *text);
