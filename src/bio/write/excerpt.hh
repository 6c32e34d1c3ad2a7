#pragma once

#include <gecode/graph/bio/answer.hh>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace pugi {
class xml_document;
}

namespace Gecode::Graphs {

/// The union of any number of figures, in which the two directions of a reaction are one node.
struct Excerpt {
  struct Member {
    /// How many figures have the node.
    std::size_t uses = 0;
    bool marked = false;
    /// The ids of the pattern nodes that a match maps to it.
    std::set<std::string> roles;
  };
  /// What the figures take from one network.
  struct Part {
    Network network;
    std::size_t panel = 0;
    std::map<int, Member> nodes;
    /// How many figures have each edge.
    std::map<int, std::size_t> edges;
  };
  /// A part, and a node of its network.
  using Place = std::pair<std::size_t, int>;

  std::size_t figures = 0;
  std::vector<Part> parts;
  /// The pairs of reactions that an alignment maps to each other, and its conserved edges within each network.
  std::set<std::pair<Place, Place>> aligned, conserved;

  void add(const Figure& figure);
};

/// Each gives the whole text of a file.
std::string xmlText(const pugi::xml_document& document);
std::string graphMlOf(const Excerpt& excerpt);
std::string dotOf(const Excerpt& excerpt);
std::string sifOf(const Excerpt& excerpt);
std::string cx2Of(const Excerpt& excerpt);
std::string cyjsOf(const Excerpt& excerpt);
/// Throws InputError unless the excerpt is of one reaction network.
std::string sbmlOf(const Excerpt& excerpt);

}  // namespace Gecode::Graphs
