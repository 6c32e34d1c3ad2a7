#pragma once

#include <gecode/graph/bio/align.hh>
#include <gecode/graph/packing.hh>
#include <string>
#include <vector>

#include "bio/query/align/conversions.hh"
#include "bio/query/align/scoring.hh"

namespace Gecode::Graphs::Align {

/// Two networks and what was asked about them, checked. Throws InputError.
struct Question {
  Question(const Network& first, const Network& second, const AlignmentOptions& options);

  bool isForbidden(const Candidate& mapping) const;
  std::string nameOf(const Candidate& mapping) const;
  ReactionMapping describe(const Candidate& mapping) const;
  /// Mappings as the user sees them.
  Alignment describe(const std::vector<Candidate>& mappings) const;
  /// What the objective of no alignment at all exceeds, as the user sees it.
  double ceiling() const;

  const AlignmentOptions options;
  const Scoring scoring;
  const ReactionPair networks;
  const LabelSimilarity labels;
  const Conversions conversions;
  /// For each reaction, those to or from which it passes a compound that takes part in no third reaction and has no
  /// like in the other network. A set that these connect is a chain: from outside it looks like one reaction.
  std::array<std::vector<std::vector<int>>, 2> chainNeighbours;
  std::vector<Candidate> forced, forbidden;
  /// Why the forced and forbidden mappings leave no alignment; empty if they leave one.
  std::string contradiction;
};

/// For each side and reaction, the index of the mapping that holds it, or -1.
using Owners = std::array<std::vector<int>, 2>;
Owners ownersOf(const ReactionPair& networks, const std::vector<Candidate>& mappings);

/// An edge that two candidates conserve, and how many arcs of the two networks lie under it.
struct ConservedEdge {
  int from, to, arcs;
};

/// Those between candidates that share no reaction, without the ones that need a currency compound.
std::vector<ConservedEdge> conservedEdges(const ReactionPair& networks, const std::vector<Candidate>& candidates);

/// The choice among distinct candidates as a packing, with the method's scores and the weights of CAMPways. The forced
/// mappings among them are required. With `inPairs` the greedy rule takes no candidate but by an edge. Throws
/// InputError if the objective could leave Gecode's integers.
SetPacking packingOf(const Question& question, const std::vector<Candidate>& candidates,
                     const std::vector<ConservedEdge>& edges, bool inPairs = false);

}  // namespace Gecode::Graphs::Align
