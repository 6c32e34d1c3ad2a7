# Clp and the BLAS that it brings take longer to load than an easy query takes to answer. So only this module links
# them, and the core library loads it when a search first needs an LP.
find_package(PkgConfig REQUIRED)
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET clp)

set(module gecodegraphclp-${PROJECT_VERSION})
add_library(gecodegraphclp MODULE src/core/relaxation/clp/module.cpp)
set_target_properties(gecodegraphclp PROPERTIES OUTPUT_NAME ${module})
gecode_graph_library_code(gecodegraphclp)
target_link_libraries(gecodegraphclp PRIVATE PkgConfig::CLP)
install(TARGETS gecodegraphclp LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})

set_property(SOURCE src/core/relaxation/simplex.cpp PROPERTY COMPILE_DEFINITIONS
             GECODE_GRAPH_CLP_MODULE="${CMAKE_SHARED_MODULE_PREFIX}${module}${CMAKE_SHARED_MODULE_SUFFIX}"
             GECODE_GRAPH_PROGRAMS_TO_LIBRARIES="${to_libraries}")
add_dependencies(gecodegraph gecodegraphclp)
add_dependencies(gecodegraph_internal gecodegraphclp)

# Tests of the internals have the library's code linked in, and look for the module beside themselves.
if(GECODE_GRAPH_TESTS)
  set(module_file ${CMAKE_SHARED_MODULE_PREFIX}${module}${CMAKE_SHARED_MODULE_SUFFIX})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/test)
  file(CREATE_LINK ../${module_file} ${PROJECT_BINARY_DIR}/test/${module_file} SYMBOLIC)
endif()
