if(TARGET test_program)
  gecode_graph_test(scope LINK GecodeGraph::bio test_program)
endif()
