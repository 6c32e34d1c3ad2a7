if(NOT GECODE_GRAPH_BIO)
  return()
endif()
gecode_graph_test(read LINK GecodeGraph::bio ZLIB::ZLIB)

# libSBML is the oracle for the SBML reader; without it that test is skipped.
find_library(SBML_LIBRARY sbml)
find_path(SBML_INCLUDE_DIR sbml/SBMLTypes.h)
if(SBML_LIBRARY AND SBML_INCLUDE_DIR)
  target_compile_definitions(test-read PRIVATE HAVE_LIBSBML)
  target_include_directories(test-read SYSTEM PRIVATE ${SBML_INCLUDE_DIR})
  target_link_libraries(test-read PRIVATE ${SBML_LIBRARY})
endif()
