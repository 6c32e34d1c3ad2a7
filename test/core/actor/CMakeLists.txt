gecode_graph_test(actor LINK test_harness)
