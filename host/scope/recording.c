#include "host/scope/recording.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/base/timebase.h"

/* The digits that a float has, and those that keep each count of a long position apart. */
enum {
    FLOAT_DIGITS = 7,
    COUNT_DIGITS = 16,
};

static size_t words_before(const struct svl_columns *columns, unsigned column)
{
    size_t words = 0;
    for (unsigned i = 0; i < column; i++) {
        words += svl_words_of_kind(svl_column_kind(&columns->list[i]));
    }
    return words;
}

size_t svl_columns_row_words(const struct svl_columns *columns)
{
    return words_before(columns, columns->count);
}

static size_t bytes_of(const struct svl_recording *self)
{
    return sizeof *self + (size_t)self->count * self->row_words * sizeof *self->words;
}

static double period_s(const struct svl_recording *self)
{
    return (double)self->divider / SVL_TICK_HZ;
}

struct svl_recording *svl_recording_take(const struct svl_recorder *recorder,
                                         const struct svl_columns *columns, uint32_t most,
                                         double newest_s)
{
    const struct svl_extent extent = svl_recorder_extent(recorder);
    const uint32_t count = extent.count < most ? extent.count : most;
    const uint32_t first = extent.next - count;
    const bool shows_trigger = extent.has_trigger && extent.trigger - first < count;
    const struct svl_recording head = {
        .columns = *columns,
        .row_words = recorder->row_words,
        .divider = recorder->sweep.divider,
        .first = first,
        .count = count,
        .trigger_index = shows_trigger ? (int64_t)(extent.trigger - first) : -1,
    };
    struct svl_recording *self = malloc(bytes_of(&head));
    if (self != NULL) {
        *self = head;
        self->start_s = newest_s - ((double)count - 1) * period_s(self);
        svl_recorder_read(recorder, first, count, self->words);
    }
    return self;
}

struct svl_recording *svl_recording_copy(const struct svl_recording *self)
{
    struct svl_recording *copy = malloc(bytes_of(self));
    return copy != NULL ? memcpy(copy, self, bytes_of(self)) : NULL;
}

double svl_recording_value(const struct svl_recording *self, unsigned column, uint32_t sample)
{
    const struct svl_column *own = &self->columns.list[column];
    const enum svl_word_kind kind = svl_column_kind(own);
    union svl_word word = {0};
    memcpy(&word,
           &self->words[(size_t)sample * self->row_words + words_before(&self->columns, column)],
           svl_words_of_kind(kind) * sizeof *self->words);
    const double value = kind == SVL_WORD_FLOAT ? (double)word.real
                         : kind == SVL_WORD_INT ? (double)word.whole
                                                : (double)word.wide;
    return value * own->scale + 0.0; /* the sum turns -0 into 0 */
}

static void write_value(const struct svl_recording *self, unsigned column, uint32_t sample,
                        const char *not_a_number, FILE *file)
{
    const bool is_float = svl_column_kind(&self->columns.list[column]) == SVL_WORD_FLOAT;
    const double value = svl_recording_value(self, column, sample);
    if (isfinite(value)) {
        (void)fprintf(file, "%.*g", is_float ? FLOAT_DIGITS : COUNT_DIGITS, value);
    } else {
        (void)fputs(not_a_number, file);
    }
}

static void write_name(const struct svl_column *column, FILE *file)
{
    (void)fputs(column->quantity->name, file);
    if (column->axis > 0) {
        (void)fprintf(file, "@%u", column->axis);
    }
}

static void write_channel(const struct svl_recording *self, unsigned column, FILE *file)
{
    (void)fputs("{\"name\":\"", file);
    write_name(&self->columns.list[column], file);
    (void)fprintf(file, "\",\"unit\":\"%s\",\"values\":[",
                  self->columns.list[column].quantity->unit);
    for (uint32_t sample = 0; sample < self->count; sample++) {
        (void)fputs(sample > 0 ? "," : "", file);
        write_value(self, column, sample, "null", file);
    }
    (void)fputs("]}", file);
}

/* By hand, since a tree of half a million numbers would take ten times the memory of its text. */
void svl_recording_write_json(const struct svl_recording *self, FILE *file)
{
    (void)fprintf(file, "{\"period_s\":%.15g,\"start_s\":%.15g,\"first_sample\":%" PRIu32,
                  period_s(self), self->start_s, self->first);
    if (self->trigger_index >= 0) {
        (void)fprintf(file, ",\"trigger_index\":%" PRId64, self->trigger_index);
    } else {
        (void)fputs(",\"trigger_index\":null", file);
    }
    (void)fputs(",\"channels\":[", file);
    for (unsigned column = 0; column < self->columns.count; column++) {
        (void)fputs(column > 0 ? "," : "", file);
        write_channel(self, column, file);
    }
    (void)fputs("]}", file);
}

void svl_recording_write_csv(const struct svl_recording *self, FILE *file)
{
    (void)fputs("time_s", file);
    for (unsigned column = 0; column < self->columns.count; column++) {
        (void)fputc(',', file);
        write_name(&self->columns.list[column], file);
    }
    const int64_t zero = self->trigger_index >= 0 ? self->trigger_index : 0;
    for (uint32_t sample = 0; sample < self->count; sample++) {
        (void)fprintf(file, "\n%.8f", (double)(sample - zero) * period_s(self));
        for (unsigned column = 0; column < self->columns.count; column++) {
            (void)fputc(',', file);
            write_value(self, column, sample, "", file);
        }
    }
}
