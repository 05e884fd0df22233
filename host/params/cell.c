#include "host/params/cell.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/number.h"
#include "host/setup/keys.h"

#define DIGITS "0123456789"

enum {
    LONGEST_NUMBER = 63,
    GROUP_DIGITS = 3,
    GENERAL_DIGITS = 6,      /* that a spreadsheet keeps at least, unless it is told otherwise */
    SCIENTIFIC_DECIMALS = 2, /* that its scientific format has */
};

/* A cell as it reads with one decimal mark. */
struct reading {
    bool is_valid;
    double number;
    double step; /* of its last digit */
    size_t decimals;
    size_t significant_digits;
    bool has_exponent;
    bool ends_in_zero;
};

static const char *copy_digits(const char *text, char **out)
{
    const size_t count = strspn(text, DIGITS);
    *out = (char *)memcpy(*out, text, count) + count;
    return text + count;
}

/* The digits ahead of the mark, without what separates their thousands. */
static const char *copy_whole_part(const char *text, char mark, char **out)
{
    const size_t leading = strspn(text, DIGITS);
    const char separator = text[leading];
    const bool may_be_grouped = leading > 0 && leading <= GROUP_DIGITS && text[0] != '0' &&
                                separator != mark && strspn(text + leading, ".,' ") == 1;
    text = copy_digits(text, out);
    while (may_be_grouped && *text == separator && strspn(text + 1, DIGITS) == GROUP_DIGITS) {
        text = copy_digits(text + 1, out);
    }
    return text;
}

static struct reading read_with(const char *text, char mark)
{
    struct reading reading = {0};
    char digits[LONGEST_NUMBER + 1];
    char *end = digits;
    if (strlen(text) > LONGEST_NUMBER) {
        return reading;
    }
    const bool is_negative = *text == '-';
    text = copy_whole_part(text + (is_negative || *text == '+'), mark, &end);
    if (*text == mark) {
        reading.decimals = strspn(text + 1, DIGITS);
        text = copy_digits(text + 1, &end);
    }
    *end = '\0';
    long exponent = 0;
    reading.has_exponent = *text == 'e' || *text == 'E';
    if (reading.has_exponent && strpbrk(text, DIGITS) != NULL && text[1] != ' ') {
        char *rest = NULL;
        exponent = strtol(text + 1, &rest, 10);
        text = rest;
    }
    const double power = (double)exponent - (double)reading.decimals;
    char plain[2 * LONGEST_NUMBER];
    (void)snprintf(plain, sizeof plain, "%s%se%.0f", is_negative ? "-" : "", digits, power);
    reading.number = strtod(plain, NULL);
    reading.step = pow(10, power);
    reading.significant_digits = strlen(digits + strspn(digits, "0"));
    reading.ends_in_zero = end > digits && end[-1] == '0';
    reading.is_valid = end > digits && *text == '\0' && isfinite(reading.number);
    return reading;
}

char svl_cell_decimal_mark(const char *text)
{
    const struct reading point = read_with(text, '.');
    const struct reading comma = read_with(text, ',');
    if (point.is_valid == comma.is_valid) {
        return 0;
    }
    return point.is_valid ? '.' : ',';
}

/* Whether this is what a spreadsheet would show of that number. */
static bool shows(struct reading reading, double number)
{
    return reading.is_valid && fabs(reading.number - number) <= 0.5001 * reading.step;
}

/* False if the cell has no check, or one that is no longer its bits. */
static bool read_check(const struct svl_parameter *row, const char *check, int64_t *raw)
{
    struct svl_error ignored;
    if (strncasecmp(check, "0x", 2) != 0 || !svl_parse_integer(check, raw, &ignored)) {
        return false;
    }
    *raw = svl_type_widen(row->type, (uint32_t)*raw);
    return isfinite(svl_key_number(row, *raw));
}

/* The number of the backup's own spelling, which for a float is a little off its bits. */
static double as_written(const struct svl_parameter *row, int64_t raw)
{
    return strtod(svl_key_format(row, raw).text, NULL);
}

static bool choose_reading(const struct svl_parameter *row, struct svl_cell cell,
                           const int64_t *saved, struct reading *chosen, struct svl_error *error)
{
    const struct reading point = read_with(cell.text, '.');
    const struct reading comma = read_with(cell.text, ',');
    *chosen = point.is_valid ? point : comma;
    if (!point.is_valid || !comma.is_valid || point.number == comma.number) {
        return true;
    }
    const double original = saved != NULL ? as_written(row, *saved) : NAN;
    const bool is_float = row->type == SVL_TYPE_F32;
    if (point.number == original || comma.number == original) {
        *chosen = point.number == original ? point : comma;
    } else if (is_float && cell.decimal_mark != 0) {
        *chosen = cell.decimal_mark == '.' ? point : comma;
    } else {
        return svl_fail(error,
                        "%s: \"%s\" may be %.15g or %.15g; write it with no separator of "
                        "thousands, and with more or fewer than three decimals",
                        row->key, cell.text, point.number, comma.number);
    }
    return true;
}

static bool has_lost_digits(const struct svl_parameter *row, struct svl_cell cell,
                            struct reading reading, const int64_t *saved)
{
    /* A spreadsheet writes a capital E, where a backup has a small one. */
    const bool is_float = row->type == SVL_TYPE_F32;
    if (!reading.has_exponent || (is_float && strchr(cell.text, 'E') == NULL)) {
        return false;
    }
    if (saved != NULL) {
        return shows(reading, as_written(row, *saved));
    }
    return !is_float && reading.step > 1 && reading.decimals >= SCIENTIFIC_DECIMALS &&
           !reading.ends_in_zero;
}

static bool read_value(const struct svl_parameter *row, struct svl_cell cell, const int64_t *saved,
                       int64_t *raw, struct svl_error *error)
{
    struct reading reading;
    if (!choose_reading(row, cell, saved, &reading, error)) {
        return false;
    }
    if (!reading.is_valid) {
        return svl_key_parse(row, cell.text, raw, error);
    }
    if (saved != NULL) {
        const double original = as_written(row, *saved);
        const bool is_long_enough =
            row->type == SVL_TYPE_F32 && reading.significant_digits >= GENERAL_DIGITS;
        if (reading.number == original || (is_long_enough && shows(reading, original))) {
            *raw = *saved;
            return true;
        }
    }
    if (has_lost_digits(row, cell, reading, saved)) {
        return svl_fail(error, "%s: %s has lost digits in a spreadsheet; write it in full",
                        row->key, cell.text);
    }
    return svl_key_from_number(row, reading.number, raw, error);
}

bool svl_cell_read(const struct svl_parameter *row, struct svl_cell cell, int64_t *raw,
                   struct svl_error *error)
{
    int64_t saved = 0;
    const bool has_check = read_check(row, cell.check, &saved);
    if (cell.text[0] == '\0') {
        (void)svl_fail(error, "%s has no value; give one, or delete the line", row->key);
    } else if (read_value(row, cell, has_check ? &saved : NULL, raw, error)) {
        return true;
    }
    if (has_check) {
        svl_error_append(error, " (the backup had %s)", svl_key_format(row, saved).text);
    }
    return false;
}
