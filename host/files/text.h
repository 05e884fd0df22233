/*
 * The one place where a user's file becomes text, however it was saved.
 *
 * In: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; LF, CRLF or CR. Out: UTF-8 with
 * LF, plain spaces, minus signs, letters and digits, and with every line where it was. A line in a
 * legacy code page keeps its ASCII, and the rest becomes SVL_TEXT_UNKNOWN: the code page is never
 * guessed, and only an XML declaration can name it.
 */
#pragma once

#include "host/base/arena.h"
#include "host/base/error.h"

#define SVL_TEXT_UNKNOWN "\xEF\xBF\xBD"
#define SVL_TEXT_WIDE_COLON "\xEF\xBC\x9A"

enum {
    SVL_TEXT_MAX_BYTES = 16 << 20
};

/* The text lives in the arena. NULL on failure. */
char *svl_text_read(struct svl_arena *arena, const char *path, struct svl_error *error);

/* The same for a kind of file that has a limit of its own. */
char *svl_text_read_up_to(struct svl_arena *arena, const char *path, size_t most_bytes,
                          struct svl_error *error);

/* The same for bytes in memory; the name is for messages. */
char *svl_text_decode(struct svl_arena *arena, const char *name, const void *bytes, size_t size,
                      struct svl_error *error);

/* The length of the valid UTF-8 character that starts the text, or 0 if there is none. */
size_t svl_utf8_length(const char *text);

/* A path that was written inside a file, as seen from the working directory. */
char *svl_path_beside(struct svl_arena *arena, const char *file, const char *path);
