gecode_graph_test(match LINK test_harness)
