gecode_graph_test(rules LINK GecodeGraph::bio_internal test_harness)
