if(GECODE_GRAPH_BIO)
  gecode_graph_add_folders()
endif()
