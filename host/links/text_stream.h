/*
 * The buffers of a link that speaks in short texts. The output holds what a long step of the
 * machine brings at once; beyond that, texts that the client does not read are lost whole.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "firmware/base/hex.h"

enum {
    SVL_STREAM_INPUT_BYTES = 1024,
    SVL_STREAM_OUTPUT_BYTES = 256 * 1024,
    SVL_LONGEST_TEXT = 80,
};

struct svl_text_stream {
    char input[SVL_STREAM_INPUT_BYTES];
    size_t input_size;
    char output[SVL_STREAM_OUTPUT_BYTES];
    size_t output_size;
};

struct svl_short_text {
    char text[SVL_LONGEST_TEXT + 1];
};

/* False at the end of the input, and if it is broken. */
bool svl_text_stream_read(struct svl_text_stream *self, int descriptor);

static inline bool svl_text_stream_has_room(const struct svl_text_stream *self)
{
    return self->input_size < sizeof self->input;
}

/* Whether a text with one of these ends has come. Input that is too long for one counts too. */
bool svl_text_stream_has_text(const struct svl_text_stream *self, const char *ends);

/* That text, without its end. A NUL reads as '?', and so does the cut at SVL_LONGEST_TEXT. */
struct svl_short_text svl_text_stream_take(struct svl_text_stream *self, const char *ends);

/* Where texts have a mark at their start too: drops the noise ahead of the next one's last mark. */
void svl_text_stream_find_start(struct svl_text_stream *self, char start, const char *ends);

/* False if there is no room. */
bool svl_text_stream_add(struct svl_text_stream *self, const char *text);

/* Writes as much as the descriptor takes. */
void svl_text_stream_flush(struct svl_text_stream *self, int descriptor);

/* Two digits for each of up to 40 bytes. */
struct svl_short_text svl_hex_text(const uint8_t *bytes, size_t count);
