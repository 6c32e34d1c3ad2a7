if(TARGET gecode-graph)
  gecode_graph_test(shard LINK test_program GecodeGraph::bio_internal)
endif()
