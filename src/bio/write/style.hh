#pragma once

#include <gecode/graph/bio/network.hh>
#include <string>

#include "bio/network/text.hh"
#include "bio/write/colours.hh"

/// \file
/// How nodes and edges look, as lists of DOT attributes. The DOT export and the pictures share this across two
/// libraries, so it is all inline.

namespace Gecode::Graphs::Draw {

/// How much a node or an edge matters in a picture.
enum class Emphasis { Marked, Solution, Surroundings };

/// The text with U+FFFD for whatever XML cannot hold: broken UTF-8 and most control characters.
inline std::string validText(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const std::size_t length = lead < 0x80 ? lead >= ' ' || lead == '\t' || lead == '\n' || lead == '\r'
                               : startsWith(text, "\uFFFE") || startsWith(text, "\uFFFF") ? 0
                                                                                          : sequenceLength(text);
    valid += length > 0 ? text.substr(0, length) : "\uFFFD";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return valid;
}

/// The edge's Attribute::sign; what an inhibition does is negative without one.
inline std::string_view signOf(const Network& network, int edge) {
  return network.isA(network.graph().source(edge), NodeType::Inhibition) ? "-"
                                                                         : network.edgeAttribute(edge, Attribute::sign);
}

inline std::string colours(const char* fill, const char* line) {
  return std::string("fillcolor=\"") + fill + "\", color=\"" + line + "\"";
}

inline std::string nodeStyle(NodeType type, Emphasis emphasis) {
  const bool transform = isA(type, NodeType::Transform), control = isA(type, NodeType::Control);
  std::string style = transform                ? "shape=box, style=filled, fontsize=10, "
                      : control                ? "shape=octagon, style=filled, fontsize=9, margin=0.02, "
                      : type == NodeType::Gene ? "shape=note, style=filled, fontsize=10, "
                                               : "shape=box, style=\"rounded,filled\", ";
  if (emphasis == Emphasis::Marked) return style + colours(Colour::paleOrange, Colour::vermilion) + ", penwidth=2.5";
  if (emphasis == Emphasis::Surroundings) {
    return style + colours(Colour::white, Colour::paleGrey) + ", fontsize=9, fontcolor=\"" + Colour::grey + "\"";
  }
  return style +
         (transform || control ? colours(Colour::white, Colour::grey) : colours(Colour::paleBlue, Colour::blue));
}

/// An inhibition ends in a bar, and a catalysis or another control in a circle.
inline std::string edgeStyle(const Network& network, int edge, Emphasis emphasis) {
  const bool faint = emphasis == Emphasis::Surroundings;
  const EdgeRole role = network.role(edge);
  const bool control = role == EdgeRole::Controller || role == EdgeRole::Controlled;
  const std::string_view sign = signOf(network, edge);
  const char* const colour = faint         ? Colour::paleGrey
                             : sign == "-" ? Colour::vermilion
                             : control     ? Colour::grey
                                           : Colour::blue;
  std::string style = std::string("color=\"") + colour + (faint || control ? "\", penwidth=1" : "\", penwidth=1.8");
  if (!network.graph().isDirected()) return style + ", dir=none";
  if (control) style += ", style=dashed";
  if (role == EdgeRole::Controller) return style + ", arrowhead=none";
  return style + (sign == "-" ? ", arrowhead=tee" : control && sign.empty() ? ", arrowhead=odot" : "");
}

/// The statements that give every drawing the same fonts and lines.
inline std::string commonStyle() {
  return std::string("graph [fontname=Helvetica, fontsize=12, pad=0.2];\n") +
         "node [fontname=Helvetica, fontsize=12, fontcolor=\"" + Colour::ink +
         "\", width=0.3, height=0.28, margin=\"0.1,0.04\"];\nedge [fontname=Helvetica, fontsize=9, arrowsize=0.7];\n";
}

}  // namespace Gecode::Graphs::Draw
