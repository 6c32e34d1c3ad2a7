#pragma once

/// \file
/// An alignment as a Gecode model, for those who want to add constraints.

#include <gecode/graph/bio/align.hh>
#include <gecode/int.hh>
#include <memory>
#include <vector>

namespace Gecode {

namespace Graphs::Align {
struct Problem;
class Neighbourhoods;
class Solver;
}  // namespace Graphs::Align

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

 private:
  friend class AlignmentModel;
  friend class Graphs::Align::Solver;

  std::shared_ptr<const Graphs::Align::Problem> data;
};

/// One Boolean for each candidate of a problem, such that no reaction is used twice. Its brancher reaches the
/// heuristic's answer first, and is complete. A subclass posts further constraints, and branchers for its own
/// variables.
class GECODE_GRAPH_EXPORT AlignmentModel : public Space {
 public:
  enum class State { Open, Chosen, Rejected };

  explicit AlignmentModel(const AlignmentProblem& problem);

  const AlignmentProblem& problem() const { return instance; }
  /// Whether each of the problem's candidates is in the alignment.
  const BoolVarArray& chosen() const { return selection; }
  /// What branch and bound maximises: conserved edges, or for Method::Improve its sum in ten-thousandths.
  IntVar cost() const { return objective; }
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
  void constrain(const Space& best) override;
  /// These two serve align(); under any other restart engine they do what Space's do.
  bool master(const MetaInfo& info) override;
  bool slave(const MetaInfo& info) override;

 protected:
  AlignmentModel(AlignmentModel& other);

 private:
  friend class Graphs::Align::Solver;

  AlignmentProblem instance;
  BoolVarArray selection;
  IntVar objective;
  Graphs::Align::Neighbourhoods* neighbourhoods = nullptr;
};

/// Searches a model, with whatever was added to it, by its problem's method: Campways takes the first solution, Improve
/// goes on from there by large neighbourhood search, and Exact by branch and bound. SearchStatus::None says that no
/// alignment of the candidates meets the constraints.
GECODE_GRAPH_EXPORT AlignmentAnswer align(AlignmentModel& model, const SearchSettings& settings = {});

}  // namespace Gecode
