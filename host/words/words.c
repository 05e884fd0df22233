#include "host/words/words.h"

#include <stdarg.h>
#include <stdio.h>

struct svl_words svl_words_format(const char *format, ...)
{
    struct svl_words words;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(words.text, sizeof words.text, format, arguments);
    va_end(arguments);
    return words;
}
