#include "view/picture/dot.hh"

#include <algorithm>
#include "bio/network/text.hh"

namespace Gecode::Graphs::Draw {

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

void DotWriter::explain(const char* symbol, const std::string& colour, const std::string& meaning) {
  const std::string entry = std::string("<font point-size=\"12\" color=\"") + colour + "\">" + symbol + "</font> " +
                            labelText(meaning) + "    ";
  if (legend.find(entry) == std::string::npos) legend += entry;
}

void DotWriter::explainColours(const std::string& attribute,
                               const std::vector<std::pair<std::string, std::string>>& swatches) {
  const auto cell = [](const std::string& attributes, const std::string& text) {
    return "<td" + attributes + "><font point-size=\"9\">" + labelText(text) + "</font></td>";
  };
  colourLegend += "<tr><td><table border=\"0\"><tr>" + cell("", attribute);
  for (const auto& [colour, value] : swatches)
    colourLegend +=
        cell(" width=\"14\" border=\"1\" color=\"" + std::string(Colour::grey) + "\" bgcolor=\"" + colour + "\"", "") +
        cell(" align=\"left\"", value);
  colourLegend += "</tr></table></td></tr>";
}

std::string DotWriter::finish(const std::string& title, const std::string& graphAttributes) const {
  std::string heading =
      "<table border=\"0\"><tr><td><font point-size=\"14\">" + labelText(title, 70) + "</font></td></tr>";
  if (!legend.empty()) heading += "<tr><td><font point-size=\"9\">" + legend + "</font></td></tr>";
  heading += colourLegend + "<tr><td height=\"6\"></td></tr></table>";
  return "digraph answer {\n" + commonStyle() + "graph [labelloc=t, label=<" + heading + ">, " + graphAttributes +
         "];\n" + body.str() + "}\n";
}

}  // namespace Gecode::Graphs::Draw
