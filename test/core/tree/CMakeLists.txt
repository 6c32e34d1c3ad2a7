gecode_graph_test(tree LINK test_harness GecodeGraph::graph_internal)
