#pragma once

#include <gecode/graph/facts.hh>
#include <vector>

#include "core/actor/proposing-brancher.hh"

namespace Gecode::Graphs {

/// The bounds of each column.
struct Domains {
  bool fixed(Column column) const { return least[column] == most[column]; }
  void fix(Column column, int value) { least[column] = most[column] = value; }
  bool operator==(const Domains& other) const { return least == other.least && most == other.most; }

  std::vector<int> least, most;
};

/// Which columns stand for which variables of a ClaimViews.
class Columns {
 public:
  /// A Value column is 1 if an integer variable has that value.
  enum class Kind { Node, Edge, Integer, Boolean, Value };

  /// Adds `count` columns for one variable, and returns the first.
  Column add(Kind kind, int variable, int count);
  int size() const { return total; }
  Kind kind(Column column) const { return blockOf(column).kind; }

  /// Sets the first size() bounds.
  void read(const ClaimViews& views, Domains& domains) const;
  /// Narrows the variables to the bounds.
  ExecStatus narrow(Space& home, ClaimViews& views, const Domains& domains) const;
  /// "The column is at least `value`", which must be 1 unless it is an Integer.
  Claim atLeast(Column column, int value) const;
  /// "All variables have these values."
  Branching assignment(const Domains& values) const;

 private:
  struct Block {
    Kind kind;
    int variable;
    Column first;
    int count;
  };
  const Block& blockOf(Column column) const;

  std::vector<Block> blocks;
  int total = 0;
};

}  // namespace Gecode::Graphs
