#include "host/http/pages.h"

#include <string.h>

#include "host/base/embedded.h"

/* Nothing runs or loads but the studio's own files, and no other site may frame it. */
#define CONTENT_SECURITY_POLICY                                                                    \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "                    \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

static const struct svl_page {
    const char *path;
    const char *file;
    const char *type;
} PAGES[] = {
    {"/", "studio/index.html", "text/html"},
    {"/icon.svg", "studio/icon.svg", "image/svg+xml"},
    {"/studio.css", "studio/studio.css", "text/css"},
    {"/studio.js", "studio/studio.js", "text/javascript"},
};

const struct svl_page *svl_page_find(const char *path)
{
    for (size_t i = 0; i < sizeof PAGES / sizeof PAGES[0]; i++) {
        if (strcmp(PAGES[i].path, path) == 0) {
            return &PAGES[i];
        }
    }
    return NULL;
}

void svl_page_send(const struct svl_page *self, struct mg_connection *connection, bool with_body,
                   const char *cookie)
{
    const struct svl_embedded_file *file = svl_embedded_find(self->file);
    const bool sets_cookie = cookie[0] != '\0';
    mg_printf(connection,
              "HTTP/1.1 200 OK\r\n"
              "Content-Type: %s; charset=utf-8\r\n"
              "Content-Length: %zu\r\n"
              "Content-Security-Policy: " CONTENT_SECURITY_POLICY "\r\n"
              "Cache-Control: no-store\r\n"
              "Referrer-Policy: same-origin\r\n"
              "X-Content-Type-Options: nosniff\r\n"
              "Connection: close\r\n"
              "%s%s%s\r\n",
              self->type, file->size, sets_cookie ? "Set-Cookie: " : "", cookie,
              sets_cookie ? "\r\n" : "");
    if (with_body) {
        mg_write(connection, file->data, file->size);
    }
}
