/* build/fuzz/fuzz --target=NAME [libFuzzer's options] [folders or files] */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

static const struct target {
    const char *option;
    void (*run)(struct input input);
    bool takes_text;
} TARGETS[] = {
    {"--target=modbus-rtu", fuzz_modbus_rtu},
    {"--target=modbus-tcp", fuzz_modbus_tcp},
    {"--target=modbus-registers", fuzz_modbus_registers},
    {"--target=slcan", fuzz_slcan},
    {"--target=socketcand", fuzz_socketcand},
    {"--target=canopen", fuzz_canopen},
    {"--target=ethercat-frames", fuzz_ethercat_frames},
    {"--target=ethercat-mailbox", fuzz_ethercat_mailbox},
    {"--target=banks", fuzz_banks},
    {"--target=state-files", fuzz_state_files, true},
    {"--target=scenario", fuzz_scenario, true},
    {"--target=machine", fuzz_machine, true},
    {"--target=rig", fuzz_rig, true},
    {"--target=backup", fuzz_backup, true},
    {"--target=esi", fuzz_description, true},
    {"--target=eds", fuzz_description, true},
    {"--target=overlay", fuzz_overlay, true},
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
    const bool keeps_syntax = chosen->takes_text && size > 0 && rand_r(&seed) % 4 != 0;
    return keeps_syntax ? edit_text(bytes, size, room, seed) : LLVMFuzzerMutate(bytes, size, room);
}
