#include "host/files/xml.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>

#include "host/files/escape.h"

static void indent(const struct svl_xml *self)
{
    (void)fprintf(self->file, "%*s", 2 * (int)self->depth, "");
}

static void start_tag(const struct svl_xml *self, const char *tag)
{
    indent(self);
    (void)fprintf(self->file, "<%s>", tag);
}

static void end_tag(const struct svl_xml *self, const char *tag)
{
    (void)fprintf(self->file, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

void svl_xml_begin(struct svl_xml *self, FILE *file)
{
    *self = (struct svl_xml){.file = file};
    (void)fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", file);
}

void svl_xml_open(struct svl_xml *self, const char *tag, ...)
{
    assert(self->depth < SVL_XML_DEEPEST);
    va_list arguments;
    va_start(arguments, tag);
    (void)vsnprintf(self->open_tags[self->depth], SVL_XML_TAG_BYTES, tag, arguments);
    va_end(arguments);
    start_tag(self, self->open_tags[self->depth]);
    (void)fputc('\n', self->file);
    self->depth++;
}

void svl_xml_close(struct svl_xml *self)
{
    assert(self->depth > 0);
    self->depth--;
    indent(self);
    end_tag(self, self->open_tags[self->depth]);
}

void svl_xml_text(struct svl_xml *self, const char *text, const char *tag, ...)
{
    char whole[SVL_XML_TAG_BYTES];
    va_list arguments;
    va_start(arguments, tag);
    (void)vsnprintf(whole, sizeof whole, tag, arguments);
    va_end(arguments);
    start_tag(self, whole);
    svl_write_markup(self->file, text);
    end_tag(self, whole);
}

void svl_xml_number(struct svl_xml *self, const char *name, size_t value)
{
    start_tag(self, name);
    (void)fprintf(self->file, "%zu", value);
    end_tag(self, name);
}

void svl_xml_hex(struct svl_xml *self, const char *name, unsigned value)
{
    start_tag(self, name);
    (void)fprintf(self->file, "#x%04X", value);
    end_tag(self, name);
}

void svl_xml_bytes(struct svl_xml *self, const char *name, const uint8_t *bytes, size_t size)
{
    start_tag(self, name);
    for (size_t i = 0; i < size; i++) {
        (void)fprintf(self->file, "%02X", bytes[i]);
    }
    end_tag(self, name);
}
