/* Writing a user's text so that it stays text. */
#pragma once

#include <stdio.h>

/*
 * For HTML and XML, between tags or in a quoted attribute. What XML cannot hold (control
 * characters, and bytes that are not UTF-8) becomes the replacement character.
 */
void svl_write_markup(FILE *file, const char *text);

/* One cell of text in a CSV file. An apostrophe goes before what a spreadsheet would compute. */
void svl_write_cell(FILE *file, const char *text);
