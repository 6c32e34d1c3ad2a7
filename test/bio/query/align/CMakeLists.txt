if(GECODE_GRAPH_BIO)
  gecode_graph_test(align LINK GecodeGraph::bio_internal test_program)
endif()
