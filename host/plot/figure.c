#include "host/plot/figure.h"

#include "host/files/escape.h"

enum {
    LEFT = 76,
    RIGHT = 984,
    TOP = 8,
    LABELS_HEIGHT = 24,
    NOTE_WIDTH = 160,
    COLOURS = 8,
};

static int bottom_of(const struct svl_figure *self)
{
    return TOP + self->height;
}

double svl_figure_x(const struct svl_figure *self, double x)
{
    return LEFT + (RIGHT - LEFT) * svl_scale_share(&self->x, x);
}

static double y_of(const struct svl_figure *self, double y)
{
    return bottom_of(self) - self->height * svl_scale_share(&self->y, y);
}

void svl_figure_caption(const struct svl_figure *self, const char *caption)
{
    (void)fputs("<figure><figcaption><b>", self->file);
    svl_write_markup(self->file, caption);
    (void)fputs("</b>", self->file);
}

void svl_figure_legend(const struct svl_figure *self, unsigned colour, const char *name,
                       const char *hint)
{
    (void)fprintf(self->file, "<span class=\"c%u\" title=\"", colour % COLOURS);
    svl_write_markup(self->file, hint);
    (void)fputs("\">", self->file);
    svl_write_markup(self->file, name);
    (void)fputs("<output></output></span>", self->file);
}

static void write_grid(const struct svl_figure *self)
{
    const int bottom = bottom_of(self);
    for (int i = 0; i < svl_scale_tick_count(&self->y); i++) {
        const double value = svl_scale_tick(&self->y, i);
        const double y = y_of(self, value);
        (void)fprintf(self->file,
                      "<path class=\"grid%s\" d=\"M%d %.1fH%d\"/>"
                      "<text class=\"y\" x=\"%d\" y=\"%.1f\">%.*f</text>\n",
                      value == 0 ? " zero" : "", LEFT, y, RIGHT, LEFT - 8, y, self->y.decimals,
                      value);
    }
    /* The eye cannot divide a logarithmic axis, so its ticks go right up. */
    const int from = self->x.logarithmic ? TOP : bottom;
    for (int i = 0; i < svl_scale_tick_count(&self->x); i++) {
        const double value = svl_scale_tick(&self->x, i);
        const double x = svl_figure_x(self, value);
        (void)fprintf(self->file,
                      "<path class=\"grid\" d=\"M%.1f %dV%d\"/>"
                      "<text class=\"x\" x=\"%.1f\" y=\"%d\">%.*f%s%s</text>\n",
                      x, from, bottom + 5, x, bottom + LABELS_HEIGHT - 6,
                      value == 0 ? 0 : self->x.decimals, value, i == 0 ? " " : "",
                      i == 0 ? self->x_unit : "");
    }
}

void svl_figure_open(const struct svl_figure *self)
{
    (void)fprintf(self->file,
                  "<time></time></figcaption>\n"
                  "<svg role=\"img\" viewBox=\"0 0 %d %d\" data-frame=\"%d %d %d %d\" "
                  "data-range=\"%.15g %.15g %.15g %.15g\" data-unit=\"%s\"%s>\n",
                  SVL_FIGURE_WIDTH, bottom_of(self) + LABELS_HEIGHT, LEFT, RIGHT, TOP,
                  bottom_of(self), self->x.low, self->x.high, self->y.low, self->y.high,
                  self->x_unit, self->x.logarithmic ? " data-logarithmic=\"\"" : "");
    write_grid(self);
}

void svl_figure_mark(const struct svl_figure *self, const char *kind, double x)
{
    (void)fprintf(self->file, "<path class=\"mark %s\" d=\"M%.1f %dV%d\"/>\n", kind,
                  svl_figure_x(self, x), TOP, bottom_of(self));
}

void svl_figure_level(const struct svl_figure *self, const char *kind, double y)
{
    (void)fprintf(self->file, "<path class=\"mark %s\" d=\"M%d %.1fH%d\"/>\n", kind, LEFT,
                  y_of(self, y), RIGHT);
}

void svl_figure_note(const struct svl_figure *self, double x, bool at_top, const char *text)
{
    const double place = svl_figure_x(self, x);
    const bool looks_back = place + NOTE_WIDTH > RIGHT;
    (void)fprintf(self->file, "<text class=\"note\" x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">",
                  looks_back ? place - 5 : place + 5, at_top ? TOP + 11 : bottom_of(self) - 5,
                  looks_back ? "end" : "start");
    svl_write_markup(self->file, text);
    (void)fputs("</text>\n", self->file);
}

void svl_figure_begin_curve(const struct svl_figure *self, unsigned colour)
{
    (void)fprintf(self->file, "<polyline class=\"c%u\" points=\"", colour % COLOURS);
}

void svl_figure_point(const struct svl_figure *self, double x, double y)
{
    (void)fprintf(self->file, "%.2f,%.3f ", svl_figure_x(self, x), y_of(self, y));
}

void svl_figure_end_curve(const struct svl_figure *self)
{
    (void)fputs("\"/>\n", self->file);
}

void svl_figure_close(const struct svl_figure *self)
{
    (void)fputs("<path class=\"cursor\"/></svg></figure>\n", self->file);
}
