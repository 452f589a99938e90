# cmake --install, the CMake package, and the Debian package that cpack makes of both.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/domsolve)
install(TARGETS domsolve_shared EXPORT domsolve INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES lib/domsolve/domsolve.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/domsolve)
install(FILES lib/domsolve/model/choices.hpp lib/domsolve/model/errors.hpp
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/domsolve/model)
install(EXPORT domsolve NAMESPACE domsolve:: FILE domsolve-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(domsolve-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/domsolve-config-version.cmake DESTINATION ${package_folder})

install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/domsolve)
install(DIRECTORY lib/domsolve/import/layouts/known/ DESTINATION ${CMAKE_INSTALL_DATADIR}/domsolve/layouts)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES testdata/sample.json DESTINATION ${CMAKE_INSTALL_DATADIR}/domsolve)

if(TARGET domsolve)
  install(TARGETS domsolve)
  install(FILES ${PROJECT_BINARY_DIR}/apps/domsolve.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/apps/domsolve.bash RENAME domsolve
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "domsolve maintainers" CACHE STRING "Maintainer field of the Debian package")
  set(CPACK_PACKAGE_DESCRIPTION
      "Decides which store ships each line of a batch of orders, within stock and\nbusiness rules, and proves how close the plan is to the best one.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
      OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS weather-util-data)  # the places of US ZIP codes
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
