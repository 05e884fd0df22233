# Sources, models and tests are found by their place in the tree: a new file needs no edit here.
cmake_minimum_required(VERSION 3.22)
project(servoloom VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Servo drives in software, on EtherCAT, CANopen and Modbus")

option(SVL_LTO "Optimise at link time; turn it off for quick rebuilds" ${PROJECT_IS_TOP_LEVEL})
option(SVL_SANITIZE "Build under ASan and UBSan, with the unit tests" OFF)
option(SVL_FUZZ "With SVL_SANITIZE: build the fuzzer, and no unit tests or studio" OFF)
option(SVL_WERROR "Treat compiler warnings as errors" ${PROJECT_IS_TOP_LEVEL})

include(cmake/compiler.cmake)
include(cmake/libraries.cmake)

svl_find_sources(firmware_sources firmware/*.c)
svl_add_portable_library(svl_firmware ${firmware_sources})
target_link_libraries(svl_firmware PUBLIC m)

if(NOT PROJECT_IS_TOP_LEVEL)
  include(cmake/subproject.cmake)
  return()
endif()

include(cmake/generated.cmake)
svl_generate_models(models model_sources model_names)
svl_generate_catalogue(catalogue_source ${model_names})
svl_add_portable_library(svl_models ${model_sources} ${catalogue_source})
target_link_libraries(svl_models PUBLIC svl_firmware)

svl_find_sources(sim_sources sim/*.c)
svl_add_portable_library(svl_sim ${sim_sources})
target_link_libraries(svl_sim PUBLIC svl_firmware)
if(CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  target_compile_definitions(svl_sim PRIVATE SVL_VECTORS)
  target_compile_options(svl_sim PRIVATE -fopenmp-simd)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Generic")
  include(cmake/bare_metal.cmake)
  include(boards/mps2-an386/images.cmake)
else()
  include(cmake/host.cmake)
endif()

if(SVL_FUZZ)
  include(cmake/fuzz.cmake)
elseif(SVL_SANITIZE)
  enable_testing()
  include(cmake/unit_tests.cmake)
elseif(TARGET servoloom)
  include(cmake/install.cmake)
  include(cmake/package.cmake)
endif()
