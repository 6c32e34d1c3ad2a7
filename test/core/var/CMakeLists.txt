gecode_graph_test(var LINK test_harness)
