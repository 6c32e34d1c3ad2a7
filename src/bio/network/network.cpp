#include <algorithm>
#include <climits>
#include <limits>

#include "bio/network/data.hh"
#include "bio/network/spelling.hh"

namespace Gecode {

using namespace Graphs;

namespace {

struct TypeEntry {
  const char* name;
  NodeType parent;
};

/// In the order of NodeType.
constexpr TypeEntry types[] = {
    {"node", NodeType::Node},          {"entity", NodeType::Node},          {"compound", NodeType::Entity},
    {"gene", NodeType::Entity},        {"protein", NodeType::Entity},       {"transform", NodeType::Node},
    {"reaction", NodeType::Transform}, {"expression", NodeType::Transform}, {"assembly", NodeType::Transform},
    {"control", NodeType::Node},       {"catalysis", NodeType::Control},    {"inhibition", NodeType::Control},
    {"regulation", NodeType::Control}};

constexpr double absent = std::numeric_limits<double>::quiet_NaN();

/// `describe` names the value's owner, for the message.
template <class Describe>
double numberIn(std::string_view value, std::string_view key, Describe describe) {
  if (value.empty()) return absent;
  if (const std::optional<double> number = toNumber(trimmed(value))) return *number;
  if (isMissingNumber(value)) return absent;
  throw InputError("the attribute " + inQuotes(key) + " of " + describe() + " is " + inQuotes(value) +
                   ", which is not a number");
}

/// Whether the product of a decimal fraction and a power of ten is whole, but for the error of binary arithmetic.
bool isWhole(double value) { return std::abs(value - std::round(value)) <= 1e-14 * std::abs(value); }

}  // namespace

bool isA(NodeType type, NodeType general) {
  return type == general || general == NodeType::Node || types[static_cast<int>(type)].parent == general;
}

const char* typeName(NodeType type) { return types[static_cast<int>(type)].name; }

std::optional<NodeType> typeNamed(std::string_view name) {
  for (std::size_t i = 0; i < std::size(types); i++)
    if (equalsIgnoringCase(name, types[i].name)) return static_cast<NodeType>(i);
  return std::nullopt;
}

Network::Network() {
  static const auto empty = std::make_shared<const Data>(NetworkParts(), ReferenceGraph());
  data = empty;
}

const ReferenceGraph& Network::graph() const { return data->graph; }
const std::string& Network::title() const { return data->title; }
const std::string& Network::interpretation() const { return data->interpretation; }
bool Network::isReactionNetwork() const { return data->isReactionNetwork; }
const std::vector<std::string>& Network::warnings() const { return data->warnings; }

int Network::speciesCount() const {
  return std::count_if(data->nodes.begin(), data->nodes.end(),
                       [](const NodeRecord& node) { return node.type == NodeType::Compound; });
}

int Network::reactionCount() const {
  return std::count_if(data->nodes.begin(), data->nodes.end(), [](const NodeRecord& node) {
    return node.type == NodeType::Reaction && !(node.hasTwin && node.backward);
  });
}

std::string_view Network::id(int node) const { return (*data->ids)[node]; }
int Network::nodeWithId(std::string_view id) const { return data->ids->find(id); }
NodeType Network::type(int node) const { return data->nodes[node].type; }
int Network::twin(int node) const { return data->nodes[node].twinOf(node); }
int Network::forwardTwin(int node) const { return data->nodes[node].ownerOf(node); }
bool Network::isBackward(int node) const { return data->nodes[node].backward; }

std::string_view Network::name(int node) const {
  const std::string_view given = data->names.lastValueOf(forwardTwin(node));
  return given.empty() ? id(node) : given;
}

EdgeRole Network::role(int edge) const {
  const int from = graph().source(edge), to = graph().target(edge);
  if (isA(from, NodeType::Entity) && isA(to, NodeType::Transform)) return EdgeRole::Substrate;
  if (isA(from, NodeType::Transform) && isA(to, NodeType::Entity)) return EdgeRole::Product;
  if (isA(from, NodeType::Entity) && isA(to, NodeType::Control)) return EdgeRole::Controller;
  if (isA(from, NodeType::Control) && (isA(to, NodeType::Transform) || isA(to, NodeType::Control)))
    return EdgeRole::Controlled;
  return EdgeRole::Plain;
}

std::string_view Network::attribute(int node, std::string_view key) const {
  const Column& column = data->nodeAttributes[key];
  const auto [first, last] = column.entriesOf(forwardTwin(node));
  return first < last ? column.value(first) : std::string_view();
}

std::vector<std::string_view> Network::attributes(int node, std::string_view key) const {
  const Column& column = data->nodeAttributes[key];
  const auto [first, last] = column.entriesOf(forwardTwin(node));
  std::vector<std::string_view> values;
  values.reserve(last - first);
  for (int entry = first; entry < last; entry++) values.push_back(column.value(entry));
  return values;
}

std::string_view Network::edgeAttribute(int edge, std::string_view key) const {
  if (data->edgeWeights.empty() || !equalsIgnoringCase(key, Attribute::weight) || std::isnan(data->edgeWeights[edge]))
    return data->edgeAttributes[key].lastValueOf(edge);
  std::call_once(data->weightTextsMade, [&] {
    StringList texts;
    for (const double weight : data->edgeWeights) texts.add(numberText(weight));
    data->weightTexts = std::move(texts);
  });
  return data->weightTexts[edge];
}

std::vector<std::string> Network::nodeAttributeKeys() const { return data->nodeAttributes.keys(); }

std::vector<std::string> Network::edgeAttributeKeys() const {
  std::vector<std::string> keys = data->edgeAttributes.keys();
  if (!data->edgeWeights.empty() && data->edgeAttributes[Attribute::weight].size() == 0)
    keys.emplace(std::lower_bound(keys.begin(), keys.end(), Attribute::weight), Attribute::weight);
  return keys;
}

std::vector<double> Network::nodeNumbers(std::string_view key) const {
  const Column& column = data->nodeAttributes[key];
  std::vector<double> numbers(column.size() > 0 ? nodeCount() : 0, absent);
  for (int entry = 0; entry < column.size(); entry++) {
    const int node = column.owner(entry);
    if (entry > 0 && column.owner(entry - 1) == node) continue;
    numbers[node] = numberIn(column.value(entry), key, [&] { return "node " + inQuotes(id(node)); });
    if (twin(node) >= 0) numbers[twin(node)] = numbers[node];
  }
  return numbers;
}

std::vector<double> Network::edgeNumbers(std::string_view key) const {
  const Column& column = data->edgeAttributes[key];
  std::vector<double> numbers;
  if (equalsIgnoringCase(key, Attribute::weight)) numbers = data->edgeWeights;
  if (column.size() > 0) numbers.resize(edgeCount(), absent);
  for (int entry = column.size(); entry-- > 0;) {
    const int edge = column.owner(entry);
    if (std::isnan(numbers[edge]))
      numbers[edge] = numberIn(column.value(entry), key, [&] { return "edge " + graph().edgeName(edge); });
  }
  return numbers;
}

IntegerWeights toIntegerWeights(const std::vector<double>& weights) {
  constexpr double largest = INT_MAX - 1;  // Int::Limits::max
  constexpr int mostDigits = 300;
  double sum = 0;
  for (const double weight : weights) sum += std::abs(weight);
  if (!std::isfinite(sum)) throw InputError("a weight, or the sum of the weights, is not a finite number");

  const auto fitsWith = [&](int digits) {
    const double scale = std::pow(10.0, digits);
    if (sum * scale > 2 * largest) return false;
    double rounded = 0;
    for (const double weight : weights) rounded += std::abs(std::round(weight * scale));
    return rounded <= largest;
  };
  const auto wholeWith = [&](int digits) {
    const double scale = std::pow(10.0, digits);
    return std::all_of(weights.begin(), weights.end(), [&](double weight) { return isWhole(weight * scale); });
  };
  int digits = 0;
  while (!fitsWith(digits)) digits--;
  while (digits < mostDigits && !wholeWith(digits) && fitsWith(digits + 1)) digits++;

  IntegerWeights result;
  result.scale = std::pow(10.0, digits);
  result.values.reserve(weights.size());
  for (const double weight : weights) result.values.push_back(static_cast<int>(std::round(weight * result.scale)));
  if (!wholeWith(digits))
    result.warning = "the weights were rounded to multiples of " + numberText(std::pow(10.0, -digits)) +
                     ", so that their sum stays within Gecode's integer range";
  return result;
}

}  // namespace Gecode
