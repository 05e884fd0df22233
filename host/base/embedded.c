#include "host/base/embedded.h"

#include <string.h>

const struct svl_embedded_file *svl_embedded_find(const char *path)
{
    for (const struct svl_embedded_file *file = svl_embedded_files; file->path != NULL; file++) {
        if (strcmp(file->path, path) == 0) {
            return file;
        }
    }
    return NULL;
}
