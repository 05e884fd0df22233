/*
 * A pty that stands in for a serial port, behind a symbolic link.
 *
 * A real port forgets a client when it closes. A pty does not: it would hand the next client the
 * last one's reply and settings. So this one follows who has it open, and clears up in between.
 */
#pragma once

#include "host/base/error.h"
#include "host/links/terminal.h"

#define SVL_PTY_FOLDER "/dev/pts/"

struct svl_pty {
    const char *link_path;
    char device_path[32];
    int master;
    int slave;    /* held, so that the master never hangs up */
    int folder;   /* of the link; holds the lock that marks the link as live */
    int notifier; /* inotify; -1 if the system has none to spare */
    int device_watch;
    unsigned clients;
    struct svl_serial_settings settings;
};

/* What the clients did since the last look. The news of a write comes a little after its bytes. */
struct svl_pty_news {
    bool left;         /* the last client closed the port... */
    bool wrote_before; /* ...having written since the last look */
    bool wrote;        /* a client that has not left wrote */
    bool deserted;     /* nobody has the port open now */
};

enum svl_path_use {
    SVL_PATH_FREE,  /* nothing is there, or a link to a pty that is gone */
    SVL_PATH_LIVE,  /* the link of a server that is running */
    SVL_PATH_OTHER, /* a device, a file, or a link that is not ours */
};

enum svl_path_use svl_pty_path_use(const char *path);

/* The path must be free, and must outlive the pty. */
bool svl_pty_open(struct svl_pty *self, const char *link_path, struct svl_serial_settings settings,
                  struct svl_error *error);

/* Call after each read of the master, and whenever the notifier is readable. */
struct svl_pty_news svl_pty_look(struct svl_pty *self);

/* The settings that a new client finds. One that has the port open keeps its own. */
void svl_pty_configure(struct svl_pty *self, struct svl_serial_settings settings);

/* Removes the link, if it still leads here. */
void svl_pty_close(struct svl_pty *self);
