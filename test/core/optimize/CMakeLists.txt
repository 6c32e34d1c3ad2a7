gecode_graph_test(optimize LINK test_harness)
