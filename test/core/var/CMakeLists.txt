gecode_graph_test(var LINK GecodeGraph::graph_internal)
