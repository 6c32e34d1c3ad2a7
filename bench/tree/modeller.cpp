/// \file
/// Solves a Steiner tree file as a modeller would, without reductions. Prints the status, the cost, the search nodes
/// and the seconds.

#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/extract.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/graph/bio/select.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/tree.hh>
#include <gecode/search.hh>
#include <iostream>

using namespace Gecode;

class Steiner : public Space {
 public:
  Steiner(const Network& network, const std::string& way)
      : x(*this, network.graph()), cost(*this, 0, Int::Limits::max) {
    const GraphWeights lengths({}, toIntegerWeights(network.edgeNumbers(Attribute::weight)).values);
    const TreeGuide guide = steinerTree(*this, x, toIntSet(resolve(network, ExtractRequest()).nodes), lengths, cost);
    if (way == "channel" || way == "booleans") {
      const BoolVarArgs nodes(*this, network.nodeCount(), 0, 1), edges(*this, network.edgeCount(), 0, 1);
      channelNodes(*this, x, nodes);
      channelEdges(*this, x, edges);
      if (way == "booleans") branch(*this, nodes, BOOL_VAR_NONE(), BOOL_VAL_MIN());
    }
    if (way == "guide" || way == "channel") branch(*this, guide);
    if (way == "nodes") branchNodes(*this, x, GRAPH_ELEM_DEGREE_MIN(), GRAPH_VAL_OUT());
    branchEdges(*this, x, GRAPH_ELEM_WEIGHT_MIN(lengths), GRAPH_VAL_IN());
  }
  Steiner(Steiner& other) : Space(other) {
    x.update(*this, other.x);
    cost.update(*this, other.cost);
  }
  Space* copy() override { return new Steiner(*this); }
  void constrain(const Space& best) override { rel(*this, cost, IRT_LE, static_cast<const Steiner&>(best).cost.val()); }

  GraphVar x;
  IntVar cost;
};

int main(int count, char* arguments[]) try {
  if (count != 4) throw InputError("usage: bench-tree-modeller FILE guide|channel|nodes|booleans SECONDS");
  const Network network = readNetwork(arguments[1]);
  SearchSettings settings;
  settings.timeLimit = std::stod(arguments[3]);
  SearchRun run(settings);
  Steiner model(network, arguments[2]);
  Search::Options options = run.options();
  options.c_d = 1;
  int best = -1;
  const auto keep = [&](Space& solution) {
    best = static_cast<Steiner&>(solution).cost.val();
    return true;
  };
  const bool exhausted = run.branchAndBound(model, keep, options);
  const SearchOutcome outcome = run.finish(exhausted, best < 0 ? 0 : 1, SearchStatus::Optimal);
  std::cout << statusName(outcome.status) << ' ' << best << ' ' << outcome.searchNodes << ' ' << outcome.seconds
            << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
