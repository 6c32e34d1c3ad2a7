if(TARGET test_program)
  gecode_graph_test(extract LINK GecodeGraph::bio_internal test_program)
endif()
