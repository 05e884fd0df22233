#include "host/links/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "firmware/base/crc.h"

static int open_folder(const char *path)
{
    char copy[PATH_MAX];
    (void)snprintf(copy, sizeof copy, "%s", path);
    return open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

/*
 * A server marks its link with a lock on one byte of the link's folder, chosen by the link's name.
 * That needs no lock file, and the kernel drops it however the server ends.
 */
static struct flock mark_of(const char *path, short type)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    const uint32_t byte = svl_crc32(0, (const uint8_t *)name, strlen(name)) / 2;
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

static bool marked_by_another(int folder, const char *path)
{
    struct flock mark = mark_of(path, F_WRLCK);
    return fcntl(folder, F_OFD_GETLK, &mark) == 0 && mark.l_type != F_UNLCK;
}

static bool link_starts_with(const char *path, const char *start, size_t size)
{
    char target[PATH_MAX] = "";
    return readlink(path, target, sizeof target - 1) > 0 && strncmp(target, start, size) == 0;
}

static bool is_later(struct timespec a, struct timespec b)
{
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

enum svl_path_use svl_pty_path_use(const char *path)
{
    struct stat link;
    if (lstat(path, &link) != 0) {
        return SVL_PATH_FREE;
    }
    if (!link_starts_with(path, SVL_PTY_FOLDER, strlen(SVL_PTY_FOLDER))) {
        return SVL_PATH_OTHER;
    }
    const int folder = open_folder(path);
    const bool live = folder >= 0 && marked_by_another(folder, path);
    if (folder >= 0) {
        close(folder);
    }
    if (live) {
        return SVL_PATH_LIVE;
    }
    /* Numbers are reused: a pty that is younger than the link is somebody else's terminal. */
    struct stat device;
    const bool stale = stat(path, &device) != 0 || is_later(device.st_ctim, link.st_mtim);
    return stale ? SVL_PATH_FREE : SVL_PATH_OTHER;
}

static bool create_pair(struct svl_pty *self, struct svl_error *error)
{
    self->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (self->master >= 0 && unlockpt(self->master) == 0 &&
        ptsname_r(self->master, self->device_path, sizeof self->device_path) == 0) {
        self->slave = open(self->device_path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    }
    if (self->slave < 0 || !svl_terminal_set_raw(self->slave, self->settings)) {
        return svl_fail(error, "cannot create a pty: %s", strerror(errno));
    }
    return true;
}

static void watch_clients(struct svl_pty *self)
{
    self->notifier = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (self->notifier < 0) {
        return;
    }
    self->device_watch =
        inotify_add_watch(self->notifier, self->device_path, IN_OPEN | IN_MODIFY | IN_CLOSE);
    /* inotify merges equal events in a row. The folder's fall between, and keep the count. */
    (void)inotify_add_watch(self->notifier, SVL_PTY_FOLDER, IN_OPEN | IN_CLOSE);
}

static bool create_link(struct svl_pty *self, const char *path, struct svl_error *error)
{
    self->folder = open_folder(path);
    if (self->folder >= 0) {
        struct flock mark = mark_of(path, F_RDLCK);
        (void)fcntl(self->folder, F_OFD_SETLK, &mark);
        if (marked_by_another(self->folder, path)) {
            return svl_fail(error, "%s belongs to another server that is running", path);
        }
    }
    if (link_starts_with(path, SVL_PTY_FOLDER, strlen(SVL_PTY_FOLDER))) {
        (void)unlink(path);
    }
    if (symlink(self->device_path, path) != 0) {
        return svl_fail(error, "cannot create %s: %s", path, strerror(errno));
    }
    self->link_path = path;
    return true;
}

bool svl_pty_open(struct svl_pty *self, const char *link_path, struct svl_serial_settings settings,
                  struct svl_error *error)
{
    *self = (struct svl_pty){
        .master = -1, .slave = -1, .folder = -1, .notifier = -1, .settings = settings};
    if (create_pair(self, error)) {
        watch_clients(self);
        if (create_link(self, link_path, error)) {
            return true;
        }
    }
    svl_pty_close(self);
    return false;
}

static void note(struct svl_pty *self, const struct inotify_event *event, struct svl_pty_news *news)
{
    if ((event->mask & IN_Q_OVERFLOW) != 0) {
        self->clients = 0;
    }
    if (event->wd != self->device_watch) {
        return;
    }
    if ((event->mask & IN_OPEN) != 0) {
        self->clients++;
    } else if ((event->mask & IN_MODIFY) != 0) {
        /* Events may have been lost or merged, but whoever writes has the port open. */
        self->clients = self->clients > 0 ? self->clients : 1;
        news->wrote = true;
    } else if ((event->mask & IN_CLOSE) != 0 && self->clients > 1) {
        self->clients--;
    } else if ((event->mask & IN_CLOSE) != 0) {
        self->clients = 0;
        *news =
            (struct svl_pty_news){.left = true, .wrote_before = news->wrote_before || news->wrote};
    }
}

struct svl_pty_news svl_pty_look(struct svl_pty *self)
{
    struct svl_pty_news news = {0};
    char events[4096];
    ssize_t size = 0;
    while (self->notifier >= 0 && (size = read(self->notifier, events, sizeof events)) > 0) {
        for (size_t at = 0; at < (size_t)size;) {
            struct inotify_event event;
            memcpy(&event, events + at, sizeof event);
            note(self, &event, &news);
            at += sizeof event + event.len;
        }
    }
    news.deserted = self->notifier >= 0 && self->clients == 0;
    if (news.left) {
        svl_pty_configure(self, self->settings);
        svl_terminal_release(self->slave);
    }
    return news;
}

void svl_pty_configure(struct svl_pty *self, struct svl_serial_settings settings)
{
    self->settings = settings;
    if (self->clients == 0) {
        (void)svl_terminal_set_raw(self->slave, settings);
    }
}

void svl_pty_close(struct svl_pty *self)
{
    if (self->link_path != NULL &&
        link_starts_with(self->link_path, self->device_path, strlen(self->device_path) + 1)) {
        (void)unlink(self->link_path);
    }
    const int descriptors[] = {self->notifier, self->slave, self->master, self->folder};
    for (size_t i = 0; i < sizeof descriptors / sizeof descriptors[0]; i++) {
        if (descriptors[i] >= 0) {
            close(descriptors[i]);
        }
    }
}
