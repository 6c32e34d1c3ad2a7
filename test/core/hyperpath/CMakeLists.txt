gecode_graph_test(hyperpath LINK test_harness)
