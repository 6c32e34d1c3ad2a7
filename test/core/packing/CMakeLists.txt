gecode_graph_test(packing LINK GecodeGraph::graph_internal)
