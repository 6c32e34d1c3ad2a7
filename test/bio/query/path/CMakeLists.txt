if(TARGET gecode-graph)
  gecode_graph_test(path-query LINK test_program GecodeGraph::bio_internal)
endif()
