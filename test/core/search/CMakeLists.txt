gecode_graph_test(search LINK GecodeGraph::graph_internal)
