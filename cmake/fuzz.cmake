# One program for all of tests/fuzz/, which picks its target by name.

svl_find_sources(fuzz_sources tests/fuzz/*.c)
add_executable(fuzz ${fuzz_sources})
target_link_libraries(fuzz PRIVATE svl_host)
target_compile_definitions(fuzz PRIVATE SVL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# tests/fuzz/cable.c and disk.c take these calls, so that no input reaches a socket or a file.
set(replaced accept4 read recv write send close clock_gettime svl_endpoint_listen
  svl_serial_port_open svl_text_read svl_text_read_up_to svl_assembly_create)
list(TRANSFORM replaced PREPEND LINKER:--wrap=)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer ${replaced})
