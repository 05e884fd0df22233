/* The files of the studio, sent from the program's own memory by the web server's threads. */
#pragma once

#include <civetweb.h>
#include <stdbool.h>

struct svl_page;

/* NULL if the path is not one of the studio's. */
const struct svl_page *svl_page_find(const char *path);

/* `cookie` is the value of a Set-Cookie header, or empty for none. */
void svl_page_send(const struct svl_page *self, struct mg_connection *connection, bool with_body,
                   const char *cookie);
