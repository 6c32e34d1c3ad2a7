#include "core/relaxation/columns.hh"

#include "core/var/elements.hh"

namespace Gecode::Graphs {

namespace {

Elements elementsOf(Columns::Kind kind) { return kind == Columns::Kind::Node ? Elements::nodes() : Elements::edges(); }

void writeBits(BitSpan set, int* values) {
  std::fill_n(values, set.size(), 0);
  for (const int member : set) values[member] = 1;
}

}  // namespace

Column Columns::add(Kind kind, int variable, int count) {
  blocks.push_back({kind, variable, total, count});
  total += count;
  return total - count;
}

const Columns::Block& Columns::blockOf(Column column) const {
  return *std::partition_point(blocks.begin(), blocks.end(),
                               [column](const Block& block) { return block.first + block.count <= column; });
}

void Columns::read(const ClaimViews& views, Domains& domains) const {
  if (static_cast<int>(domains.least.size()) < total) {
    domains.least.resize(total);
    domains.most.resize(total);
  }
  for (const Block& block : blocks) {
    int *const least = domains.least.data() + block.first, *const most = domains.most.data() + block.first;
    switch (block.kind) {
      case Kind::Node:
      case Kind::Edge:
        writeBits(elementsOf(block.kind).required(views.graphs[block.variable]), least);
        writeBits(elementsOf(block.kind).possible(views.graphs[block.variable]), most);
        break;
      case Kind::Integer:
        *least = views.integers[block.variable].min();
        *most = views.integers[block.variable].max();
        break;
      case Kind::Boolean:
        *least = views.booleans[block.variable].min();
        *most = views.booleans[block.variable].max();
        break;
      case Kind::Value:
        for (int value = 0; value < block.count; value++) {
          most[value] = views.integers[block.variable].in(value) ? 1 : 0;
          least[value] = views.integers[block.variable].assigned() ? most[value] : 0;
        }
    }
  }
}

ExecStatus Columns::narrow(Space& home, ClaimViews& views, const Domains& domains) const {
  for (const Block& block : blocks) {
    const int *const least = domains.least.data() + block.first, *const most = domains.most.data() + block.first;
    switch (block.kind) {
      case Kind::Node:
      case Kind::Edge: {
        GraphEdit edit(views.graphs[block.variable]);
        for (int at = 0; at < block.count; at++)
          if (least[at] == most[at]) elementsOf(block.kind).decide(edit, at, least[at] == 1);
        GECODE_ME_CHECK(edit.commit(home));
        break;
      }
      case Kind::Integer:
        GECODE_ME_CHECK(views.integers[block.variable].gq(home, *least));
        GECODE_ME_CHECK(views.integers[block.variable].lq(home, *most));
        break;
      case Kind::Boolean:
        if (*least == *most) GECODE_ME_CHECK(views.booleans[block.variable].eq(home, *least));
        break;
      case Kind::Value:
        for (int value = 0; value < block.count; value++) {
          if (least[value] == 1) GECODE_ME_CHECK(views.integers[block.variable].eq(home, value));
          if (most[value] == 0) GECODE_ME_CHECK(views.integers[block.variable].nq(home, value));
        }
    }
  }
  return ES_OK;
}

Claim Columns::atLeast(Column column, int value) const {
  const Block& block = blockOf(column);
  switch (block.kind) {
    case Kind::Node: return Claim::node(block.variable, column - block.first);
    case Kind::Edge: return Claim::edge(block.variable, column - block.first);
    case Kind::Integer: return Claim::atMost(block.variable, value - 1, false);
    case Kind::Boolean: return Claim::boolean(block.variable, true);
    case Kind::Value: break;
  }
  return Claim::equal(block.variable, column - block.first);
}

Branching Columns::assignment(const Domains& values) const {
  Branching branching;
  Proposal graph;
  for (const Block& block : blocks) {
    const int* const value = values.least.data() + block.first;
    if (block.kind == Kind::Integer) branching.claims.push_back(Claim::equal(block.variable, *value));
    if (block.kind == Kind::Boolean) branching.claims.push_back(Claim::boolean(block.variable, *value == 1));
    if (block.kind != Kind::Node && block.kind != Kind::Edge) continue;
    std::vector<int>& members = block.kind == Kind::Node ? graph.nodes : graph.edges;
    members.clear();
    for (int at = 0; at < block.count; at++)
      if (value[at] == 1) members.push_back(at);
    // A graph's edges follow its nodes.
    if (block.kind == Kind::Edge) branching.addValue(block.variable, graph);
  }
  return branching;
}

}  // namespace Gecode::Graphs
