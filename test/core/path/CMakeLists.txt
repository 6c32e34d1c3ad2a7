gecode_graph_test(path LINK test_harness GecodeGraph::graph_internal)
