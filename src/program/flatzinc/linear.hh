#pragma once

#include <gecode/flatzinc.hh>
#include <vector>

namespace Gecode::Graphs {

/// A linear constraint that a FlatZinc model states or implies. Variables are numbered as in the model's arrays.
struct ModelRow {
  struct Term {
    int factor, variable;
    bool isBoolean;
  };

  std::vector<Term> terms;
  IntRelType relation = IRT_EQ;
  long long constant = 0;
};

/// Makes the parser note the rows of linear and Boolean constraints as it posts them.
void recordRows();
/// The rows so far, which are then forgotten. An integer that stands for a Boolean is replaced by that.
std::vector<ModelRow> takeRows(FlatZinc::FlatZincSpace& home);

/// Whether all variables of the rows but the objective have two values at most.
bool areBinary(const FlatZinc::FlatZincSpace& home, const std::vector<ModelRow>& rows);

/// Posts minimize(), maximize() or satisfy(), as the model asks, with these rows among the facts.
void branchWithRows(FlatZinc::FlatZincSpace& home, const std::vector<ModelRow>& rows);

}  // namespace Gecode::Graphs
