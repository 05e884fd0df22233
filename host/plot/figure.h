/*
 * One chart of a plot page, as inline SVG. The colours and the read-out are in plot.html.
 *
 * Write in this order: the caption, a legend for each curve, open, marks and curves, close.
 */
#pragma once

#include <stdio.h>

#include "host/plot/scale.h"

/* Sizes are in the units of the SVG's view box, which are about a pixel. */
enum {
    SVL_FIGURE_WIDTH = 1000
};

struct svl_figure {
    FILE *file;
    struct svl_scale x;
    struct svl_scale y;
    const char *x_unit;
    int height;
};

void svl_figure_caption(const struct svl_figure *self, const char *caption);
void svl_figure_legend(const struct svl_figure *self, unsigned colour, const char *name,
                       const char *hint);
void svl_figure_open(const struct svl_figure *self);

/* An upright line, and a level one, of a CSS class. */
void svl_figure_mark(const struct svl_figure *self, const char *kind, double x);
void svl_figure_level(const struct svl_figure *self, const char *kind, double y);

/* A few words beside the top or the foot of an upright line. */
void svl_figure_note(const struct svl_figure *self, double x, bool at_top, const char *text);

void svl_figure_begin_curve(const struct svl_figure *self, unsigned colour);
void svl_figure_point(const struct svl_figure *self, double x, double y);
void svl_figure_end_curve(const struct svl_figure *self);

void svl_figure_close(const struct svl_figure *self);

/* In the view box. */
double svl_figure_x(const struct svl_figure *self, double x);
