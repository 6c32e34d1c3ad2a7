#pragma once

#include <gecode/graph/bio/network.hh>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "bio/write/colours.hh"

namespace Gecode::Graphs::Draw {

/// The text with U+FFFD for whatever XML cannot hold: broken UTF-8 and most control characters.
std::string validText(std::string_view text);
/// A DOT string that holds the text.
std::string dotString(std::string_view text);
/// The text as part of an HTML-like label, in which it shows as typed. A long one is wrapped, and a huge one cut.
std::string labelText(std::string_view text, std::size_t lineLength = 40);
/// Part of a label in small grey type.
std::string smallPrint(std::string_view text);
/// Part of a label: the node's name, with its id below if that is another.
std::string nameAndId(const Network& network, int node);

/// How much a node or an edge matters in a picture.
enum class Emphasis { Marked, Solution, Surroundings };

/// Lists of DOT attributes.
std::string nodeStyle(NodeType type, Emphasis emphasis);
std::string edgeStyle(const Network& network, int edge, Emphasis emphasis);
/// The statements that give every drawing the same fonts and lines.
std::string commonStyle();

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
  void explain(const char* symbol, const char* colour, const std::string& meaning);

  /// The whole text, with the title and the legend above the drawing.
  std::string finish(const std::string& title, const std::string& graphAttributes) const;

 private:
  std::ostringstream body;
  std::string legend;
  int names = 0;
};

}  // namespace Gecode::Graphs::Draw
