gecode_graph_test(biochemistry LINK GecodeGraph::bio_internal test_harness)
