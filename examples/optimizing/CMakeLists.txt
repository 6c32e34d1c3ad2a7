gecode_graph_example(round-trip EXPECT "prizes 24: " LINK GecodeGraph::graph)
