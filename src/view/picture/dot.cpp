#include "view/picture/dot.hh"

#include <algorithm>
#include "bio/network/text.hh"

namespace Gecode::Graphs::Draw {
namespace {

/// The bytes of the first character of `text`, or 0 if XML cannot hold it.
std::size_t validLength(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= ' ' || lead == '\t' || lead == '\n' || lead == '\r' ? 1 : 0;
  return startsWith(text, "\uFFFE") || startsWith(text, "\uFFFF") ? 0 : sequenceLength(text);
}

std::string colours(const char* fill, const char* line) {
  return std::string("fillcolor=\"") + fill + "\", color=\"" + line + "\"";
}

}  // namespace

std::string validText(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const std::size_t length = validLength(text);
    valid += length > 0 ? text.substr(0, length) : "\uFFFD";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return valid;
}

std::string dotString(std::string_view text) {
  // Graphviz's scanner takes no longer strings, but joins them.
  constexpr std::size_t pieceLength = 8000;
  std::string result = "\"";
  std::size_t pieceStart = 0;
  for (const char c : validText(text)) {
    if (result.size() - pieceStart > pieceLength && !continuesLetter(c)) pieceStart = result.append("\" + \"").size();
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result + '"';
}

std::string labelText(std::string_view text, std::size_t lineLength) {
  constexpr std::size_t mostBytes = 300;
  const std::string valid = validText(text);
  std::string label;
  std::size_t lineStart = 0;
  for (std::size_t at = 0; at < valid.size(); at++) {
    const char c = valid[at];
    if (at >= mostBytes && !continuesLetter(c)) return label + "…";
    const bool space = c == ' ' || c == '\t' || c == '\n' || c == '\r';
    const bool inside = at > 0 && at + 1 < valid.size();
    if (space && inside && std::min(valid.find(' ', at + 1), valid.size()) - lineStart > lineLength) {
      label += "<br/>";
      lineStart = at + 1;
      continue;
    }
    switch (c) {
      case '&': label += "&amp;"; break;
      case '<': label += "&lt;"; break;
      case '>': label += "&gt;"; break;
      // Graphviz would read \N as the node's name, and it stumbles over a closing bracket.
      case '\\': label += "\\\\"; break;
      case ']': label += "&#93;"; break;
      default: label += space ? ' ' : c;
    }
  }
  return label.empty() ? " " : label;
}

std::string smallPrint(std::string_view text) {
  return std::string("<font point-size=\"8\" color=\"") + Colour::grey + "\">" + labelText(text) + "</font>";
}

std::string nameAndId(const Network& network, int node) {
  const std::string name = labelText(network.name(node));
  return network.name(node) == network.id(node) ? name : name + "<br/>" + smallPrint(network.id(node));
}

std::string nodeStyle(NodeType type, Emphasis emphasis) {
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

std::string edgeStyle(const Network& network, int edge, Emphasis emphasis) {
  const bool faint = emphasis == Emphasis::Surroundings;
  const EdgeRole role = network.role(edge);
  const bool control = role == EdgeRole::Controller || role == EdgeRole::Controlled;
  const char* const colour = faint ? Colour::paleGrey : control ? Colour::grey : Colour::blue;
  std::string style = std::string("color=\"") + colour + (faint || control ? "\", penwidth=1" : "\", penwidth=1.8");
  if (!network.graph().isDirected()) return style + ", dir=none";
  if (!control) return style;
  const bool inhibits = network.isA(network.graph().source(edge), NodeType::Inhibition);
  return style + ", style=dashed, arrowhead=" + (role == EdgeRole::Controller ? "none" : inhibits ? "tee" : "odot");
}

std::string commonStyle() {
  return std::string("graph [fontname=Helvetica, fontsize=12, pad=0.2];\n") +
         "node [fontname=Helvetica, fontsize=12, fontcolor=\"" + Colour::ink +
         "\", width=0.3, height=0.28, margin=\"0.1,0.04\"];\nedge [fontname=Helvetica, fontsize=9, arrowsize=0.7];\n";
}

std::string DotWriter::node(const std::string& label, const std::string& attributes) {
  std::string name = "n" + std::to_string(names++);
  body << name << " [label=<" << label << ">, " << attributes << "];\n";
  return name;
}

void DotWriter::edge(const std::string& from, const std::string& to, const std::string& attributes) {
  body << from << " -> " << to << " [" << attributes << "];\n";
}

void DotWriter::beginGroup(const std::string& title) {
  body << "subgraph cluster" << names++ << " {\ngraph [label=<" << labelText(title, 60) << ">, style=rounded, color=\""
       << Colour::paleGrey << "\", margin=14];\n";
}

void DotWriter::sameRank(const std::vector<std::string>& nodes) {
  body << "{rank=same";
  for (const std::string& node : nodes) body << "; " << node;
  body << "}\n";
}

void DotWriter::explain(const char* symbol, const char* colour, const std::string& meaning) {
  const std::string entry = std::string("<font point-size=\"12\" color=\"") + colour + "\">" + symbol + "</font> " +
                            labelText(meaning) + "    ";
  if (legend.find(entry) == std::string::npos) legend += entry;
}

std::string DotWriter::finish(const std::string& title, const std::string& graphAttributes) const {
  std::string heading =
      "<table border=\"0\"><tr><td><font point-size=\"14\">" + labelText(title, 70) + "</font></td></tr>";
  if (!legend.empty()) heading += "<tr><td><font point-size=\"9\">" + legend + "</font></td></tr>";
  heading += "<tr><td height=\"6\"></td></tr></table>";
  return "digraph answer {\n" + commonStyle() + "graph [labelloc=t, label=<" + heading + ">, " + graphAttributes +
         "];\n" + body.str() + "}\n";
}

}  // namespace Gecode::Graphs::Draw
