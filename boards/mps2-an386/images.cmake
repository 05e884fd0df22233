# An image for each model, NAME.elf, and the images that measure and test the drive.

set(SVL_RIG_SOURCE ${PROJECT_SOURCE_DIR}/build/rig_source
  CACHE FILEPATH "The host's program that writes a rig as C")
set(board ${CMAKE_CURRENT_LIST_DIR})
set(CMAKE_EXECUTABLE_SUFFIX .elf)

file(GLOB port_sources CONFIGURE_DEPENDS ${board}/*.c)
list(REMOVE_ITEM port_sources ${board}/main.c)
svl_find_sources(world_sources ${board}/world/*.c)
svl_find_sources(hook_sources models/*.c)

# What runs in ticks is compiled for speed, and the rest for size.
set(hot_patterns
  "/firmware/(control|cia402)/"
  "/axis/(axis|axis_tick|alarms|feedback|gauges|limits|pilot|protection|supply)\\.c$"
  "/motion/(averager|gear|interpolator|profile)\\.c$"
  "/(drive_(tick|turns|bus|observe|probes)|io/probe|ethercat/process|pdo_plan)\\.c$"
  "/dictionary/(binding|commands|reading)\\.c$")
list(JOIN hot_patterns "|" hot_pattern)
set(cold_sources ${firmware_sources} ${hook_sources} ${port_sources})
list(FILTER cold_sources EXCLUDE REGEX "${hot_pattern}")
set_source_files_properties(${cold_sources} PROPERTIES COMPILE_OPTIONS -Os)
# The FPU multiplies and adds in one instruction. So a board's last bits differ from the host's.
set(hot_sources ${firmware_sources})
list(REMOVE_ITEM hot_sources ${cold_sources})
set_source_files_properties(${hot_sources} PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
# Or the compiler would turn its loops into calls to itself.
set_source_files_properties(${board}/memset.c PROPERTIES COMPILE_OPTIONS -fno-tree-loop-distribute-patterns)

# The libraries of the images with room for so many axes. image.ld knows the world's by their names.
function(svl_add_board_libraries axes)
  svl_add_portable_library(svl_firmware_${axes} ${firmware_sources} ${hook_sources})
  target_compile_definitions(svl_firmware_${axes} PUBLIC SVL_LEAN_TABLES SVL_MAX_AXES=${axes})
  target_compile_options(svl_firmware_${axes} PUBLIC -ffunction-sections -fdata-sections -g1)
  target_link_libraries(svl_firmware_${axes} PUBLIC m)

  svl_add_portable_library(svl_sim_${axes} ${sim_sources})
  target_link_libraries(svl_sim_${axes} PUBLIC svl_firmware_${axes})
  svl_add_portable_library(svl_world_${axes} ${world_sources})
  target_link_libraries(svl_world_${axes} PUBLIC svl_sim_${axes})

  add_library(svl_port_${axes} OBJECT ${port_sources})
  target_link_libraries(svl_port_${axes} PUBLIC svl_world_${axes})
  add_library(svl_main_${axes} OBJECT ${board}/main.c)
  target_link_libraries(svl_main_${axes} PUBLIC svl_firmware_${axes})
endfunction()

# The library of a model: its lean tables, and its rig.
function(svl_add_board_model model axes)
  svl_generate_descriptors(descriptors models/${model} images/${model} --board)
  set(rig ${PROJECT_BINARY_DIR}/generated/images/${model}.rig.c)
  add_custom_command(OUTPUT ${rig} COMMAND ${SVL_RIG_SOURCE} ${model} ${rig}
    DEPENDS ${SVL_RIG_SOURCE} VERBATIM)
  add_library(svl_tables_${model} OBJECT ${descriptors} ${rig})
  target_link_libraries(svl_tables_${model} PUBLIC svl_firmware_${axes})
endfunction()

# Further arguments are the sources that hold main().
function(svl_add_image name model axes)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE svl_port_${axes} svl_tables_${model})
  target_link_options(${name} PRIVATE -nostartfiles -T${board}/image.ld
    LINKER:--gc-sections,-Map=${name}.map)
  set_target_properties(${name} PROPERTIES LINK_DEPENDS ${board}/image.ld)
endfunction()

svl_add_board_libraries(1)
svl_add_board_libraries(4)

add_custom_target(images)
foreach(model IN LISTS model_names)
  file(STRINGS ${PROJECT_SOURCE_DIR}/models/${model}/model.csv several REGEX "^axis_count,[2-4]")
  set(axes 1)
  if(several)
    set(axes 4)
  endif()
  svl_add_board_model(${model} ${axes})
  svl_add_image(${model} ${model} ${axes} $<TARGET_OBJECTS:svl_main_${axes}>)
  add_dependencies(images ${model})
endforeach()

svl_find_sources(stand_sources ${board}/stand/*.c)
add_library(svl_stand OBJECT ${stand_sources})
target_link_libraries(svl_stand PUBLIC svl_firmware_1)

svl_find_sources(bench_sources ${board}/bench/*.c)
svl_add_image(bench generic 1 ${bench_sources} $<TARGET_OBJECTS:svl_stand>)
target_link_options(bench PRIVATE
  LINKER:--wrap=svl_drive_tick,--wrap=svl_axis_tick,--wrap=svl_world_slave_port)

svl_find_sources(hand_over_sources tests/boards/hand_over/*.c)
svl_add_image(hand_over generic 1 ${hand_over_sources} $<TARGET_OBJECTS:svl_stand>)
target_link_options(hand_over PRIVATE LINKER:--wrap=svl_axis_configure)

add_custom_target(tested DEPENDS generic aimotor bench hand_over)
