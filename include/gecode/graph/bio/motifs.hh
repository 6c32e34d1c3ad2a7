#pragma once

#include <gecode/graph/bio/answer.hh>
#include <gecode/graph/bio/significance.hh>
#include <gecode/graph/motifs.hh>

namespace Gecode {

/// The census of a network's connected induced subgraphs. Types, labels, loops and repeated edges play no part, and a
/// reversible reaction is one node with edges both ways.
struct MotifQuery {
  /// 3, 4 or 5 nodes.
  int size = 3;
  RandomNetworks random{};
};

/// One class of subgraphs in a network.
struct NetworkMotif : SubgraphClass {
  /// Such as "feed-forward loop"; empty unless it is well known.
  std::string name;
  std::optional<Significance> significance;
};

class GECODE_GRAPH_EXPORT MotifAnswer : public Answer {
 public:
  Network network;
  int size = 0;
  /// The most significant first, or without random networks the most frequent.
  std::vector<NetworkMotif> motifs;

  std::size_t solutionCount() const override { return motifs.size(); }
  void writeText(std::ostream& out) const override;
  void writeJson(std::ostream& out) const override;
  std::vector<std::vector<std::string>> table() const override;
  Figure figure(std::size_t solution) const override;
};

/// If it is stopped among the random networks, the status is Found: the counts are whole, and the figures rest on
/// fewer. Throws InputError for another size, and for a shard.
GECODE_GRAPH_EXPORT MotifAnswer findMotifs(const Network& network, const MotifQuery& query = {},
                                           const SearchSettings& settings = {});

}  // namespace Gecode
