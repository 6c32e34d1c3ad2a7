#pragma once

#include <map>
#include <vector>

#include "bio/query/align/evidence.hh"

namespace Gecode::Graphs::Align {

/// Finds the candidates of Method::Improve. It looks partners up by their rare labels and by the alignment around them,
/// and never lists all pairs or all connected sets, so its time is linear in the networks' size. Its functions throw
/// Stopped.
class AnalogueFinder {
 public:
  AnalogueFinder(const Question& question, Evidence& evidence);

  /// The best few mappings of each reaction that the labels suggest.
  std::vector<Candidate> byLabels();
  /// For each reaction, the few mappings that would be worth most if the rest of the alignment stayed as it is.
  std::vector<Candidate> byEdges(const std::vector<Candidate>& alignment);

 private:
  class Support;
  struct Offer {
    int worth;
    Candidate mapping;
  };

  /// The reactions of the other network that share a rare compound, an enzyme, or a class of enzymes and a pathway.
  std::vector<int> relatives(int side, int reaction) const;
  /// For each reaction, its most homologous relative if that is alike and has no better one.
  std::vector<Candidate> mutualBestMatches();
  /// The sets of the other network that add up to the reaction.
  std::vector<ReactionSet> decompositions(int side, int reaction) const;
  std::vector<ReactionSet> chainsThrough(int side, int reaction) const;
  /// Adds the best few of the admitted mappings to these partners, and to the chains through them and to `sets`.
  void offer(int side, int reaction, const std::vector<int>& partners, std::vector<ReactionSet> sets,
             const Support* support, int leastWorth, std::vector<Candidate>& found);

  const Question& question;
  Evidence& evidence;
  /// The reactions by a class of enzymes and a pathway.
  std::array<std::map<std::pair<std::string_view, int>, std::vector<int>>, 2> byRole;
  StopPoll poll{64};
};

}  // namespace Gecode::Graphs::Align
