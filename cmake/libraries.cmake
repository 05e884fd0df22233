# How a folder of sources becomes a library.

# Sets `result` to the files that match the patterns, at any depth. The build looks again each time.
function(svl_find_sources result)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# A static library whose includes are spelled from the root of the repository.
function(svl_add_library name)
  set(sources ${ARGN})
  if(NOT sources)
    # CMake refuses a library without sources.
    set(sources ${PROJECT_BINARY_DIR}/generated/empty.c)
    file(CONFIGURE OUTPUT ${sources} CONTENT "typedef int svl_empty_library;\n")
  endif()
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
endfunction()

# A library that also runs on a microcontroller, whose floating-point unit has single precision.
function(svl_add_portable_library name)
  svl_add_library(${name} ${ARGN})
  target_compile_options(${name} PRIVATE -Wdouble-promotion -Wshadow)
  if(NOT CMAKE_CROSSCOMPILING AND NOT SVL_SANITIZE AND NOT CMAKE_BUILD_TYPE)
    # None of these changes a result. Pairs of floats that were stored singly are slow to load as one.
    target_compile_options(${name} PRIVATE -O3 -fno-trapping-math -fno-tree-slp-vectorize)
  endif()
endfunction()
