/*
 * Memory for a ring that fills over hours. The kernel would hand it out a page at a time, which
 * interrupts the loop and looks like a leak; so it is taken at once.
 */
#pragma once

#include <stdlib.h>
#include <string.h>

/* As calloc(). */
static inline void *svl_resident_zeros(size_t size)
{
    void *memory = malloc(size);
    if (memory != NULL) {
        explicit_bzero(memory, size); /* a compiler would turn a memset() into a calloc() */
    }
    return memory;
}
