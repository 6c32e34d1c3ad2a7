#pragma once

#include <gecode/graph/bio/align-model.hh>
#include <memory>
#include <mutex>
#include <vector>

#include "bio/query/align/question.hh"

namespace Gecode::Graphs::Align {

/// What an AlignmentProblem holds: some candidates, and a choice of them.
struct Problem {
  Problem(std::shared_ptr<const Question> question, std::vector<Candidate> candidates, SetPacking packing,
          std::vector<int> start)
      : question(std::move(question)),
        candidates(std::move(candidates)),
        packing(std::move(packing)),
        start(std::move(start)) {}

  /// The public form of a new one. Every search of a query runs on an AlignmentModel, so Gist can draw any of them.
  template <class... Arguments>
  static AlignmentProblem make(Arguments&&... arguments) {
    return AlignmentProblem(std::make_shared<const Problem>(std::forward<Arguments>(arguments)...));
  }
  static const Problem& of(const AlignmentProblem& problem) { return *problem.data; }

  std::vector<Candidate> select(const std::vector<int>& items) const;
  /// The items of an alignment by their first reactions.
  std::vector<int> inOrder(std::vector<int> items) const;

  /// What only users ask for, made when the first one does.
  struct Description {
    std::vector<ReactionMapping> mappings;
    ReferenceGraph conservation;
  };
  const Description& description() const;

  const std::shared_ptr<const Question> question;
  const std::vector<Candidate> candidates;
  const SetPacking packing;
  /// The best alignment that is known.
  const std::vector<int> start;

 private:
  mutable std::once_flag described;
  mutable Description descriptionMade;
};

/// Finds the candidates and a first alignment: by CAMPways, or for Method::Improve by turns of adding candidates and
/// improving the alignment. If the run stops, the candidates are just the best alignment so far.
AlignmentProblem prepare(const std::shared_ptr<const Question>& question, SearchRun& run);

/// The first leaf of the problem's model. If the run stops before it, nothing.
std::optional<std::vector<int>> firstLeaf(const AlignmentProblem& problem, SearchRun& run);

/// One query on a run that may serve others too. Without `explaining`, the mappings come without their losses.
AlignmentAnswer solve(const Network& first, const Network& second, const AlignmentOptions& options, SearchRun& run,
                      bool explaining);

}  // namespace Gecode::Graphs::Align
