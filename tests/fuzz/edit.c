/* Most changes of single bytes end in the YAML or XML library. These reach the code behind it. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

static const char *const NUMBERS[] = {
    "0",
    "1",
    "-1",
    "2",
    "3",
    "7",
    "8",
    "33",
    "64",
    "127",
    "255",
    "256",
    "1000",
    "1600",
    "1A00",
    "1C12",
    "6040",
    "32768",
    "65535",
    "65536",
    "FFFF",
    "1e-30",
    "1e-9",
    "0.001",
    "1e6",
    "1e9",
    "1e30",
    "1e300",
    "-1e30",
    "",
    "FFFFFFFF",
    "2147483647",
    "-2147483648",
    "4294967295",
    "9223372036854775807",
    "-9223372036854775808",
};

struct text {
    char *bytes;
    size_t size;
    size_t room;
    unsigned seed;
};

struct span {
    size_t start;
    size_t size;
};

static size_t below(struct text *self, size_t limit)
{
    return (size_t)rand_r(&self->seed) % limit;
}

static bool is_in_word(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_' || letter == '.';
}

static bool is_in_number(char letter)
{
    return isxdigit((unsigned char)letter) || letter == '.';
}

static bool is_in_line(char letter)
{
    return letter != '\n';
}

static struct span around(const struct text *self, size_t at, bool (*belongs)(char letter))
{
    size_t start = at;
    while (start > 0 && belongs(self->bytes[start - 1])) {
        start--;
    }
    while (at < self->size && belongs(self->bytes[at])) {
        at++;
    }
    return (struct span){start, at - start};
}

static struct span some_number(struct text *self)
{
    size_t at = below(self, self->size);
    while (at < self->size && !isdigit((unsigned char)self->bytes[at])) {
        at++;
    }
    return around(self, at, is_in_number);
}

static struct span some_lines(struct text *self)
{
    const size_t start = around(self, below(self, self->size), is_in_line).start;
    size_t end = start;
    for (size_t left = 1 + below(self, 2) * below(self, 8); left > 0 && end < self->size; end++) {
        left -= self->bytes[end] == '\n';
    }
    return (struct span){start, end - start};
}

static void replace(struct text *self, struct span old, const char *bytes, size_t size)
{
    char copy[1024];
    if (size <= sizeof copy && self->size - old.size + size <= self->room) {
        memcpy(copy, bytes, size);
        char *place = self->bytes + old.start;
        memmove(place + size, place + old.size, self->size - old.start - old.size);
        memcpy(place, copy, size);
        self->size = self->size - old.size + size;
    }
}

static void put_extreme_number(struct text *self)
{
    const char *number = NUMBERS[below(self, COUNT(NUMBERS))];
    replace(self, some_number(self), number, strlen(number));
}

static void put_other_number(struct text *self)
{
    const struct span other = some_number(self);
    replace(self, some_number(self), self->bytes + other.start, other.size);
}

static void put_other_word(struct text *self)
{
    const struct span other = around(self, below(self, self->size), is_in_word);
    replace(self, around(self, below(self, self->size), is_in_word), self->bytes + other.start,
            other.size);
}

static void drop_lines(struct text *self)
{
    replace(self, some_lines(self), "", 0);
}

static void copy_lines(struct text *self)
{
    const struct span lines = some_lines(self);
    const size_t place = below(self, 2) == 0 ? lines.start : some_lines(self).start;
    replace(self, (struct span){place, 0}, self->bytes + lines.start, lines.size);
}

size_t edit_text(void *bytes, size_t size, size_t room, unsigned seed)
{
    static void (*const EDITS[])(struct text * self) = {
        put_extreme_number, put_extreme_number, put_other_number,
        put_other_word,     drop_lines,         copy_lines,
    };
    struct text text = {bytes, size, room, seed};
    EDITS[below(&text, COUNT(EDITS))](&text);
    return text.size;
}
