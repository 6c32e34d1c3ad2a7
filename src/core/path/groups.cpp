#include <gecode/graph/exception.hh>
#include <gecode/graph/facts.hh>
#include <gecode/graph/path.hh>
#include <gecode/graph/view.hh>

namespace Gecode {

NodeGroups::NodeGroups() : tables(std::make_shared<Tables>()) {}

NodeGroups::NodeGroups(const ReferenceGraph& graph, std::vector<std::vector<int>> groups) {
  std::vector<int> groupOf(graph.nodeCount(), -1);
  for (std::size_t group = 0; group < groups.size(); group++)
    for (const int node : groups[group]) {
      if (node < 0 || node >= graph.nodeCount()) throw Graphs::OutOfLimits("NodeGroups", "The graph has no such node");
      if (groupOf[node] >= 0) throw Graphs::IllegalArgument("NodeGroups", "A node is given twice");
      groupOf[node] = static_cast<int>(group);
    }
  tables = std::make_shared<Tables>(Tables{std::move(groups), std::move(groupOf)});
}

void NodeGroups::check(const ReferenceGraph& graph, const char* location) const {
  if (size() > 0 && tables->groupOf.size() != static_cast<std::size_t>(graph.nodeCount()))
    throw Graphs::ArgumentSizeMismatch(location);
}

namespace Graphs {
namespace {

/// A required node removes the rest of its group. Complete; linear in the groups of the required nodes.
class AtMostOne : public UnaryPropagator<GraphView, PC_GRAPH_GLB>, public Relaxable {
 public:
  AtMostOne(Home home, GraphView x, const NodeGroups& groups) : UnaryPropagator(home, x), groups(home, groups) {}
  AtMostOne(Space& home, AtMostOne& other) : UnaryPropagator(home, other), groups(home, other.groups) {}
  Actor* copy(Space& home) override { return new (home) AtMostOne(home, *this); }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GraphEdit edit(x0);
    for (const int node : x0.glb().nodes())
      if (const int group = groups->groupOf(node); group >= 0)
        for (const int rival : (*groups)[group])
          if (rival != node) edit.excludeNode(rival);
    GECODE_ME_CHECK(edit.commit(home));
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

  void record(Facts& facts) const override {
    facts.add([columns = facts.columns(x0), all = *groups](LinearProgram& program) {
      for (int group = 0; group < all.size(); group++) {
        LinearTerms members;
        for (const int node : all[group]) members.push_back({columns.node(node)});
        program.addRow(LinearRow::atMost(std::move(members), 1));
      }
    });
  }

 private:
  Kept<NodeGroups> groups;
};

}  // namespace
}  // namespace Graphs

void atMostOneNode(Home home, GraphVar x, const NodeGroups& groups) {
  groups.check(x.graph(), "atMostOneNode");
  GECODE_POST;
  if (groups.size() > 0) (void)new (home) Graphs::AtMostOne(home, x, groups);
}

}  // namespace Gecode
