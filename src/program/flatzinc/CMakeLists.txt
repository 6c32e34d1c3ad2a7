if(NOT TARGET GecodeGraph::gecode_flatzinc OR NOT TARGET GecodeGraph::gecode_driver)
  message(STATUS "Gecode has no FlatZinc library: fzn-gecode-graph is left out")
  return()
endif()

add_library(flatzinc_repairs STATIC repairs.cpp)
target_include_directories(flatzinc_repairs PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(flatzinc_repairs PUBLIC GecodeGraph::gecode_flatzinc GecodeGraph::gecode_driver)
gecode_graph_checked(flatzinc_repairs)

gecode_graph_program(fzn-gecode-graph SOURCES main.cpp globals.cpp linear.cpp model.cpp objective.cpp transcript.cpp
                     LINK GecodeGraph::graph flatzinc_repairs)
gecode_graph_install(fzn-gecode-graph ${path_to_libraries})

# MiniZinc looks for each global in a file of its own. A line "% overrides: a b" in library/ makes a.mzn and b.mzn
# stand for the file that it is in.
set(library ${PROJECT_BINARY_DIR}/minizinc/gecode-graph)
file(GLOB definitions CONFIGURE_DEPENDS library/*.mzn)
foreach(definition IN LISTS definitions)
  get_filename_component(name ${definition} NAME)
  configure_file(${definition} ${library}/${name} COPYONLY)
  file(STRINGS ${definition} overrides REGEX "^% overrides:")
  string(REGEX MATCHALL "fzn_[a-z_0-9]+" overrides "${overrides}")
  foreach(override IN LISTS overrides)
    file(CONFIGURE OUTPUT ${library}/${override}.mzn CONTENT "include \"${name}\";\n")
  endforeach()
endforeach()
install(DIRECTORY ${library} DESTINATION ${CMAKE_INSTALL_DATADIR}/minizinc)

# MiniZinc reads a relative path from the configuration's folder, so both trees can be moved.
set(executable ./fzn-gecode-graph)
set(mznlib ./minizinc/gecode-graph)
configure_file(gecode-graph.msc.in ${PROJECT_BINARY_DIR}/gecode-graph.msc @ONLY)
file(RELATIVE_PATH executable ${CMAKE_INSTALL_FULL_DATADIR}/minizinc/solvers
     ${CMAKE_INSTALL_FULL_BINDIR}/fzn-gecode-graph)
set(mznlib ../gecode-graph)
configure_file(gecode-graph.msc.in gecode-graph.msc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gecode-graph.msc DESTINATION ${CMAKE_INSTALL_DATADIR}/minizinc/solvers)
