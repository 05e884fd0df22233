/* Judges what the master has set up in the slave controller and in the dictionary. */
#pragma once

#include "firmware/bus/ethercat/process.h"

struct svl_objection svl_setup_check_mailboxes(const struct svl_esc_port *port,
                                               const struct svl_model *model);

/* Makes the plans, while no process data runs, from the PDOs that are assigned. */
struct svl_objection svl_setup_plan(struct svl_process *process);

/* Whether SM2 and SM3 fit the plans. */
struct svl_objection svl_setup_check_buffers(const struct svl_process *process);

/* The synchronisation that the master asks for. */
struct svl_timing svl_setup_timing(const struct svl_esc_port *port,
                                   const struct svl_bus_settings *settings);

struct svl_objection svl_setup_check_timing(const struct svl_esc_port *port,
                                            const struct svl_dictionary *dictionary,
                                            struct svl_timing timing);

/* 0 if the outputs are not watched. */
uint32_t svl_setup_watchdog_us(const struct svl_esc_port *port);
