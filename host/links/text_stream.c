#include "host/links/text_stream.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

bool svl_text_stream_read(struct svl_text_stream *self, int descriptor)
{
    if (!svl_text_stream_has_room(self)) {
        return true;
    }
    const ssize_t size =
        read(descriptor, self->input + self->input_size, sizeof self->input - self->input_size);
    if (size > 0) {
        self->input_size += (size_t)size;
    }
    return size > 0 || (size < 0 && (errno == EAGAIN || errno == EINTR));
}

static size_t text_length(const struct svl_text_stream *self, const char *ends)
{
    size_t length = 0;
    while (length < self->input_size &&
           (self->input[length] == '\0' || strchr(ends, self->input[length]) == NULL)) {
        length++;
    }
    return length;
}

bool svl_text_stream_has_text(const struct svl_text_stream *self, const char *ends)
{
    return text_length(self, ends) < self->input_size || !svl_text_stream_has_room(self);
}

static void drop(struct svl_text_stream *self, size_t size)
{
    self->input_size -= size;
    memmove(self->input, self->input + size, self->input_size);
}

void svl_text_stream_find_start(struct svl_text_stream *self, char start, const char *ends)
{
    const char *mark = memrchr(self->input, start, text_length(self, ends));
    drop(self, mark != NULL ? (size_t)(mark - self->input) : 0);
}

struct svl_short_text svl_text_stream_take(struct svl_text_stream *self, const char *ends)
{
    const size_t length = text_length(self, ends);
    struct svl_short_text taken = {0};
    for (size_t i = 0; i < length && i < SVL_LONGEST_TEXT; i++) {
        taken.text[i] = (char)(self->input[i] != '\0' ? self->input[i] : '?');
    }
    if (length > SVL_LONGEST_TEXT) {
        taken.text[SVL_LONGEST_TEXT - 1] = '?'; /* what is left must not pass for the whole */
    }
    drop(self, length < self->input_size ? length + 1 : length);
    return taken;
}

bool svl_text_stream_add(struct svl_text_stream *self, const char *text)
{
    const size_t length = strlen(text);
    if (length >= sizeof self->output - self->output_size) {
        return false;
    }
    memcpy(self->output + self->output_size, text, length + 1);
    self->output_size += length;
    return true;
}

void svl_text_stream_flush(struct svl_text_stream *self, int descriptor)
{
    const ssize_t size =
        self->output_size > 0 ? write(descriptor, self->output, self->output_size) : 0;
    if (size > 0) {
        self->output_size -= (size_t)size;
        memmove(self->output, self->output + size, self->output_size);
    }
}

struct svl_short_text svl_hex_text(const uint8_t *bytes, size_t count)
{
    struct svl_short_text hex = {0};
    for (size_t i = 0; i < count; i++) {
        svl_put_hex(hex.text + 2 * i, 2, bytes[i]);
    }
    return hex;
}
