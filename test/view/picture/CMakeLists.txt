if(TARGET GecodeGraph::draw)
  find_library(SBML_LIBRARY sbml REQUIRED)
  gecode_graph_test(picture LINK GecodeGraph::draw pugixml::pugixml ${SBML_LIBRARY} test_program)
endif()
