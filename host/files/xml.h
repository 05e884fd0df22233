/*
 * Writing XML, one element a line. A tag is printf's format for the name and any attributes, which
 * are not escaped; a text is.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum {
    SVL_XML_DEEPEST = 16,
    SVL_XML_TAG_BYTES = 256,
};

struct svl_xml {
    FILE *file;
    size_t depth;
    char open_tags[SVL_XML_DEEPEST][SVL_XML_TAG_BYTES];
};

/* Writes the declaration. */
void svl_xml_begin(struct svl_xml *self, FILE *file);

void svl_xml_open(struct svl_xml *self, const char *tag, ...) __attribute__((format(printf, 2, 3)));
void svl_xml_close(struct svl_xml *self);

/* An element that holds only this text. */
void svl_xml_text(struct svl_xml *self, const char *text, const char *tag, ...)
    __attribute__((format(printf, 3, 4)));

/* Elements with no attribute: in decimal, as #x1A00, and as pairs of hex digits. */
void svl_xml_number(struct svl_xml *self, const char *name, size_t value);
void svl_xml_hex(struct svl_xml *self, const char *name, unsigned value);
void svl_xml_bytes(struct svl_xml *self, const char *name, const uint8_t *bytes, size_t size);
