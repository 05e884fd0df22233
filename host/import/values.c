#include "host/import/values.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "firmware/dictionary/binding.h"
#include "host/files/text.h"

#define SPACES " \t\n"
#define HEX_DIGITS "0123456789abcdefABCDEF"

enum {
    LONGEST_NAME_BYTES = 200
};

static size_t hex_prefix_length(const char *text)
{
    static const char *const PREFIXES[] = {"#x", "0x", "x", "16#"};
    for (size_t i = 0; i < sizeof PREFIXES / sizeof *PREFIXES; i++) {
        if (strncasecmp(text, PREFIXES[i], strlen(PREFIXES[i])) == 0) {
            return strlen(PREFIXES[i]);
        }
    }
    return 0;
}

static bool is_hex(const char *text)
{
    return strpbrk(text, "xXhH#") != NULL;
}

bool svl_scan_whole(const char *text, int64_t *value)
{
    text += strspn(text, SPACES);
    const bool is_negative = *text == '-';
    text += is_negative || *text == '+';
    const size_t prefix = hex_prefix_length(text);
    const bool has_suffix = tolower((unsigned char)text[strspn(text, HEX_DIGITS)]) == 'h';
    if (!isxdigit((unsigned char)text[prefix])) {
        return false;
    }
    char *end = NULL;
    errno = 0;
    const uint64_t magnitude = strtoull(text + prefix, &end, prefix > 0 || has_suffix ? 16 : 10);
    end += has_suffix;
    *value = (int64_t)(is_negative ? 0 - magnitude : magnitude);
    return errno == 0 && end[strspn(end, SPACES)] == '\0';
}

const uint8_t *svl_scan_bytes(struct svl_arena *arena, const char *text, size_t *count)
{
    uint8_t *bytes = svl_arena_array(arena, strlen(text) / 2 + 1, 1);
    for (*count = 0; *(text += strspn(text, SPACES)) != '\0'; text += 2) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1])) {
            return NULL;
        }
        bytes[(*count)++] = (uint8_t)strtoul((char[]){text[0], text[1], '\0'}, NULL, 16);
    }
    return bytes;
}

int64_t svl_bytes_number(const uint8_t *bytes, size_t count)
{
    uint64_t number = 0;
    for (size_t i = count < sizeof number ? count : sizeof number; i > 0; i--) {
        number = number << 8 | bytes[i - 1];
    }
    return (int64_t)number;
}

int64_t svl_member_least(const struct svl_member *member)
{
    if (member->type->type == SVL_TYPE_F32) {
        return svl_float_to_bits(-FLT_MAX);
    }
    return member->type->is_signed ? -(INT64_C(1) << (member->bits - 1)) : 0;
}

int64_t svl_member_most(const struct svl_member *member)
{
    if (member->type->type == SVL_TYPE_F32) {
        return svl_float_to_bits(FLT_MAX);
    }
    return (INT64_C(1) << (member->bits - member->type->is_signed)) - 1;
}

double svl_member_number(const struct svl_member *member, int64_t raw)
{
    return member->type->type == SVL_TYPE_F32 ? svl_float_from_bits((uint32_t)raw) : (double)raw;
}

int64_t svl_member_raw(const struct svl_member *member, double number)
{
    number = fmax(number, svl_member_number(member, svl_member_least(member)));
    number = fmin(number, svl_member_number(member, svl_member_most(member)));
    return member->type->type == SVL_TYPE_F32 ? svl_float_to_bits((float)number) : llround(number);
}

static struct svl_given *value_for(struct svl_member *member, enum svl_role role)
{
    struct svl_given *const values[] = {&member->minimum, &member->maximum, &member->factory};
    return values[role];
}

/* The bits of a value, in the member's type. */
static void take_bits(struct svl_device *device, struct svl_member *member, enum svl_role role,
                      int64_t bits)
{
    if (svl_member_is_number(member)) {
        const uint32_t own = (uint32_t)bits & (UINT32_MAX >> (32 - member->bits));
        const bool is_real = member->type->type == SVL_TYPE_F32;
        *value_for(member, role) =
            (struct svl_given){!is_real || isfinite(svl_float_from_bits(own)),
                               svl_type_widen(member->type->type, own)};
    } else if (role == SVL_ROLE_DEFAULT) {
        uint8_t *bytes = svl_arena_array(device->arena, sizeof bits, 1);
        for (size_t i = 0; i < sizeof bits; i++) {
            bytes[i] = (uint8_t)((uint64_t)bits >> 8 * i);
        }
        member->bytes = bytes;
        member->byte_count = sizeof bits;
    }
}

