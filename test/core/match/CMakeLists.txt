gecode_graph_test(match LINK test_harness)
if(GECODE_GRAPH_BIO)
  add_subdirectory(query)
endif()
