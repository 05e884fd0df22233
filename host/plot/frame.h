/* What a plot page has around its sections: the style and the script, so it needs no other file. */
#pragma once

#include <stdio.h>

void svl_plot_begin(FILE *file);
void svl_plot_end(FILE *file);
