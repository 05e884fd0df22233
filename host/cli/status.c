#include "host/cli/status.h"

#include <stdarg.h>
#include <stdio.h>

int svl_complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("servoloom: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    return SVL_EXIT_BAD_INPUT;
}
