# Link test_harness beside GecodeGraph::graph_internal (or a library that uses it).
add_library(test_harness STATIC engines.cpp harness.cpp instances.cpp)
target_link_libraries(test_harness PUBLIC GecodeGraph::graph_internal GTest::gtest)
set_target_properties(test_harness PROPERTIES OPTIMIZE_DEPENDENCIES ON)
gecode_graph_checked(test_harness)
