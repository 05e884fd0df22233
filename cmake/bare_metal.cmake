# Links the portable libraries for a microcontroller, and fails on what they cannot have there.

add_custom_target(bare_metal_check
  COMMAND ${SVL_PYTHON} -B -m tools.checks.bare_metal
    --compiler=${CMAKE_C_COMPILER} --flags=${CMAKE_C_FLAGS} --nm=${CMAKE_NM}
    --image=${PROJECT_BINARY_DIR}/firmware.elf
    $<TARGET_OBJECTS:svl_firmware> $<TARGET_OBJECTS:svl_models> $<TARGET_OBJECTS:svl_sim>
  DEPENDS svl_firmware svl_models svl_sim
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Linking against newlib: no heap, system call, double or mutable global"
  COMMAND_EXPAND_LISTS VERBATIM USES_TERMINAL)
