#pragma once

#include <gecode/graph/bio/network.hh>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "bio/write/style.hh"

namespace Gecode::Graphs::Draw {

/// The text as part of an HTML-like label, in which it shows as typed. A long one is wrapped, and a huge one cut.
std::string labelText(std::string_view text, std::size_t lineLength = 40);
/// Part of a label in small grey type.
std::string smallPrint(std::string_view text);
/// Part of a label: the node's name, with its id below if that is another.
std::string nameAndId(const Network& network, int node);

/// A picture as DOT text. Nodes are numbered as they are added, since ids may repeat between its parts.
class DotWriter {
 public:
  /// `label` is the inside of an HTML-like label. Returns the node's DOT name.
  std::string node(const std::string& label, const std::string& attributes);
  void edge(const std::string& from, const std::string& to, const std::string& attributes);
  /// Until endGroup(), what is added belongs to a framed group.
  void beginGroup(const std::string& title);
  void endGroup() { body << "}\n"; }
  void sameRank(const std::vector<std::string>& nodes);
  /// Adds an entry to the legend, unless it is there.
  void explain(const char* symbol, const std::string& colour, const std::string& meaning);
  /// Adds a line to the legend: the attribute, and pairs of a colour and the value that it stands for.
  void explainColours(const std::string& attribute, const std::vector<std::pair<std::string, std::string>>& swatches);

  /// The whole text, with the title and the legend above the drawing.
  std::string finish(const std::string& title, const std::string& graphAttributes) const;

 private:
  std::ostringstream body;
  std::string legend, colourLegend;
  int names = 0;
};

}  // namespace Gecode::Graphs::Draw
