/* Making and raising network interfaces, as `ip link` does. A failure leaves its cause in errno. */
#pragma once

#include <stdbool.h>

bool svl_netlink_add_veth(const char *name, const char *peer);

/* Keeps the kernel from giving the interface an IPv6 address, and so from announcing that. */
void svl_netlink_hush(const char *name);

bool svl_netlink_raise(const char *name);
