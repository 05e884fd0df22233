#include "host/files/text.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "firmware/base/maths.h"

struct wide_encoding {
    const char *name;
    const char *mark;
    size_t unit;
    size_t low_byte; /* where in a unit an ASCII character is */
};

/* UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
static const struct wide_encoding wide_encodings[] = {
    {"UTF-32LE", "\xFF\xFE\0\0", 4, 0},
    {"UTF-32BE", "\0\0\xFE\xFF", 4, 3},
    {"UTF-16LE", "\xFF\xFE", 2, 0},
    {"UTF-16BE", "\xFE\xFF", 2, 1},
};

/* What word processors, web pages and other systems put in place of plain characters. */
static const struct {
    const char *found;
    const char *plain;
} look_alikes[] = {
    {"\r\n", "\n"},        {"\r", "\n"}, {"\xC2\xA0", " "}, /* no-break space */
    {"\xE2\x80\x87", " "},                                  /* figure space */
    {"\xE2\x80\x89", " "},                                  /* thin space */
    {"\xE2\x80\xAF", " "},                                  /* narrow no-break space */
    {"\xE3\x80\x80", " "},                                  /* ideographic space */
    {"\xE2\x80\xA8", " "}, /* line separator, which editors do not count as a line's end */
    {"\xE2\x80\xA9", " "}, /* paragraph separator, likewise */
    {"\v", " "},           /* Word's line break */
    {"\f", " "},           /* page break */
    {"\xE2\x88\x92", "-"}, /* minus sign */
    {"\xE2\x80\x8B", ""},  /* zero-width space */
    {"\xEF\xBB\xBF", ""},  /* byte-order mark, also where files were joined */
    {"\x1A", ""},          /* the end-of-file mark of DOS */
};

static bool starts_in(const struct wide_encoding *encoding, const char *bytes, size_t size)
{
    if (size < encoding->unit) {
        return false;
    }
    if (memcmp(bytes, encoding->mark, encoding->unit) == 0) {
        return true;
    }
    /* With no mark, the first character tells, since every format read here starts in ASCII. */
    for (size_t i = 0; i < encoding->unit; i++) {
        if ((bytes[i] != '\0') != (i == encoding->low_byte)) {
            return false;
        }
    }
    return true;
}

static const struct wide_encoding *wide_encoding_of(const char *bytes, size_t size)
{
    for (size_t i = 0; i < SVL_COUNT_OF(wide_encodings); i++) {
        if (starts_in(&wide_encodings[i], bytes, size)) {
            return &wide_encodings[i];
        }
    }
    return NULL;
}

/* Replaces the bytes and their size with those of UTF-8. */
static bool narrow(struct svl_arena *arena, const char *encoding, char **bytes, size_t *size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    size_t room = 3 * *size;
    char *text = svl_arena_array(arena, room + 1, 1);
    char *end = text;
    const bool converted = iconv(converter, bytes, size, &end, &room) != (size_t)-1;
    iconv_close(converter);
    *bytes = text;
    *size = (size_t)(end - text);
    return converted;
}

size_t svl_utf8_length(const char *text)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)text[0];
    if (lead < 0x80) {
        return 1;
    }
    if (lead < 0xC0 || lead > 0xF4) {
        return 0;
    }
    const size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    uint32_t code = lead & (0x7Fu >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)text[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | ((unsigned char)text[i] & 0x3Fu);
    }
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= smallest[length] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

static bool is_utf8(const char *text, const char *end)
{
    while (text < end) {
        const size_t length = svl_utf8_length(text);
        if (length == 0) {
            return false;
        }
        text += length;
    }
    return true;
}

/* The ASCII letter or digit that an East Asian keyboard has typed in its wide form, or else 0. */
static char narrow_form(const char *text)
{
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] != 0xEF || (bytes[1] != 0xBC && bytes[1] != 0xBD)) {
        return 0;
    }
    /* U+FF01 to U+FF5E follow the order of ASCII from '!'. */
    const int plain = ' ' + ((bytes[1] & 1) << 6 | (bytes[2] & 0x3F));
    return (char)(plain <= '~' && isalnum(plain) ? plain : 0);
}

/* Copies one character in its plain form. Returns how many bytes it took. */
static size_t copy_plain(const char *text, char **out)
{
    const bool is_plain = (*text >= ' ' && *text <= '~') || *text == '\t' || *text == '\n';
    for (size_t i = 0; !is_plain && i < SVL_COUNT_OF(look_alikes); i++) {
        const size_t length = strlen(look_alikes[i].found);
        if (strncmp(text, look_alikes[i].found, length) == 0) {
            *out = stpcpy(*out, look_alikes[i].plain);
            return length;
        }
    }
    if (narrow_form(text) != 0) {
        *(*out)++ = narrow_form(text);
        return svl_utf8_length(text);
    }
    /* U+0080 to U+009F are controls: two bytes of a code page have looked like UTF-8. */
    if (text[0] == '\xC2' && ((unsigned char)text[1] & 0xE0) == 0x80) {
        *out = stpcpy(*out, SVL_TEXT_UNKNOWN);
        return 2;
    }
    *(*out)++ = *text;
    return 1;
}

