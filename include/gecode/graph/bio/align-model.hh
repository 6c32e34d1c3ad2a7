#pragma once

/// \file
/// An alignment as a Gecode model, for those who want to add constraints.

#include <functional>
#include <gecode/graph/bio/align.hh>
#include <gecode/graph/packing.hh>
#include <memory>
#include <vector>

namespace Gecode {

namespace Graphs::Align {
struct Problem;
}

/// The mappings from which an alignment is chosen, with the heuristic's choice among them. Immutable, cheap to copy,
/// and safe to share between threads.
class GECODE_GRAPH_EXPORT AlignmentProblem {
 public:
  /// Finds the candidates, which is most of the work of align(), and throws what that throws. The forced mappings are
  /// candidates, and the forbidden ones are not.
  AlignmentProblem(const Network& first, const Network& second, const AlignmentOptions& options = {});

  const Network& first() const;
  const Network& second() const;
  const AlignmentOptions& options() const;
  const std::vector<ReactionMapping>& candidates() const;
  /// A node for each candidate, and an arc for each edge that is conserved if both of its ends are chosen.
  const ReferenceGraph& conservation() const;
  /// The candidate as "R1+R2=R3".
  std::string candidateName(int candidate) const;
  /// The choice without its biology: the candidates are the items, and the reactions the resources.
  const SetPacking& packing() const;
  /// The candidates that the heuristic chose.
  const std::vector<int>& start() const;

 private:
  friend struct Graphs::Align::Problem;
  explicit AlignmentProblem(std::shared_ptr<const Graphs::Align::Problem> data) : data(std::move(data)) {}

  std::shared_ptr<const Graphs::Align::Problem> data;
};

/// One Boolean for each candidate of a problem, such that no reaction is used twice. Its brancher reaches the
/// heuristic's answer first, and is complete. Its cost() is the number of conserved edges, or for Method::Improve that
/// method's sum in ten-thousandths. A subclass posts further constraints, and branchers for its own variables.
class GECODE_GRAPH_EXPORT AlignmentModel : public PackingModel {
 public:
  enum class State { Open, Chosen, Rejected };

  /// Without `branching` it has no brancher; `branch(model, model.guide(), problem.start())` adds the usual one.
  explicit AlignmentModel(const AlignmentProblem& problem, bool branching = true);

  const AlignmentProblem& problem() const { return instance; }
  /// A new variable that says whether one mapping holds both reactions; false if no candidate does. Throws InputError
  /// if a node is not a reaction.
  BoolVar paired(int firstReaction, int secondReaction);

  /// What is known about a candidate, in any space.
  State state(int candidate) const;
  /// The candidates that are chosen so far, in any space.
  Alignment alignment() const;
  /// The picture of alignment().
  Figure figure() const;
  /// Prints the chosen candidates, and how many are open.
  virtual void print(std::ostream& out) const;

  Space* copy() override;

 protected:
  AlignmentModel(AlignmentModel& other);

 private:
  AlignmentProblem instance;
};

/// Searches a model, with whatever was added to it, by its problem's method: Campways takes the first solution, Improve
/// goes on from there by large neighbourhood search, and Exact by branch and bound. SearchStatus::None says that no
/// alignment of the candidates meets the constraints.
GECODE_GRAPH_EXPORT AlignmentAnswer align(AlignmentModel& model, const SearchSettings& settings = {});

/// The query with more posted on its model, which is then searched as above. `sideConstraints` must branch on any
/// variables that it adds. The limits hold for finding the candidates too.
GECODE_GRAPH_EXPORT AlignmentAnswer align(const Network& first, const Network& second, const AlignmentOptions& options,
                                          const SearchSettings& settings,
                                          const std::function<void(AlignmentModel&)>& sideConstraints);

}  // namespace Gecode
