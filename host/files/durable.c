#include "host/files/durable.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The new name is in force whatever comes of this, and some file systems cannot do it. */
static void flush_parent(const char *path)
{
    char copy[PATH_MAX];
    (void)snprintf(copy, sizeof copy, "%s", path);
    const int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

/* Returns 0, or the errno of the failure. */
static int write_draft(const char *draft, const char *path, const char *bytes, size_t size)
{
    const int file = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (file < 0) {
        return errno;
    }
    struct stat old;
    if (stat(path, &old) == 0) {
        (void)fchmod(file, old.st_mode & ACCESSPERMS); /* some file systems have no modes */
    }
    ssize_t written = 0;
    while (size > 0 && (written = write(file, bytes, size)) >= 0) {
        bytes += written;
        size -= (size_t)written;
    }
    const int cause = written < 0 || fsync(file) != 0 ? errno : 0;
    return close(file) != 0 && cause == 0 ? errno : cause;
}

bool svl_durable_write(const char *path, const void *bytes, size_t size, struct svl_error *error)
{
    char draft[PATH_MAX];
    if (snprintf(draft, sizeof draft, "%s.new", path) >= (int)sizeof draft) {
        return svl_fail(error, "cannot write %s: %s", path, strerror(ENAMETOOLONG));
    }
    int cause = write_draft(draft, path, bytes, size);
    if (cause == 0 && rename(draft, path) != 0) {
        cause = errno;
    }
    if (cause != 0) {
        (void)unlink(draft);
        return svl_fail(error, "cannot write %s: %s", path, strerror(cause));
    }
    flush_parent(path);
    return true;
}

bool svl_durable_folder(const char *path, struct svl_error *error)
{
    char part[PATH_MAX];
    size_t length = 0;
    while (path[length] != '\0') {
        length += 1 + strcspn(path + length + 1, "/");
        if (snprintf(part, sizeof part, "%.*s", (int)length, path) >= (int)sizeof part) {
            return svl_fail(error, "cannot create %s: %s", path, strerror(ENAMETOOLONG));
        }
        if (mkdir(part, 0777) == 0) {
            flush_parent(part);
        } else if (errno != EEXIST) {
            return svl_fail(error, "cannot create %s: %s", part, strerror(errno));
        }
    }
    return true;
}
