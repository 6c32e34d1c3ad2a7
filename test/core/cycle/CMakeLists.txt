gecode_graph_test(cycle LINK test_harness GecodeGraph::graph_internal)
