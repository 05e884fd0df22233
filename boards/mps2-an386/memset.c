/* A tick clears many small structs, on which newlib's memset() spends most of its time getting
 * ready. */
#include <stddef.h>
#include <stdint.h>

typedef uint64_t __attribute__((may_alias, aligned(sizeof(uint32_t)))) word_pair;

void *svl_memset(void *start, int value, size_t count) __asm__("memset");

void *svl_memset(void *start, int value, size_t count)
{
    uint8_t *at = start;
    const uint8_t *end = at + count;
    if (value == 0 && ((uintptr_t)start | count) % sizeof(uint32_t) == 0) {
        if (count % sizeof(word_pair) != 0) {
            *(volatile uint32_t *)at = 0;
            at += sizeof(uint32_t);
        }
        for (; at != end; at += sizeof(word_pair)) {
            *(word_pair *)at = 0;
        }
    }
    while (at != end) {
        *at++ = (uint8_t)value;
    }
    return start;
}
