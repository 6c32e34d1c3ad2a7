#pragma once

#include <cstddef>
#include <gecode/graph/bio/network.hh>
#include <gecode/graph/search.hh>
#include <iosfwd>
#include <string>
#include <utility>
#include <vector>

namespace Gecode {

/// One solution as parts of networks: what pictures and exports are made from.
struct Figure {
  enum class Kind { Path, Subnetwork, Match, Alignment };

  struct Panel {
    Network network;
    /// The solution's part of the network; a path's nodes and edges are in order.
    std::vector<int> nodes, edges;
    /// The nodes that the user asked for.
    std::vector<int> marked;
  };
  /// Nodes of the first panel that correspond to nodes of the second.
  struct Link {
    std::vector<int> first, second;
  };
  /// A named part of the first panel.
  struct Layer {
    std::string name;
    std::vector<int> nodes, edges;
  };

  Kind kind = Kind::Subnetwork;
  std::string title;
  /// One for a path or sub-network; the pattern and the target for a match; both networks for an alignment.
  std::vector<Panel> panels;
  std::vector<Link> links;
  /// An alignment's conserved edges, as ordered pairs of indices into `links`.
  std::vector<std::pair<int, int>> conserved;
  /// Each is drawn in a colour of its own.
  std::vector<Layer> layers{};
};

/// The answer to a query of any kind, in the forms in which it can be written.
class GECODE_GRAPH_EXPORT Answer {
 public:
  SearchOutcome outcome;
  /// What the user should know about how the query was understood, such as rounded weights.
  std::vector<std::string> warnings;

  virtual ~Answer() = default;

  /// The solutions that are held; none after counting.
  virtual std::size_t solutionCount() const = 0;
  /// For people: names beside ids, and whether the answer is proved.
  virtual void writeText(std::ostream& out) const = 0;
  /// One object on one line.
  virtual void writeJson(std::ostream& out) const = 0;
  /// A header row and then the solutions, as plain cells.
  virtual std::vector<std::vector<std::string>> table() const = 0;
  virtual Figure figure(std::size_t solution) const = 0;
};

}  // namespace Gecode
