/// \file
/// A libFuzzer target: any bytes give a query or a QueryError.

#include <cstdint>
#include <cstdlib>
#include <gecode/graph/bio/language.hh>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Gecode::Network network = Gecode::readNetwork(NETWORK_FILE);
  Gecode::QueryOptions options;
  // No input may name a file to read.
  options.readPattern = [](const std::string&) { return Gecode::parseNetwork("a b\n", "pattern.edges"); };
  try {
    const Gecode::NetworkQuery query(network, {reinterpret_cast<const char*>(data), size}, options);
    if (query.graphNames().empty() && query.nodeNames().empty()) std::abort();
  } catch (const Gecode::QueryError& error) {
    if (error.line < 1 || error.column < 1) std::abort();
  }
  return 0;
}
