if(NOT GECODE_GRAPH_FUZZ)
  return()
endif()

# The parser is compiled again, with coverage; the library supplies the rest.
set(parser arguments.cpp parser.cpp scanner.cpp sets.cpp)
list(TRANSFORM parser PREPEND ${PROJECT_SOURCE_DIR}/src/bio/language/)
add_executable(fuzz-queries queries.cpp ${parser})
target_link_libraries(fuzz-queries PRIVATE GecodeGraph::bio_internal)
target_compile_definitions(fuzz-queries PRIVATE NETWORK_FILE="${PROJECT_SOURCE_DIR}/data/glycolysis.xml")
target_compile_options(fuzz-queries PRIVATE -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined
                                            -fno-sanitize-recover=all)
target_link_options(fuzz-queries PRIVATE -fsanitize=fuzzer,address,undefined)
