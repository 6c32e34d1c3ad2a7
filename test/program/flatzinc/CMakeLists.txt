find_program(MINIZINC minizinc)
find_package(Python3 COMPONENTS Interpreter)
if(NOT TARGET fzn-gecode-graph OR NOT MINIZINC OR NOT Python3_FOUND)
  message(WARNING "The MiniZinc tests need fzn-gecode-graph, minizinc and Python, and are left out")
  return()
endif()

foreach(topic graph_globals other_globals solver)
  add_test(NAME flatzinc-${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}.py)
  # Gecode's FlatZinc parser does not free all that it allocates.
  set_tests_properties(flatzinc-${topic} PROPERTIES ENVIRONMENT
                       "MINIZINC=${MINIZINC};BUILD=${PROJECT_BINARY_DIR};ASAN_OPTIONS=detect_leaks=0")
endforeach()
