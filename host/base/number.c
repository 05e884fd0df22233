#include "host/base/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/nearest.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define LARGEST_EXACT 9007199254740992.0

static bool is_blank(const char *text)
{
    return text[strspn(text, " \t")] == '\0';
}

/* The digits of 0x6040 or 6040h, or NULL for any other spelling. */
static const char *hex_digits(const char *text)
{
    if (text[0] == '0' && tolower((unsigned char)text[1]) == 'x') {
        const size_t length = strspn(text + 2, HEX_DIGITS);
        return length > 0 && is_blank(text + 2 + length) ? text + 2 : NULL;
    }
    const size_t length = strspn(text, HEX_DIGITS);
    const bool has_suffix = length > 0 && tolower((unsigned char)text[length]) == 'h';
    return has_suffix && is_blank(text + length + 1) ? text : NULL;
}

static bool read_hex(const char *digits, double *value)
{
    *value = (double)strtoull(digits, NULL, 16);
    return *value <= LARGEST_EXACT;
}

static bool read_decimal(const char *text, double *value)
{
    /* strtod alone would also take "nan", "inf", a second sign and hexadecimal fractions. */
    const bool starts_well = isdigit((unsigned char)text[0]) || text[0] == '.';
    char *end = NULL;
    *value = strtod(text, &end);
    return starts_well && end != text && end <= text + strspn(text, DIGITS ".eE+-") &&
           is_blank(end);
}

static bool explain(const char *text, struct svl_error *error)
{
    const bool has_digits = strpbrk(text, DIGITS) != NULL;
    if (has_digits && text[strspn(text, DIGITS "+-.,'_ eE")] == '\0' &&
        strpbrk(text, ",'_ ") != NULL) {
        return svl_fail(error,
                        "\"%.100s\" is ambiguous; write a number with a decimal point and with "
                        "no separator of thousands, as in 1.5 or 1500",
                        text);
    }
    if (isdigit((unsigned char)text[strspn(text, "+-.")])) {
        return svl_fail(error,
                        "\"%.100s\" is not a number; write it with no unit, as in 1.5, "
                        "0x6040 or 6040h",
                        text);
    }
    return svl_fail(error, "\"%.100s\" is not a number", text);
}

bool svl_parse_number(const char *text, double *value, struct svl_error *error)
{
    const char *start = text + strspn(text, " \t");
    const bool negative = *start == '-';
    if (negative || *start == '+') {
        start++;
    }
    double magnitude = 0;
    const char *digits = hex_digits(start);
    if (digits == NULL && !read_decimal(start, &magnitude)) {
        return explain(text, error);
    }
    if ((digits != NULL && !read_hex(digits, &magnitude)) || !isfinite(magnitude)) {
        return svl_fail(error, "%.100s is too large", text);
    }
    *value = negative ? 0 - magnitude : magnitude;
    return true;
}

bool svl_parse_integer(const char *text, int64_t *value, struct svl_error *error)
{
    double number = 0;
    if (!svl_parse_number(text, &number, error)) {
        return false;
    }
    if (fabs(number) >= LARGEST_EXACT) {
        return svl_fail(error, "%.100s is too large", text);
    }
    if (number != floor(number)) {
        return svl_fail(error, "%.100s is not a whole number", text);
    }
    *value = (int64_t)number;
    return true;
}

bool svl_parse_integer_within(const char *text, int64_t least, int64_t most, int64_t *value,
                              struct svl_error *error)
{
    return svl_parse_integer(text, value, error) &&
           ((*value >= least && *value <= most) ||
            svl_fail(error, "%s is outside %" PRId64 " to %" PRId64, text, least, most));
}

bool svl_parse_boolean(const char *text, bool *value, struct svl_error *error)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    const int index = svl_name_index(text, words);
    if (index < 0) {
        return svl_fail(error, "\"%.100s\" is neither true nor false", text);
    }
    *value = index % 2 == 1;
    return true;
}
