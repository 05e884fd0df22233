#include "host/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(struct svl_error *self, const char *format, va_list arguments)
{
    const size_t used = strlen(self->message);
    (void)vsnprintf(self->message + used, sizeof self->message - used, format, arguments);
}

void svl_error_append(struct svl_error *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(self, format, arguments);
    va_end(arguments);
}

void svl_error_set(struct svl_error *self, struct svl_place place, const char *format, ...)
{
    struct svl_error fresh = {""};
    if (place.source != NULL && place.line > 0) {
        svl_error_append(&fresh, "%s:%d: ", place.source, place.line);
    } else if (place.source != NULL) {
        svl_error_append(&fresh, "%s: ", place.source);
    }
    va_list arguments;
    va_start(arguments, format);
    append(&fresh, format, arguments);
    va_end(arguments);
    *self = fresh;
}
