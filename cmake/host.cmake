# The Linux program, the shared library, and the static one that holds all of both but their fronts.

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(cjson REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(xml REQUIRED IMPORTED_TARGET libxml-2.0)
pkg_check_modules(inih REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(modbus REQUIRED IMPORTED_TARGET libmodbus)
find_library(SVL_CIVETWEB civetweb REQUIRED) # Debian ships no pkg-config file for it.

set(main_source ${PROJECT_SOURCE_DIR}/host/main.c)
svl_find_sources(host_sources host/*.c)
if(SVL_FUZZ)
  list(FILTER host_sources EXCLUDE REGEX "/host/(main\\.c|(bench|commands|http)/[^/]*)$")
endif()
svl_find_sources(library_sources host/library/*.c)
list(REMOVE_ITEM host_sources ${library_sources})
if(main_source IN_LIST host_sources)
  list(REMOVE_ITEM host_sources ${main_source})
  add_executable(servoloom ${main_source})
  target_link_libraries(servoloom PRIVATE svl_host)
endif()
svl_generate_embedded_files(embedded_source)

svl_add_library(svl_host ${host_sources} ${embedded_source})
target_compile_definitions(svl_host PUBLIC _GNU_SOURCE SVL_VERSION="${PROJECT_VERSION}")
target_link_libraries(svl_host PRIVATE PkgConfig::xml PkgConfig::inih)
target_link_libraries(svl_host PUBLIC
  svl_sim svl_models PkgConfig::yaml PkgConfig::cjson PkgConfig::modbus
  ${SVL_CIVETWEB} Threads::Threads)

# The SONAME's number goes up when include/servoloom/servoloom.h changes in more than additions.
set(exports ${PROJECT_SOURCE_DIR}/host/library/exports.map)
add_library(libservoloom SHARED ${library_sources})
target_link_libraries(libservoloom PRIVATE svl_host)
target_link_options(libservoloom PRIVATE
  LINKER:--version-script=${exports},--no-undefined,--as-needed,--gc-sections)
set_target_properties(libservoloom PROPERTIES
  OUTPUT_NAME servoloom EXPORT_NAME servoloom VERSION ${PROJECT_VERSION} SOVERSION 0
  LINK_DEPENDS ${exports})

add_executable(rig_source EXCLUDE_FROM_ALL tools/board/rig_source.c)
target_link_libraries(rig_source PRIVATE svl_host)
