// A variable over a Boost graph, and a Boost algorithm on its upper bound.
#define GECODE_GRAPH_NO_GRAPH_NAMESPACE
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <gecode/graph.hh>
#include <iostream>

using namespace Gecode;
using Graph = boost::adjacency_list<>;

struct Model : Space {
  explicit Model(const ReferenceGraph& graph) : x(*this, graph) {}
  Model(Model& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new Model(*this); }

  GraphVar x;
};

int main() {
  Graph network(4);
  add_edge(0, 1, network);
  add_edge(2, 1, network);
  Model model{ReferenceGraph(network)};

  const auto possible = asUndirected(model.x.lub());
  std::vector<std::size_t> component(num_vertices(possible));
  std::cout << boost::connected_components(possible, component.data()) << " components, then ";
  lacksNode(model, model.x, 1);
  std::cout << boost::connected_components(possible, component.data()) << '\n';
}
