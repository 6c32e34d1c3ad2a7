gecode_graph_test(network LINK GecodeGraph::bio_internal test_harness)
