gecode_graph_test(match-query LINK GecodeGraph::bio test_program)
