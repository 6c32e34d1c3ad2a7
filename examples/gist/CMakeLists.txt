if(TARGET GecodeGraph::inspectors AND TARGET GecodeGraph::gecode_driver)
  gecode_graph_example(rooks-walk EXPECT "solutions: +8\n" LINK GecodeGraph::inspectors GecodeGraph::gecode_driver)
endif()
