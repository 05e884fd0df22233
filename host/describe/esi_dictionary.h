/* The object dictionary of a device description: its data types, and its objects. */
#pragma once

#include "host/files/xml.h"
#include "sim/node.h"

struct svl_esi_type {
    char name[sizeof "OCTET_STRING(18446744073709551615)"];
};

/* As IEC 61131-3 spells it. */
struct svl_esi_type svl_esi_type_of(const struct svl_parameter *row);

void svl_esi_write_dictionary(struct svl_xml *xml, const struct svl_node *node);
