gecode_graph_test(trees LINK test_harness GecodeGraph::graph_internal)
