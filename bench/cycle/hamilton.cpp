/// \file
/// Finds a Hamiltonian cycle with cycle() and the default brancher. Prints the status and the number of search nodes on
/// one line, and then the cycle's edges, for `run` to verify.

#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/search.hh>
#include <gecode/graph/tree.hh>
#include <iostream>
#include <sstream>

using namespace Gecode;

class Hamilton : public Space {
 public:
  explicit Hamilton(const ReferenceGraph& graph) : x(*this, graph) {
    nodeCount(*this, x, IntVar(*this, graph.nodeCount(), graph.nodeCount()));
    cycle(*this, x);
    branch(*this, x);
  }
  Hamilton(Hamilton& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new Hamilton(*this); }

  GraphVar x;
};

int main(int count, char* arguments[]) try {
  if (count != 3) throw InputError("usage: bench-hamilton GRAPH SECONDS");
  const Network network = readNetwork(arguments[1]);
  const ReferenceGraph& graph = network.graph();
  SearchSettings settings;
  settings.timeLimit = std::stod(arguments[2]);
  SearchRun run(settings);
  Hamilton model(graph);
  std::ostringstream edges;
  int found = 0;
  const bool exhausted = run.depthFirst(model, [&](Space& solution) {
    for (const int edge : static_cast<Hamilton&>(solution).x.glb().edges())
      edges << network.id(graph.source(edge)) << ' ' << network.id(graph.target(edge)) << '\n';
    found++;
    return false;
  });
  const SearchOutcome outcome = run.finish(exhausted, found, SearchStatus::Found);
  std::cout << statusName(outcome.status) << ' ' << outcome.searchNodes << '\n' << edges.str();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
