gecode_graph_test(core LINK test_harness)
