#pragma once

#include <gecode/graph/view.hh>

#include "core/actor/proposing-brancher.hh"
#include "core/algorithm/scratch.hh"
#include "core/cycle/bounds.hh"
#include "core/var/space-array.hh"

namespace Gecode::Graphs {

/// What a brancher's ascent has learnt, on its way to the children of its choice.
struct Multipliers : Branching::Note {
  Multipliers() = default;
  explicit Multipliers(Archive& archive) : outdone(archive.get() != 0), values(archive.get()) {
    for (long long& value : values) {
      const unsigned long long high = archive.get();
      value = static_cast<long long>(high << 32 | archive.get());
    }
  }
  void write(Archive& archive) const override {
    archive << outdone << static_cast<unsigned>(values.size());
    for (const unsigned long long value : values)
      archive << static_cast<unsigned>(value >> 32) << static_cast<unsigned>(value);
  }

  bool outdone = false;
  std::vector<long long> values;
};

/// The relaxations of a lightest cycle, with the multipliers that one search node hands down to the next. A result is
/// valid until the thread's next call of the same kind.
class CycleRelaxation {
 public:
  CycleRelaxation(Space& home, GraphView x) : size(x.topology().nodeCount()), multipliers(allocate(home)) {
    std::fill_n(multipliers, size, 0);
  }
  CycleRelaxation(Space& home, const CycleRelaxation& other)
      : size(other.size), warm(other.warm), outdone(other.outdone), multipliers(allocate(home)) {
    std::copy_n(other.multipliers, size, multipliers);
  }

  bool hasOneTree(GraphView x) const { return x.requiredNodeCount() >= 2 && !outdone; }
  /// Where an edge can be used both ways, the assignment is too weak to be worth its time beside the 1-tree.
  bool hasAssignment(GraphView x) const { return x.topology().isDirected() || !hasOneTree(x); }

  /// The 1-tree ignores direction. If its first bound on a spanning cycle is below `rival`, that of the assignment,
  /// then direction matters in this graph, and it is not tried again.
  const RelaxedCycle& oneTree(GraphView x, const GraphWeights& weights, int ceiling, long long rival) {
    const RelaxedCycle& relaxed = scratch<OneTreeBound>().find(x.glb(), x.lub(), weights, multipliers, warm, ceiling);
    outdone = !warm && relaxed.bound < rival && x.requiredNodeCount() == x.possibleNodeCount();
    warm = true;
    return relaxed;
  }
  /// As oneTree(), but what the ascent learns goes to `learnt`, and this stays as it is.
  const RelaxedCycle& oneTree(GraphView x, const GraphWeights& weights, int ceiling, long long rival,
                              Multipliers& learnt) const {
    learnt.values.assign(multipliers, multipliers + size);
    CycleRelaxation trial = *this;
    trial.multipliers = learnt.values.data();
    const RelaxedCycle& relaxed = trial.oneTree(x, weights, ceiling, rival);
    learnt.outdone = trial.outdone;
    return relaxed;
  }
  void adopt(const Multipliers& learnt) {
    std::copy(learnt.values.begin(), learnt.values.end(), multipliers);
    outdone = learnt.outdone;
    warm = true;
  }
  static const RelaxedCycle& assignment(GraphView x, const GraphWeights& weights) {
    return scratch<AssignmentBound>().find(x.glb(), x.lub(), weights);
  }

 private:
  long long* allocate(Space& home) const { return spaceArray<long long>(home, size); }

  int size;
  bool warm = false, outdone = false;
  long long* multipliers;
};

}  // namespace Gecode::Graphs
