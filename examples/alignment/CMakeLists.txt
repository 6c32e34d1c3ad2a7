if(GECODE_GRAPH_BIO)
  gecode_graph_example(force-and-forbid EXPECT "forced: PYK\\+LDH=PYK.*apart: GAPD=GAPOR" LINK GecodeGraph::bio)
  gecode_graph_example(conserved-core EXPECT "ENO +ENO.*9 mappings .*, 11 conserved edges" LINK GecodeGraph::bio)
endif()
