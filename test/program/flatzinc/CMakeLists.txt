if(NOT TARGET fzn-gecode-graph)
  return()
endif()
# Gecode's FlatZinc parser does not free all that it allocates.
set(leaking ASAN_OPTIONS=detect_leaks=0)

gecode_graph_test(flatzinc LINK flatzinc_repairs)
set_tests_properties(flatzinc PROPERTIES ENVIRONMENT ${leaking})

find_program(MINIZINC minizinc)
find_package(Python3 COMPONENTS Interpreter)
if(NOT MINIZINC OR NOT Python3_FOUND)
  message(WARNING "The MiniZinc tests need minizinc and Python, and are left out")
  return()
endif()

foreach(topic faults graph_globals other_globals solver)
  add_test(NAME flatzinc-${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}.py)
  set_tests_properties(flatzinc-${topic} PROPERTIES ENVIRONMENT
                       "MINIZINC=${MINIZINC};BUILD=${PROJECT_BINARY_DIR};${leaking}")
endforeach()
