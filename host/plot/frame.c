#include "host/plot/frame.h"

#include <string.h>

#include "host/base/embedded.h"

#define SECTIONS_MARK "<!-- sections -->\n"

static const char *empty_page(void)
{
    return svl_embedded_find("host/plot/plot.html")->data;
}

void svl_plot_begin(FILE *file)
{
    const char *page = empty_page();
    (void)fwrite(page, 1, (size_t)(strstr(page, SECTIONS_MARK) - page), file);
}

void svl_plot_end(FILE *file)
{
    (void)fputs(strstr(empty_page(), SECTIONS_MARK) + strlen(SECTIONS_MARK), file);
}
