// What a modeller pays for a brancher of their own, and for a channel: cheapest paths through some nodes of a grid.
//   bench-path-modeller QUERIES LIMIT_MS
#include <cmath>
#include <cstdio>
#include <gecode/graph/basic.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/path.hh>
#include <gecode/graph/search.hh>
#include <numeric>
#include <random>

using namespace Gecode;

namespace {

struct Way {
  const char* name;
  bool guided, channelled;
  IntPropLevel level;
};

class GridRoute : public Space {
 public:
  GridRoute(int side, int stops, unsigned seed, const Way& way) : cost(*this, 0, Int::Limits::max) {
    std::mt19937 random(seed);
    ReferenceGraph::EdgeList edges;
    for (int node = 0; node < side * side; node++)
      for (const int next : {node % side + 1 < side ? node + 1 : -1, node + side < side * side ? node + side : -1})
        if (next >= 0) edges.emplace_back(node, next);
    std::vector<int> weights(edges.size()), nodes(static_cast<std::size_t>(side) * side);
    for (int& weight : weights) weight = 1 + static_cast<int>(random() % 100);
    std::iota(nodes.begin(), nodes.end(), 0);
    std::shuffle(nodes.begin(), nodes.end(), random);

    x = GraphVar(*this, ReferenceGraph::undirected(side * side, edges));
    for (int via = 2; via < 2 + stops; via++) hasNode(*this, x, nodes[via]);
    PathOptions options;
    options.weights = GraphWeights(std::vector<int>(), weights);
    options.cost = cost;
    options.ipl = way.level;
    const PathGuide guide = path(*this, x, nodes[0], nodes[1], options);
    if (way.channelled) channelEdges(*this, x, BoolVarArgs(*this, static_cast<int>(edges.size()), 0, 1));
    if (way.guided)
      branch(*this, guide);
    else
      branchEdges(*this, x, GRAPH_ELEM_NONE(), GRAPH_VAL_OUT());
  }
  GridRoute(GridRoute& other) : Space(other) {
    x.update(*this, other.x);
    cost.update(*this, other.cost);
  }
  Space* copy() override { return new GridRoute(*this); }
  void constrain(const Space& best) override {
    rel(*this, cost, IRT_LE, static_cast<const GridRoute&>(best).cost.val());
  }

 private:
  GraphVar x;
  IntVar cost;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) throw std::invalid_argument("usage: bench-path-modeller QUERIES LIMIT_MS");
  const int queries = std::stoi(argv[1]);
  SearchSettings settings;
  settings.timeLimit = std::stod(argv[2]) / 1000;
  std::puts(
      "| Grid | Mandatory | Search | Geometric mean ms | Open | Against guided |\n| --- | --- | --- | --- | --- | --- "
      "|");
  for (const auto& [side, stops] : {std::pair(10, 4), std::pair(10, 8), std::pair(20, 4)}) {
    double guided = 0;
    for (const Way& way :
         {Way{"guided", true, false, IPL_DEF}, Way{"guided, with a channel", true, true, IPL_DEF},
          Way{"edges in order", false, false, IPL_DEF}, Way{"edges in order, IPL_BND", false, false, IPL_BND}}) {
      double logarithms = 0;
      int open = 0;
      for (int seed = 1; seed <= queries; seed++) {
        SearchRun run(settings);
        GridRoute model(side, stops, seed, way);
        open += run.branchAndBound(model, [](Space&) { return true; }) ? 0 : 1;
        logarithms += std::log(1000 * run.seconds());
      }
      const double mean = std::exp(logarithms / queries);
      if (guided == 0) guided = mean;
      std::printf("| %d x %d | %d | %s | %.2f | %d | %.1f |\n", side, side, stops, way.name, mean, open, mean / guided);
    }
  }
}
