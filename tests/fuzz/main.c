/* build/fuzz/fuzz --target=NAME [libFuzzer's options] [folders or files] */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

enum form {
    PIECES,
    TEXT
};

static const struct target {
    const char *option;
    void (*run)(struct input input);
    enum form form;
} TARGETS[] = {
    {"--target=modbus-rtu", fuzz_modbus_rtu, PIECES},
    {"--target=modbus-tcp", fuzz_modbus_tcp, PIECES},
    {"--target=modbus-registers", fuzz_modbus_registers, PIECES},
    {"--target=slcan", fuzz_slcan, PIECES},
    {"--target=socketcand", fuzz_socketcand, PIECES},
    {"--target=canopen", fuzz_canopen, PIECES},
    {"--target=ethercat-frames", fuzz_ethercat_frames, PIECES},
    {"--target=ethercat-mailbox", fuzz_ethercat_mailbox, PIECES},
    {"--target=banks", fuzz_banks, PIECES},
    {"--target=state-files", fuzz_state_files, TEXT},
    {"--target=scenario", fuzz_scenario, TEXT},
    {"--target=machine", fuzz_machine, TEXT},
    {"--target=rig", fuzz_rig, TEXT},
    {"--target=backup", fuzz_backup, TEXT},
    {"--target=esi", fuzz_description, TEXT},
    {"--target=eds", fuzz_description, TEXT},
    {"--target=overlay", fuzz_overlay, TEXT},
};

static const struct target *chosen;

int LLVMFuzzerInitialize(const int *argc, char ***argv)
{
    for (size_t i = 0; i < COUNT(TARGETS); i++) {
        if (*argc > 1 && strcmp((*argv)[1], TARGETS[i].option) == 0) {
            chosen = &TARGETS[i];
            return 0;
        }
    }
    (void)fputs("The first argument is one of:\n", stderr);
    for (size_t i = 0; i < COUNT(TARGETS); i++) {
        (void)fprintf(stderr, "  %s\n", TARGETS[i].option);
    }
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    chosen->run((struct input){bytes, size});
    return 0;
}

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    const bool keeps_syntax = chosen->form == TEXT && size > 0 && rand_r(&seed) % 4 != 0;
    return keeps_syntax ? edit_text(bytes, size, room, seed) : LLVMFuzzerMutate(bytes, size, room);
}
