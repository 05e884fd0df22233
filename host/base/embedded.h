/*
 * Files that the build copies into the program, so that it runs outside the checkout: the YAML
 * files of rigs/, each model's rig.yaml, the HTML, JavaScript and CSS under host/, and the studio.
 */
#pragma once

#include <stddef.h>

struct svl_embedded_file {
    const char *path; /* from the root of the repository: "rigs/belt.yaml" */
    const char *data; /* followed by a NUL, which `size` does not count */
    size_t size;
};

/* Every file, ordered by path. The entry after the last has a null path. */
extern const struct svl_embedded_file svl_embedded_files[];

/* The file with exactly this path, or NULL. */
const struct svl_embedded_file *svl_embedded_find(const char *path);
