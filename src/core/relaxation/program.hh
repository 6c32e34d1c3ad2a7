#pragma once

#include <gecode/graph/stop.hh>

#include "core/relaxation/recording.hh"

namespace Gecode::Graphs {

/// The linear program of a space, after presolving. It does not change during the search, and threads share it.
///
/// A column is fixed at the root, and then a constant; or defined as a sum of others, and then a row whose sides are
/// its bounds; or else free. Rows and the objective have only free columns.
class Program {
 public:
  struct Row : LinearRow {
    /// The column that is the sum of the terms and `constant`, or -1.
    Column defines = -1;
    long long constant = 0;
    /// Whether the terms are columns from 0 to 1 with coefficient 1, so that all are 0 if their sum is.
    bool isSumOfParts = false;
  };

  /// To minimise `sign` times the column `objective`, within `root`, which has the bounds of the recorded columns.
  /// Throws Stopped if the stop token says so.
  Program(const Recording& recording, Domains root, Column objective, int sign);

  int columnCount() const { return static_cast<int>(root.least.size()); }
  /// The least objective that the bounds of the free columns allow.
  double boundWithoutRows() const;
  /// The same row over free columns, each once; nothing if its numbers would grow too large.
  std::optional<Row> substituted(const LinearRow& row) const;

  Domains root;
  std::vector<Column> free;
  std::vector<Row> rows;
  /// For each column, the row that defines it, or -1.
  std::vector<int> definition;
  /// For each column, whether its definition gives only a lower bound of it.
  std::vector<bool> isUnderestimated;
  /// For each column, whether any fact mentions it.
  std::vector<bool> isUsed;
  std::vector<Separator> separators;

  Column objective;
  int sign;
  std::vector<long long> costs;
  long long constantCost = 0;
};

/// Takes rows and definitions in any order, and presolves them into a Program.
class ProgramWriter : public LinearProgram {
 public:
  explicit ProgramWriter(Program& program) : program(program) {}

  int least(Column column) const override { return program.root.least[column]; }
  int most(Column column) const override { return program.root.most[column]; }
  Column addColumn(int least, int most) override;
  void addRow(LinearRow row) override;
  void define(Column column, LinearTerms terms) override;
  void addSeparator(Separator separator) override { program.separators.push_back(std::move(separator)); }

  bool isUsed(Column column) const { return program.isUsed[column]; }
  /// `column`, which no other fact uses, is at least the sum of the terms.
  void underestimate(Column column, LinearTerms terms);
  /// The definitions that follow come before the earlier ones, which may use their columns.
  void beginShapes() { sums = std::exchange(definitions, {}); }
  void finish();

 private:
  struct Definition {
    Column column;
    LinearTerms terms;
    long long constant = 0;
  };

  void use(const LinearTerms& terms);
  bool tryToDefine(const Definition& definition);
  bool tryToSolve(const LinearRow& equation);

  Program& program;
  std::vector<LinearRow> rows;
  std::vector<Definition> definitions, sums;
  /// For each column, whether an accepted definition has it as a term.
  std::vector<bool> isTerm;
  /// How many more terms the definitions may have, so that substitution takes memory in proportion to the facts.
  long long room = 0;
  StopPoll poll;
};

}  // namespace Gecode::Graphs