/* The same for a line in a legacy code page. */
static size_t copy_legacy(const char *text, char **out)
{
    size_t length = 0;
    while ((unsigned char)text[length] >= 0x80) {
        length++;
    }
    if (length == 0) {
        return copy_plain(text, out);
    }
    /* A0h among ASCII is the no-break space of every Windows and ISO code page. */
    if (strspn(text, "\xA0") == length) {
        *out = (char *)memset(*out, ' ', length) + length;
    } else {
        *out = stpcpy(*out, SVL_TEXT_UNKNOWN);
    }
    return length;
}

static char *tidy(struct svl_arena *arena, const char *text, size_t size)
{
    char *tidied = svl_arena_array(arena, size + 1, strlen(SVL_TEXT_UNKNOWN));
    char *out = tidied;
    if (strncmp(text, "\xEF\xBB\xBF", 3) == 0) {
        text += 3;
    }
    while (*text != '\0') {
        const char *end = text + strcspn(text, "\r\n");
        const bool is_legacy = !is_utf8(text, end);
        while (text <= end && *text != '\0') {
            text += is_legacy ? copy_legacy(text, &out) : copy_plain(text, &out);
        }
    }
    return tidied;
}

/* Valid UTF-8 is taken as such whatever it declares, and so is text that its code page rejects. */
static void follow_declaration(struct svl_arena *arena, char **text, size_t *size)
{
    char name[32];
    const char *attribute = memmem(*text, strcspn(*text, ">"), "encoding", strlen("encoding"));
    if (attribute == NULL || strncmp(*text + strspn(*text, " \t\r\n"), "<?xml", 5) != 0 ||
        sscanf(attribute, "encoding = %*1[\"']%31[-_A-Za-z0-9]", name) != 1 ||
        strncasecmp(name, "U", 1) == 0 || is_utf8(*text, *text + *size)) {
        return;
    }
    char *converted = *text;
    size_t converted_size = *size;
    /* Files that say GB2312 use the characters of its successors too. */
    if (narrow(arena, strncasecmp(name, "GB", 2) == 0 ? "GB18030" : name, &converted,
               &converted_size)) {
        *text = converted;
        *size = converted_size;
    }
}

static char *decode(struct svl_arena *arena, const char *name, const void *bytes, size_t size,
                    size_t most_bytes, struct svl_error *error)
{
    const struct svl_place place = {name, 0};
    if (size > most_bytes) {
        svl_fail_at(error, place, "the file is larger than the limit of %zu MiB", most_bytes >> 20);
        return NULL;
    }
    char *text = memcpy(svl_arena_array(arena, size + 1, 1), bytes, size);
    const struct wide_encoding *wide = wide_encoding_of(text, size);
    if (wide != NULL && !narrow(arena, wide->name, &text, &size)) {
        svl_fail_at(error, place, "the file starts as %s but is damaged; save it again as UTF-8",
                    wide->name);
        return NULL;
    }
    if (strlen(text) != size) {
        svl_fail_at(error, place, "this is not a text file: it holds NUL bytes");
        return NULL;
    }
    follow_declaration(arena, &text, &size);
    return tidy(arena, text, size);
}

char *svl_text_decode(struct svl_arena *arena, const char *name, const void *bytes, size_t size,
                      struct svl_error *error)
{
    return decode(arena, name, bytes, size, SVL_TEXT_MAX_BYTES, error);
}

char *svl_text_read(struct svl_arena *arena, const char *path, struct svl_error *error)
{
    return svl_text_read_up_to(arena, path, SVL_TEXT_MAX_BYTES, error);
}

char *svl_text_read_up_to(struct svl_arena *arena, const char *path, size_t most_bytes,
                          struct svl_error *error)
{
    const struct svl_place place = {path, 0};
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        svl_fail_at(error, place, "cannot read the file: %s", strerror(errno));
        return NULL;
    }
    /* A pipe has no size to ask for, and pages that stay untouched cost nothing. */
    struct svl_arena scratch = {0};
    char *bytes = svl_arena_array(&scratch, most_bytes + 1, 1);
    const size_t size = fread(bytes, 1, most_bytes + 1, file);
    char *text = NULL;
    if (ferror(file)) {
        svl_fail_at(error, place, "cannot read the file: %s", strerror(errno));
    } else {
        text = decode(arena, path, bytes, size, most_bytes, error);
    }
    (void)fclose(file);
    svl_arena_free(&scratch);
    return text;
}

char *svl_path_beside(struct svl_arena *arena, const char *file, const char *path)
{
    const char *slash = strrchr(file, '/');
    const int folder_length = slash == NULL || path[0] == '/' ? 0 : (int)(slash - file) + 1;
    return svl_arena_format(arena, "%.*s%s", folder_length, file, path);
}
