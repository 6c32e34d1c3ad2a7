if(TARGET gecode-graph)
  gecode_graph_test(language LINK test_program GecodeGraph::bio_internal)
endif()
gecode_graph_add_folders()
