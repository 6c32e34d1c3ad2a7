gecode_graph_test(structure LINK test_harness)
