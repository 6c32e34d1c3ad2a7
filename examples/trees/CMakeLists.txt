gecode_graph_example(cabling EXPECT "best: 14 " LINK GecodeGraph::graph)
gecode_graph_example(prizes EXPECT "profit: 8 from 4 nodes" LINK GecodeGraph::graph)
