#pragma once

#include <gecode/graph/bio/align.hh>
#include <optional>
#include <string>
#include <vector>

#include "bio/query/align/packing.hh"
#include "bio/query/align/reactions.hh"
#include "bio/query/align/scoring.hh"
#include "bio/query/align/sets.hh"

namespace Gecode::Graphs::Align {

/// Two networks and what was asked about them, checked. Throws InputError.
struct Question {
  Question(const Network& first, const Network& second, const AlignmentOptions& options);

  /// Mappings as the user sees them.
  Alignment describe(std::vector<Candidate> mappings) const;
  ReactionMapping describe(const Candidate& mapping) const;
  std::string nameOf(const Candidate& mapping) const;
  /// What the objective of no alignment at all exceeds, as the user sees it.
  double ceiling() const;

  const AlignmentOptions options;
  const Scoring scoring;
  const ReactionPair networks;
  std::vector<Candidate> forced, forbidden;
  /// Why the forced and forbidden mappings leave no alignment; empty if they leave one.
  std::string contradiction;
};

/// An edge that two candidates conserve, and how many arcs of the two networks lie under it.
struct ConservedEdge {
  int from, to, arcs;
};

/// Those between candidates that share no reaction, without the ones that need a currency compound.
std::vector<ConservedEdge> conservedEdges(const ReactionPair& networks, const std::vector<Candidate>& candidates);

/// The choice among distinct candidates as a packing, with the method's scores and the weights of CAMPways. The forced
/// mappings among them are required. Throws InputError if the objective could leave Gecode's integers.
Packing packingOf(const Question& question, const std::vector<Candidate>& candidates,
                  const std::vector<ConservedEdge>& edges);

/// What an AlignmentProblem holds.
struct Problem {
  /// Runs the heuristic, and for Method::Improve the search that finds further candidates. If the run stops, the
  /// problem has what was found until then.
  Problem(const Network& first, const Network& second, const AlignmentOptions& options, SearchRun& run);

  std::vector<Candidate> select(const std::vector<int>& items) const;

  Question question;
  std::vector<Candidate> candidates;
  std::vector<ReactionMapping> mappings;
  ReferenceGraph conservation;
  /// Its start is the best alignment that is known.
  Packing packing{0, {}, {}};
  bool anyCompoundShared = false;
  /// Whether the run let the preparation end.
  bool isComplete = false;
};

}  // namespace Gecode::Graphs::Align
