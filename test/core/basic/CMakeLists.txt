gecode_graph_test(basic LINK test_harness)
