#include "firmware/panel/digits.h"

#include <string.h>

#include "firmware/base/maths.h"

/* Letters look the same in either case, but for those that have two shapes. */
static const uint8_t DIGIT_GLYPHS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
static const uint8_t LETTER_GLYPHS[] = {0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71, 0x3D, 0x76, 0x30,
                                        0x1E, 0x75, 0x38, 0x55, 0x37, 0x3F, 0x73, 0x67, 0x50,
                                        0x6D, 0x78, 0x3E, 0x3E, 0x6A, 0x76, 0x6E, 0x5B};
static const char OTHERS[] = "chinouv-_^+=;/\\\"";
static const uint8_t OTHER_GLYPHS[sizeof OTHERS] = {0x58, 0x74, 0x10, 0x54, 0x5C, 0x1C, 0x1C, 0x40,
                                                    0x08, 0x01, 0x09, 0x48, 0x14, 0x12, 0x24, 0x22};
static const char BIT_PAIRS[] = ";/\\\"";

uint8_t svl_glyph(char character)
{
    const char *other = strchr(OTHERS, character);
    if (other != NULL) {
        return OTHER_GLYPHS[other - OTHERS];
    }
    if (character >= '0' && character <= '9') {
        return DIGIT_GLYPHS[character - '0'];
    }
    const int letter = character >= 'a' ? character - 'a' : character - 'A';
    return letter >= 0 && letter < (int)sizeof LETTER_GLYPHS ? LETTER_GLYPHS[letter] : 0;
}

static bool takes_a_digit(const char *text, size_t i)
{
    return text[i] != '.' || i == 0 || text[i - 1] == '.';
}

unsigned svl_text_width(const char *text)
{
    unsigned width = 0;
    for (size_t i = 0; text[i] != '\0'; i++) {
        width += takes_a_digit(text, i) ? 1 : 0;
    }
    return width;
}

static void put(struct svl_field self, int digit, char character)
{
    if (digit < 0 || digit >= self.width) {
        return;
    }
    if (character == '.') {
        self.display->points |= (uint8_t)SVL_BIT(self.first + digit);
    } else {
        self.display->characters[self.first + digit] = character;
    }
}

static void put_from(struct svl_field self, int first, const char *text)
{
    int digit = first - 1;
    for (size_t i = 0; text[i] != '\0'; i++) {
        digit += takes_a_digit(text, i) ? 1 : 0;
        put(self, digit, text[i]);
    }
}

void svl_field_put_left(struct svl_field self, const char *text)
{
    put_from(self, 0, text);
}

void svl_field_put_right(struct svl_field self, const char *text)
{
    if (svl_text_width(text) > self.width) {
        text += strcspn(text, "0123456789");
    }
    put_from(self, self.width - (int)svl_text_width(text), text);
}

void svl_field_put_bits(struct svl_field self, uint32_t bits, unsigned count)
{
    for (unsigned pair = 0; 2 * pair < count; pair++) {
        put(self, self.width - 1 - (int)pair, BIT_PAIRS[(bits >> 2 * pair) & 3]);
    }
}

static uint32_t magnitude_of(struct svl_number number)
{
    return (uint32_t)(number.value < 0 ? -number.value : number.value);
}

unsigned svl_number_digits(struct svl_number number)
{
    unsigned digits = 0;
    for (uint32_t rest = magnitude_of(number);
         rest != 0 || digits <= number.decimals || digits < number.least_digits;
         rest /= number.base) {
        digits++;
    }
    return digits;
}

unsigned svl_number_pages(struct svl_number number, const struct svl_panel_layout *layout)
{
    const unsigned digits = svl_number_digits(number);
    const bool has_sign = (number.value < 0 || number.may_be_negative) && !layout->points_for_minus;
    return digits + (has_sign ? 1 : 0) <= svl_field_width(layout)
               ? 1
               : (digits + SVL_DIGITS_PER_PAGE - 1) / SVL_DIGITS_PER_PAGE;
}

/* The places from `lowest` to below `end`, with the lowest on the right. */
static void put_places(struct svl_field self, struct svl_number number, unsigned lowest,
                       unsigned end)
{
    uint32_t rest = magnitude_of(number);
    for (unsigned place = 0; place < end; place++, rest /= number.base) {
        const int digit = self.width - 1 - ((int)place - (int)lowest);
        put(self, digit, svl_hex_digit(rest % number.base));
        if (place == number.decimals && place > 0) {
            put(self, digit, '.');
        }
    }
}

void svl_field_put_number(struct svl_field self, const struct svl_panel_layout *layout,
                          const char *prefix, struct svl_number number, unsigned page)
{
    const unsigned pages = svl_number_pages(number, layout);
    const unsigned lowest = page % pages * SVL_DIGITS_PER_PAGE;
    const bool is_highest = page % pages == pages - 1;
    const unsigned end = is_highest ? svl_number_digits(number) : lowest + SVL_DIGITS_PER_PAGE;
    const int sign_digit = self.width - 1 - (int)(end - lowest);
    put_places(self, number, lowest, end);
    if (pages > 1) {
        put(self, 0, layout->texts[SVL_TEXT_PAGES][page % pages]);
    } else if ((int)svl_text_width(prefix) <= sign_digit + (number.value < 0 ? 0 : 1)) {
        svl_field_put_left(self, prefix);
    }
    if (number.value >= 0) {
        return;
    }
    if (sign_digit >= (pages > 1 ? 1 : 0)) {
        put(self, sign_digit, '-');
        return;
    }
    /* With no room for the sign, a point after the page's mark stands for it, or all the points. */
    for (int digit = 0; digit < (pages > 1 ? 1 : self.width); digit++) {
        put(self, digit, '.');
    }
}

void svl_field_blink(struct svl_field self, unsigned place)
{
    self.display->blinking |= (uint8_t)SVL_BIT(self.first + self.width - 1 - place);
}
