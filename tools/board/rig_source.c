/* Writes a model's rig.yaml as C, for a board whose motor is simulated: rig_source MODEL FILE.c */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/files/rig_file.h"

/* A rig has only floats, 32-bit integers and bytes, so its words are the same on the board. */
static void write_rig(FILE *file, const struct svl_rig *rig)
{
    uint32_t words[sizeof *rig / sizeof(uint32_t)];
    memcpy(words, rig, sizeof words);
    (void)fprintf(file,
                  "#include \"boards/mps2-an386/world/parts.h\"\n"
                  "_Static_assert(sizeof(struct svl_rig) == %zu, \"the host's layout differs\");\n"
                  "const union svl_rig_words svl_world_rig = {{\n",
                  sizeof *rig);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        (void)fprintf(file, "0x%08" PRIX32 "u,\n", words[i]);
    }
    (void)fputs("}};\n", file);
}

int main(int argc, char **argv)
{
    struct svl_rig rig;
    struct svl_error error = {"usage: rig_source MODEL FILE.c"};
    if (argc != 3 || !svl_rig_load(&rig, argv[1], NULL, &error)) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    FILE *file = fopen(argv[2], "w");
    if (file != NULL) {
        write_rig(file, &rig);
    }
    if (file == NULL || fclose(file) != 0) {
        perror(argv[2]);
        return 1;
    }
    return 0;
}
