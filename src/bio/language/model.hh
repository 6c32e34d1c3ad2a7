#pragma once

#include "bio/language/compiler.hh"

namespace Gecode::Graphs::Language {

/// A solution with what the search needs to know of it.
struct Found {
  QuerySolution solution;
  /// The objective as it is minimised, without its constant.
  double cost = 0;
};

/// Completes a solution from the values of the variables, in increasing order, and those of WholeSum::others.
Found foundFrom(const Plan& plan, QuerySolution values, const std::vector<int>& others);

/// Equal for two solutions exactly if they agree on the variables that are shown.
std::string shownKey(const Program& program, const QuerySolution& solution);

/// The model of any plan.
class PlannedModel : public QueryModel {
 public:
  /// With `skipsAlike`, branch and bound goes on to the solutions that show something else, or are better.
  PlannedModel(const Plan& plan, bool skipsAlike)
      : QueryModel(std::make_shared<const Plan>(plan)), skipsAlike(skipsAlike) {}
  PlannedModel(PlannedModel& other) : QueryModel(other), skipsAlike(other.skipsAlike) {}
  Space* copy() override { return new PlannedModel(*this); }
  void constrain(const Space& best) override;

  Found found() const;
  /// Rules out the solutions that agree with this one on what is shown, unless they cost less than `below`.
  void exclude(const QuerySolution& alike, std::optional<int> below = std::nullopt);

 private:
  bool skipsAlike;
};

}  // namespace Gecode::Graphs::Language
