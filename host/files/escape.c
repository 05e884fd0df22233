#include "host/files/escape.h"

#include <string.h>

#include "host/files/text.h"

static const char *entity_of(char character)
{
    switch (character) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    case '\n':
        return "&#10;";
    case '\t':
        return "&#9;";
    default:
        return (unsigned char)character < ' ' ? SVL_TEXT_UNKNOWN : NULL;
    }
}

static bool is_noncharacter(const char *text)
{
    return strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
}

void svl_write_markup(FILE *file, const char *text)
{
    while (*text != '\0') {
        const size_t length = svl_utf8_length(text);
        const char *stand_in =
            length == 0 || is_noncharacter(text) ? SVL_TEXT_UNKNOWN : entity_of(*text);
        if (stand_in != NULL) {
            (void)fputs(stand_in, file);
        } else {
            (void)fwrite(text, 1, length, file);
        }
        text += length > 0 ? length : 1;
    }
}

void svl_write_cell(FILE *file, const char *text)
{
    const char *quote = strpbrk(text, ",;\"\t\r\n") != NULL ? "\"" : "";
    (void)fputs(quote, file);
    if (strspn(text, "=+-@\t\r") > 0) {
        (void)fputc('\'', file);
    }
    for (; *text != '\0'; text++) {
        if (*text == '"') {
            (void)fputc('"', file);
        }
        (void)fputc(*text, file);
    }
    (void)fputs(quote, file);
}
