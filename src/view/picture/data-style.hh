#pragma once

#include <gecode/graph/bio/save.hh>
#include <map>
#include <set>

#include "view/picture/dot.hh"

namespace Gecode::Graphs::Draw {

/// How one picture shows attributes: colours, the labels of edges, and what its arrowheads mean.
class DataStyle {
 public:
  DataStyle(const std::vector<Figure>& figures, PictureOptions options);

  bool coloursNodes() const { return onNodes; }
  /// A further line of the node's label with its value, so that nothing is told by colour alone.
  std::string nodeNote(const Network& network, int node) const;
  /// DOT attributes to follow, and so override, those of nodeStyle() and edgeStyle().
  std::string nodeAttributes(const Network& network, int node) const;
  std::string edgeAttributes(const Network& network, int edge) const;

  void explain(DotWriter& dot) const;
  std::vector<std::string> warnings() const;

 private:
  void survey(const Figure::Panel& panel);
  void chooseColours(const std::set<std::string_view>& values);
  std::string_view valueOf(const Network& network, int node) const;
  std::string colourOf(double number, bool pale) const;
  std::string colourOf(std::string_view value, bool pale) const;

  PictureOptions options;
  std::set<std::string_view> nodeValues, edgeValues;
  bool onNodes = false, hasEdgeLabel = false;
  /// The signs of the pictured arcs; an empty one for a plain arc that has none.
  std::set<std::string_view> signs;
  /// The ends of the scale, if all values are numbers; otherwise each value's place in the palette.
  std::optional<std::pair<double, double>> range;
  std::map<std::string_view, std::size_t> categories;
};

}  // namespace Gecode::Graphs::Draw
