/* The text of a value that is no number of 32 bits or fewer. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/describe/data_types.h"
#include "host/files/text.h"
#include "host/setup/keys.h"

/* Up to its first NUL, in whole characters; a byte that makes none is a question mark. */
static struct svl_key_text as_text(struct svl_octets value)
{
    struct svl_key_text shown = {{0}};
    memcpy(shown.text, value.bytes,
           value.count < sizeof shown.text ? value.count : sizeof shown.text - 1);
    for (char *at = shown.text; *at != '\0'; at += svl_utf8_length(at)) {
        if (svl_utf8_length(at) == 0 || iscntrl((unsigned char)*at)) {
            *at = '?';
        }
    }
    return shown;
}

static struct svl_key_text as_number(const struct svl_data_type *type, struct svl_octets value)
{
    const bool is_negative =
        type->is_signed && value.count > 0 && value.bytes[value.count - 1] > INT8_MAX;
    uint64_t bits = is_negative ? UINT64_MAX : 0;
    for (size_t i = value.count; i > 0; i--) {
        bits = bits << 8 | value.bytes[i - 1];
    }
    struct svl_key_text shown;
    double real = 0;
    memcpy(&real, &bits, sizeof real);
    if (type->number == SVL_DATA_REAL64) {
        (void)snprintf(shown.text, sizeof shown.text, "%.17g", real);
    } else {
        (void)snprintf(shown.text, sizeof shown.text, "%s%" PRIu64, is_negative ? "-" : "",
                       is_negative ? 0 - bits : bits);
    }
    return shown;
}

struct svl_key_text svl_key_octets(const struct svl_parameter *row, struct svl_octets value)
{
    const struct svl_data_type *type = svl_data_type_of(row);
    if (type->number == SVL_DATA_TEXT || type->bits != 0) {
        return type->bits != 0 ? as_number(type, value) : as_text(value);
    }
    struct svl_key_text shown = {{0}};
    for (size_t i = 0; i < value.count && 2 * i + 2 < sizeof shown.text; i++) {
        (void)snprintf(shown.text + 2 * i, sizeof "FF", "%02X", value.bytes[i]);
    }
    return shown;
}