static void take_number(struct svl_device *device, struct svl_member *member, enum svl_role role,
                        double number)
{
    if (svl_member_is_number(member)) {
        *value_for(member, role) = svl_given(svl_member_raw(member, number));
        return;
    }
    int64_t bits = fabs(number) < (double)INT64_MAX ? llround(number) : 0;
    if (member->type->number == SVL_DATA_REAL64) {
        memcpy(&bits, &number, sizeof bits);
    }
    take_bits(device, member, role, bits);
}

/* In hex a signed value is given by its bits, and a negative default of an unsigned type too. */
static void take_whole(struct svl_device *device, struct svl_member *member, enum svl_role role,
                       int64_t whole, bool in_hex)
{
    const bool is_real =
        member->type->type == SVL_TYPE_F32 || member->type->number == SVL_DATA_REAL64;
    if (is_real || !svl_member_is_number(member)) {
        if (is_real && !in_hex) {
            take_number(device, member, role, (double)whole);
        } else {
            take_bits(device, member, role, whole);
        }
        return;
    }
    const int64_t span = INT64_C(1) << member->bits;
    const bool fits = whole >= svl_member_least(member) && whole <= svl_member_most(member);
    const bool is_bits = in_hex || role == SVL_ROLE_DEFAULT;
    if (fits || (is_bits && whole < span && whole >= -span / 2)) {
        take_bits(device, member, role, whole);
    } else if (role == SVL_ROLE_MINIMUM && whole < 0 && !member->type->is_signed) {
        member->minimum = svl_given(whole); /* for the mending pass to see */
    } else {
        svl_assume(device, member->line,
                   "%lld does not fit the type of \"%.40s\": the nearest that does",
                   (long long)whole, member->name);
        take_number(device, member, role, (double)whole);
    }
}

static void take_string(struct svl_device *device, struct svl_member *member, const char *text)
{
    const bool is_text = member->type->number == SVL_DATA_TEXT;
    member->bytes = is_text ? NULL
                            : svl_scan_bytes(device->arena, text + hex_prefix_length(text),
                                             &member->byte_count);
    if (member->bytes == NULL) {
        member->bytes = (const uint8_t *)svl_arena_copy(device->arena, text);
        member->byte_count = strlen(text);
    }
}

void svl_member_take_value(struct svl_device *device, struct svl_member *member, enum svl_role role,
                           const char *text)
{
    const bool is_string = member->type->bits == 0;
    if (text[0] == '\0' || (is_string && role != SVL_ROLE_DEFAULT)) {
        return;
    }
    int64_t whole = 0;
    char *end = NULL;
    const double number = strtod(text, &end);
    if (is_string) {
        take_string(device, member, text);
    } else if (svl_scan_whole(text, &whole)) {
        take_whole(device, member, role, whole, is_hex(text));
    } else if (*end == '\0' && isfinite(number)) {
        take_number(device, member, role, number);
    } else if (strcasecmp(text, "true") == 0 || strcasecmp(text, "false") == 0) {
        take_number(device, member, role, strcasecmp(text, "true") == 0);
    } else {
        svl_assume(device, member->line, "\"%.30s\" is no value for \"%.40s\": left out", text,
                   member->name);
    }
}

void svl_member_take_data(struct svl_device *device, struct svl_member *member, enum svl_role role,
                          const char *text)
{
    size_t count = 0;
    const uint8_t *bytes = svl_scan_bytes(device->arena, text, &count);
    if (role == SVL_ROLE_DEFAULT && text[0] != '\0') {
        member->spelling = svl_arena_copy(device->arena, text);
    }
    if (bytes == NULL) {
        svl_assume(device, member->line,
                   "the data \"%.30s\" is no run of bytes: read as it is written", text);
        const bool lacks_prefix = member->type->bits != 0 && text[strspn(text, HEX_DIGITS)] == '\0';
        svl_member_take_value(device, member, role,
                              lacks_prefix ? svl_arena_format(device->arena, "#x%s", text) : text);
    } else if (count > 0 && svl_member_is_number(member)) {
        take_bits(device, member, role, svl_bytes_number(bytes, count));
    } else if (count > 0 && role == SVL_ROLE_DEFAULT) {
        member->bytes = bytes;
        member->byte_count = count;
    }
}

const char *svl_tidy_name(struct svl_arena *arena, const char *text)
{
    char name[LONGEST_NAME_BYTES + sizeof(uint32_t)];
    size_t length = 0;
    text += strspn(text, SPACES);
    while (*text != '\0' && length < LONGEST_NAME_BYTES) {
        const size_t bytes = svl_utf8_length(text);
        if (bytes == 0 || iscntrl((unsigned char)*text)) {
            name[length++] = bytes == 0 ? '?' : ' ';
            text++;
        } else {
            memcpy(name + length, text, bytes);
            length += bytes;
            text += bytes;
        }
    }
    while (length > 0 && name[length - 1] == ' ') {
        length--;
    }
    return svl_arena_format(arena, "%.*s", (int)length, name);
}
