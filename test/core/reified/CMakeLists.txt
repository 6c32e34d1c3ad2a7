gecode_graph_test(reified LINK test_harness)
