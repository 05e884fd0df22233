/* A fault of syntax, in words that point to its cause. */
#include <string.h>

#include "host/files/text.h"
#include "host/files/yaml_parts.h"

#define WIDE_COMMA "\xEF\xBC\x8C"

/* What an East Asian keyboard types may be taken for text, and only trip the line after it. */
static void point_to_wide_marks(struct svl_error *error, const char *line, int number)
{
    const size_t length = strcspn(line, "#\n");
    if (memmem(line, length, SVL_TEXT_WIDE_COLON, strlen(SVL_TEXT_WIDE_COLON)) != NULL) {
        svl_error_append(error, "; line %d has a wide colon, where a key needs a plain colon",
                         number);
    } else if (memmem(line, length, WIDE_COMMA, strlen(WIDE_COMMA)) != NULL) {
        svl_error_append(error, "; line %d has a wide comma, where a list needs a plain one",
                         number);
    }
}

bool svl_yaml_explain_syntax(const yaml_parser_t *parser, const char *name, const char *text,
                             struct svl_error *error)
{
    struct svl_place place = {name, (int)parser->problem_mark.line + 1};
    if (parser->error == YAML_READER_ERROR) {
        for (size_t i = 0; i < parser->problem_offset && text[i] != '\0'; i++) {
            place.line += text[i] == '\n';
        }
    }
    svl_fail_at(error, place, "not valid YAML: %s",
                parser->problem != NULL ? parser->problem : "out of memory");
    if (parser->context != NULL) {
        svl_error_append(error, ", %s from line %zu", parser->context,
                         parser->context_mark.line + 1);
    }
    for (int line = 1; line < place.line && strchr(text, '\n') != NULL; line++) {
        if (line == place.line - 1) {
            point_to_wide_marks(error, text, line);
        }
        text = strchr(text, '\n') + 1;
    }
    point_to_wide_marks(error, text, place.line);
    if (text[strspn(text, " -")] == '\t') {
        svl_error_append(error, "; indent with spaces, not tabs");
    } else if (text[0] == '`') {
        svl_error_append(error, "; remove the ``` lines that came with the copied text");
    }
    return false;
}
