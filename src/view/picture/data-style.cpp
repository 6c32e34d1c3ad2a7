#include "view/picture/data-style.hh"

#include <cstdio>

#include "bio/network/spelling.hh"

namespace Gecode::Graphs::Draw {
namespace {

/// Okabe and Ito's palette. Values beyond it share the last colour.
constexpr const char* palette[] = {Colour::blue, Colour::orange,    "#009e73", Colour::purple,
                                   "#f0e442",    Colour::vermilion, "#56b4e9", Colour::grey};
constexpr std::size_t otherValues = std::size(palette) - 1;
/// Black text stays readable on a colour of this strength.
constexpr double fillStrength = 0.62;
constexpr const char *noValue = "#eeeeee", *scaleStart = "#cccccc";

/// The colour that lies `share` of the way between two.
std::string mixed(const char* from, const char* to, double share) {
  const long start = std::strtol(from + 1, nullptr, 16), end = std::strtol(to + 1, nullptr, 16);
  unsigned colour = 0;
  for (const int shift : {16, 8, 0})
    colour |= std::lround((start >> shift & 0xFF) * (1 - share) + (end >> shift & 0xFF) * share) << shift;
  char text[16];
  std::snprintf(text, sizeof text, "#%06x", colour);
  return text;
}

std::string rounded(double number) {
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, number, std::chars_format::general, 4).ptr};
}

}  // namespace

DataStyle::DataStyle(const std::vector<Figure>& figures, PictureOptions options) : options(std::move(options)) {
  for (const Figure& figure : figures) survey(figure.panels.back());
  onNodes = !nodeValues.empty();
  chooseColours(onNodes ? nodeValues : edgeValues);
}

void DataStyle::survey(const Figure::Panel& panel) {
  const Network& network = panel.network;
  for (const int node : panel.nodes)
    if (!isMissingNumber(valueOf(network, node))) nodeValues.insert(valueOf(network, node));
  for (const int edge : panel.edges) {
    if (const std::string_view value = network.edgeAttribute(edge, options.colourBy); !isMissingNumber(value))
      edgeValues.insert(value);
    hasEdgeLabel |= !network.edgeAttribute(edge, options.edgeLabel).empty();
    if (network.graph().isDirected() && (network.role(edge) == EdgeRole::Plain || !signOf(network, edge).empty()))
      signs.insert(signOf(network, edge));
  }
}

void DataStyle::chooseColours(const std::set<std::string_view>& values) {
  std::vector<double> numbers;
  for (const std::string_view value : values)
    if (const std::optional<double> number = toNumber(value)) numbers.push_back(*number);
  // Map numbers such as 00010 are names.
  const bool areNumbers =
      numbers.size() == values.size() && !isAmong(lowered(options.colourBy), {Attribute::pathway, Attribute::ec});
  numbers.erase(std::remove_if(numbers.begin(), numbers.end(), [](double number) { return std::isinf(number); }),
                numbers.end());
  if (!areNumbers || numbers.empty()) {
    for (const std::string_view value : values) categories.emplace(value, std::min(categories.size(), otherValues));
    return;
  }
  const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
  const double reach = std::max(-*least, *most);
  range = *least < 0 && *most > 0 ? std::pair(-reach, reach) : std::pair(*least, *most);
}

std::string_view DataStyle::valueOf(const Network& network, int node) const {
  const std::string_view value = network.attribute(node, options.colourBy);
  const bool byType = equalsIgnoringCase(options.colourBy, "type") && network.type(node) != NodeType::Node;
  return value.empty() && byType ? typeName(network.type(node)) : value;
}

/// Blue below zero and vermilion above it, and stronger further out.
std::string DataStyle::colourOf(double number, bool pale) const {
  const auto [least, most] = range.value_or(std::pair(0.0, 0.0));
  const double centre = std::clamp(0.0, least, most), reach = std::max(centre - least, most - centre);
  const double share = reach > 0 ? std::min(1.0, std::abs(number - centre) / reach) : 1;
  return mixed(pale ? Colour::white : scaleStart, number < 0 ? Colour::blue : Colour::vermilion,
               share * (pale ? fillStrength : 1));
}

std::string DataStyle::colourOf(std::string_view value, bool pale) const {
  if (const std::optional<double> number = toNumber(value); range && number) return colourOf(*number, pale);
  const auto category = categories.find(value);
  if (category == categories.end()) return pale ? noValue : Colour::ink;
  return mixed(Colour::white, palette[category->second], pale ? fillStrength : 1);
}

std::string DataStyle::nodeNote(const Network& network, int node) const {
  const std::string_view value = valueOf(network, node);
  if (isMissingNumber(value)) return "";
  const std::optional<double> number = range ? toNumber(value) : std::nullopt;
  return "<br/><font point-size=\"9\">" + labelText(number ? rounded(*number) : value) + "</font>";
}

std::string DataStyle::nodeAttributes(const Network& network, int node) const {
  return onNodes ? ", fillcolor=\"" + colourOf(valueOf(network, node), true) + "\"" : "";
}

std::string DataStyle::edgeAttributes(const Network& network, int edge) const {
  std::string attributes;
  std::vector<std::string_view> keys{Attribute::label, Attribute::weight}, shown;
  if (!options.edgeLabel.empty()) keys = {options.edgeLabel};
  if (!onNodes && !edgeValues.empty()) {
    attributes += ", color=\"" + colourOf(network.edgeAttribute(edge, options.colourBy), false) + "\"";
    keys.emplace_back(options.colourBy);
  }
  for (const std::string_view key : keys)
    if (const std::string_view value = network.edgeAttribute(edge, key);
        !value.empty() && std::count(shown.begin(), shown.end(), value) == 0)
      shown.push_back(value);
  if (!shown.empty()) attributes += ", label=<  " + labelText(joined(shown)) + " >";
  // Beside arcs that have a sign, a plain arrowhead would claim an activation.
  if (signs.size() > 1 && network.graph().isDirected() && network.role(edge) == EdgeRole::Plain &&
      signOf(network, edge).empty())
    attributes += ", arrowhead=odiamond";
  return attributes;
}

void DataStyle::explain(DotWriter& dot) const {
  if (signs.count("+") > 0) dot.explain("→", Colour::ink, "activates");
  if (signs.count("-") > 0) dot.explain("⊣", Colour::ink, "inhibits");
  if (signs.count("") > 0 && signs.size() > 1) dot.explain("◇", Colour::ink, "sign unknown");
  std::vector<std::pair<std::string, std::string>> swatches;
  constexpr int steps = 4;
  for (int step = 0; range && step <= (range->first < range->second ? steps : 0); step++) {
    const double number = range->first / steps * (steps - step) + range->second / steps * step;
    swatches.emplace_back(colourOf(number, onNodes), rounded(number));
  }
  for (const auto& [value, place] : categories)
    if (swatches.size() <= otherValues)
      swatches.emplace_back(colourOf(value, onNodes),
                            place < otherValues || categories.size() == place + 1 ? value : "others");
  if (!swatches.empty()) dot.explainColours(options.colourBy, swatches);
}

std::vector<std::string> DataStyle::warnings() const {
  std::vector<std::string> found;
  if (!options.colourBy.empty() && nodeValues.empty() && edgeValues.empty())
    found.push_back("nothing in the picture has the attribute " + inQuotes(options.colourBy));
  if (!options.edgeLabel.empty() && !hasEdgeLabel)
    found.push_back("no edge in the picture has the attribute " + inQuotes(options.edgeLabel));
  return found;
}

}  // namespace Gecode::Graphs::Draw
