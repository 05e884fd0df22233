#include "host/scenario/junit.h"

#include "host/files/escape.h"

static void write_attribute(FILE *file, const char *name, const char *value)
{
    (void)fprintf(file, " %s=\"", name);
    svl_write_markup(file, value);
    (void)fputc('"', file);
}

static void write_case(FILE *file, const struct svl_outcome *outcome)
{
    (void)fputs("    <testcase classname=\"servoloom.scenarios\"", file);
    write_attribute(file, "name", outcome->name);
    write_attribute(file, "file", outcome->path);
    (void)fprintf(file, " time=\"%.3f\"", outcome->wall_s);
    if (outcome->passed) {
        (void)fputs("/>\n", file);
        return;
    }
    (void)fputs(">\n      <failure", file);
    write_attribute(file, "message", outcome->failure.message);
    (void)fputc('>', file);
    svl_write_markup(file, outcome->failure.message);
    (void)fputs("</failure>\n    </testcase>\n", file);
}

void svl_junit_write(FILE *file, const struct svl_outcome *outcomes, size_t count)
{
    size_t failures = 0;
    double wall_s = 0;
    for (size_t i = 0; i < count; i++) {
        failures += !outcomes[i].passed;
        wall_s += outcomes[i].wall_s;
    }
    char totals[128];
    (void)snprintf(totals, sizeof totals,
                   "name=\"servoloom\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" time=\"%.3f\"",
                   count, failures, wall_s);
    (void)fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", file);
    (void)fprintf(file, "<testsuites %s>\n  <testsuite %s>\n", totals, totals);
    for (size_t i = 0; i < count; i++) {
        write_case(file, &outcomes[i]);
    }
    (void)fputs("  </testsuite>\n</testsuites>\n", file);
}
