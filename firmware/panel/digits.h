/* Texts and numbers on seven-segment digits. */
#pragma once

#include <stddef.h>

#include "firmware/base/panel_layout.h"

enum {
    SVL_DIGITS_PER_PAGE = 4
};

/* The flashes are those of ETG.1300's indicators. */
enum svl_light {
    SVL_LIGHT_OFF,
    SVL_LIGHT_ON,
    SVL_LIGHT_BLINKING,
    SVL_LIGHT_SINGLE_FLASH,
    SVL_LIGHT_DOUBLE_FLASH,
    SVL_LIGHT_FLICKERING,
};

/* What is shown. The board does the blinking. In a mask, bit 0 is the leftmost digit. */
struct svl_display {
    char characters[SVL_MAX_DIGITS];
    uint8_t points;
    uint8_t blinking;
    uint8_t lamps[SVL_MAX_LAMPS]; /* enum svl_light */
};

/* The digits of a display that are to be written to. */
struct svl_field {
    struct svl_display *display;
    uint8_t first;
    uint8_t width;
};

struct svl_number {
    int64_t value;
    uint8_t base;
    uint8_t decimals;
    uint8_t least_digits; /* filled up with zeros */
    bool may_be_negative; /* so that the room for its sign stays */
};

/* Segments a to g, as bits 0 to 6. A character that has no shape is blank. */
uint8_t svl_glyph(char character);

/* How many digits a text takes: a point goes with the character before it. */
unsigned svl_text_width(const char *text);

void svl_field_put_left(struct svl_field self, const char *text);

/* A text that is too long loses its leading letters, and then whatever else must go. */
void svl_field_put_right(struct svl_field self, const char *text);

/* Two bits to a digit, the lowest on the right: an upper stroke is a one, and a lower a zero. */
void svl_field_put_bits(struct svl_field self, uint32_t bits, unsigned count);

unsigned svl_number_digits(struct svl_number number);

/* 1 if it fits into the field; else it is shown four digits at a time, behind a mark. */
unsigned svl_number_pages(struct svl_number number, const struct svl_panel_layout *layout);

/* The prefix is dropped if the number needs its room. */
void svl_field_put_number(struct svl_field self, const struct svl_panel_layout *layout,
                          const char *prefix, struct svl_number number, unsigned page);

/* The digit that has so many to its right. */
void svl_field_blink(struct svl_field self, unsigned place);

static inline char svl_hex_digit(uint32_t value)
{
    return "0123456789ABCDEF"[value % 16];
}

static inline unsigned svl_field_width(const struct svl_panel_layout *layout)
{
    return layout->digits - (layout->shows_axis ? 1U : 0U);
}
