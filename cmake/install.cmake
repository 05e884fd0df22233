# What `make install` and the package hold. No file names the prefix, so one build serves any.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(made ${PROJECT_BINARY_DIR}/packaging)
set(cmake_dir ${CMAKE_INSTALL_LIBDIR}/cmake/servoloom)

svl_find_sources(packaging_tools tools/packaging/*.py)
foreach(file servoloom.1.gz servoloom.bash servoloom.zsh servoloom.fish)
  svl_generate(${made}/${file}
    RUN tools.packaging.shell_help $<TARGET_FILE_DIR:servoloom>/servoloom ${made}/${file}
    DEPENDS servoloom ${packaging_tools})
  list(APPEND made_files ${made}/${file})
endforeach()
svl_generate(${made}/copyright
  RUN tools.packaging.notices studio ${made}/copyright
  DEPENDS svl_host studio/package-lock.json ${packaging_tools})
add_custom_target(installable ALL DEPENDS servoloom libservoloom ${made_files} ${made}/copyright)

install(TARGETS servoloom)
install(FILES ${made}/servoloom.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/servoloom.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME servoloom)
install(FILES ${made}/servoloom.zsh
  DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions RENAME _servoloom)
install(FILES ${made}/servoloom.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(FILES README.md LICENSE ${made}/copyright TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS
  REGEX "/(__pycache__|\\.pytest_cache|build|csp)$" EXCLUDE)

install(TARGETS libservoloom EXPORT servoloom INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/servoloom TYPE INCLUDE)
install(EXPORT servoloom DESTINATION ${cmake_dir} NAMESPACE servoloom:: FILE servoloom-config.cmake)
write_basic_package_version_file(${made}/servoloom-config-version.cmake
  COMPATIBILITY SameMajorVersion)
install(FILES ${made}/servoloom-config-version.cmake DESTINATION ${cmake_dir})

file(RELATIVE_PATH to_headers
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/servoloom.pc.in ${made}/servoloom.pc @ONLY)
install(FILES ${made}/servoloom.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
