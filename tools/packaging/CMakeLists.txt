# What `cmake --install` and `cpack` put together. All paths are relative, so the installed tree can be moved.
include(CMakePackageConfigHelpers)

set(pages ${PROJECT_BINARY_DIR}/hexane.1 ${PROJECT_BINARY_DIR}/hexane.bash)
add_custom_command(OUTPUT ${pages} DEPENDS hexane
                   COMMAND hexane --man > ${PROJECT_BINARY_DIR}/hexane.1
                   COMMAND hexane --bash-completion > ${PROJECT_BINARY_DIR}/hexane.bash)
add_custom_target(hexane_pages ALL DEPENDS ${pages})

file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(hexane PROPERTIES INSTALL_RPATH $ORIGIN/${from_program})
install(TARGETS hexane)
install(TARGETS hexane_library EXPORT hexane INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ../library/hexane.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hexane)
install(FILES ${PROJECT_BINARY_DIR}/hexane.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/hexane.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME hexane)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples DESTINATION ${CMAKE_INSTALL_DOCDIR}
        PATTERN __pycache__ EXCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hexane)
install(EXPORT hexane NAMESPACE hexane:: FILE hexaneConfig.cmake DESTINATION ${package_folder})
# The header is a promise, so any later version serves.
write_basic_package_version_file(hexaneConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hexaneConfigVersion.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hexane project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "answer set solver for ASP and HEX programs that explains inconsistency")
set(CPACK_PACKAGE_DESCRIPTION "It reads the programs of clingo and dlvhex, and runs dlvhex's Python plugins.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libsqlite3-0)
if(TARGET hexane_python)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3")
endif()
include(CPack)
