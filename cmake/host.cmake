# The Linux program, and the library that holds all of it but main().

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

add_executable(rig_source EXCLUDE_FROM_ALL tools/board/rig_source.c)
target_link_libraries(rig_source PRIVATE svl_host)
