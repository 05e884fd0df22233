#include "host/scenario/trace.h"

#include <string.h>

#include "host/files/escape.h"

struct svl_trace_column {
    const char *name;
    const struct svl_gauge *gauge; /* of the selected scenario, or NULL */
};

static struct svl_trace_column *column_named(struct svl_trace *self, const char *name)
{
    for (size_t i = 0; i < self->column_count; i++) {
        if (strcmp(self->columns[i].name, name) == 0) {
            return &self->columns[i];
        }
    }
    self->columns =
        svl_arena_extend(&self->arena, self->columns, self->column_count, sizeof *self->columns);
    self->columns[self->column_count].name = name;
    return &self->columns[self->column_count++];
}

void svl_trace_select(struct svl_trace *self, const struct svl_scenario *scenario)
{
    self->scenario = scenario;
    for (size_t i = 0; i < self->column_count; i++) {
        self->columns[i].gauge = NULL;
    }
    for (size_t i = 0; i < scenario->traced_count; i++) {
        column_named(self, scenario->traced[i].name)->gauge = &scenario->traced[i];
    }
}

void svl_trace_init(struct svl_trace *self, FILE *file, const struct svl_scenario *scenarios,
                    size_t count)
{
    *self = (struct svl_trace){.file = file, .is_shared = count > 1};
    for (size_t i = 0; i < count; i++) {
        svl_trace_select(self, &scenarios[i]);
    }
}

void svl_trace_head(const struct svl_trace *self, FILE *file)
{
    (void)fputs("time_s", file);
    for (size_t i = 0; i < self->column_count; i++) {
        (void)fputc(',', file);
        svl_write_cell(file, self->columns[i].name);
    }
    (void)fputs(self->is_shared ? ",scenario\n" : "\n", file);
}

void svl_trace_row(const struct svl_trace *self, double time_s, const double *values)
{
    (void)fprintf(self->file, "%.15g", time_s);
    for (size_t i = 0; i < self->column_count; i++) {
        const struct svl_gauge *gauge = self->columns[i].gauge;
        (void)fputc(',', self->file);
        if (gauge != NULL) {
            (void)fprintf(self->file, "%.*g", gauge->digits,
                          values[gauge - self->scenario->traced]);
        }
    }
    if (self->is_shared) {
        (void)fputc(',', self->file);
        svl_write_cell(self->file, self->scenario->path);
    }
    (void)fputc('\n', self->file);
}

void svl_trace_free(struct svl_trace *self)
{
    svl_arena_free(&self->arena);
}
