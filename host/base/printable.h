/* Text from a file or a bus, on its way to a terminal. */
#pragma once

/* Control characters, which could forge a line or steer a terminal, become '?'. */
static inline void svl_make_printable(char *text)
{
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ' || *text == '\x7f') {
            *text = '?';
        }
    }
}
