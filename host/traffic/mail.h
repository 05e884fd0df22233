/* The letters in an EtherCAT slave's mailboxes. */
#pragma once

#include "host/traffic/decode.h"

/* Whether the datagram, as it has returned, put a letter in or took one out. */
bool svl_is_mail(const struct svl_model *model, const struct svl_datagram *datagram);

void svl_mail_take(struct svl_traffic *traffic, int32_t drive, const struct svl_datagram *mail);

void svl_decode_mail(const struct svl_model *model, const struct svl_bus_record *record,
                     struct svl_decoded *decoded);
