option(GECODE_GRAPH_FUZZ "Build the libFuzzer target for the readers (needs Clang)" OFF)
if(NOT GECODE_GRAPH_FUZZ)
  return()
endif()

# The readers are compiled again, with coverage and without the solver that the libraries would bring.
set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${src}/bio/read/*.cpp)
add_executable(fuzz-readers readers.cpp ${readers} ${src}/bio/network/builder.cpp ${src}/bio/network/find.cpp
                            ${src}/bio/network/network.cpp ${src}/bio/network/spelling.cpp ${src}/bio/network/storage.cpp
                            ${src}/core/search/stop.cpp ${src}/core/var/reference.cpp)
target_include_directories(fuzz-readers PRIVATE ${PROJECT_SOURCE_DIR}/include ${src})
target_link_libraries(fuzz-readers PRIVATE GecodeGraph::gecode pugixml::pugixml nlohmann_json::nlohmann_json ZLIB::ZLIB
                                           ${CMAKE_DL_LIBS})
target_compile_definitions(fuzz-readers PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(fuzz-readers PRIVATE -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined
                                            -fno-sanitize-recover=all)
target_link_options(fuzz-readers PRIVATE -fsanitize=fuzzer,address,undefined)
