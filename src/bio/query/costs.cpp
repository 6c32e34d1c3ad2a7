#include "bio/query/costs.hh"

#include <cmath>
#include <gecode/graph/bio/select.hh>
#include <limits>
#include <set>

#include "bio/network/text.hh"

namespace Gecode::Graphs {

namespace {

[[noreturn]] void refuse(const Network& network, const std::string& name) {
  std::set<std::string> keys;
  for (const std::string& key : network.nodeAttributeKeys()) keys.insert(key);
  for (const std::string& key : network.edgeAttributeKeys()) keys.insert(key);

  throw InputError("unknown cost \"" + name +
                   "\": it is not degree, unit or chemical, and no node or edge has such an attribute" +
                   (keys.empty() ? "" : " (there are: " + joined(keys) + ")"));
}

/// Puts `value` where a number is absent, and warns of it.
void fillGaps(std::vector<double>& numbers, int value, const std::string& what, CostNumbers& costs) {
  std::size_t gaps = 0;
  for (double& number : numbers)
    if (std::isnan(number)) {
      number = value;
      gaps++;
    }
  if (gaps > 0)
    costs.warnings.push_back(std::to_string(gaps) + " of " + std::to_string(numbers.size()) + " " + what +
                             " have no \"" + costs.name + "\" and cost " + std::to_string(value));
}

/// The error of reading a decimal number and multiplying it by a power of ten, relative to the result.
constexpr double floatError = 4 * std::numeric_limits<double>::epsilon();
/// The first search leaves room for an answer of this many median costs. Few answers have more, and a larger number
/// would round costs that could have been exact.
constexpr double typicalAnswerSize = 2000;
/// A doubt below this share of the cost is not worth another search, unless that would be exact.
constexpr double negligibleDoubt = 1e-5;
constexpr long double nothingImpossible = -std::numeric_limits<long double>::infinity();

/// Multiplies by a power of ten. Only positive powers are exact, so it divides in place of a negative one.
class Shift {
 public:
  explicit Shift(int digits) : power(std::pow(10.0L, std::abs(digits))), up(digits >= 0) {}
  long double operator()(long double number) const { return up ? number * power : number / power; }

 private:
  long double power;
  bool up;
};

bool isNearlyWhole(long double number) { return std::abs(number - std::rint(number)) <= floatError * std::abs(number); }
long double roundedDown(long double number) { return isNearlyWhole(number) ? std::rint(number) : std::floor(number); }

double medianMagnitude(const std::vector<double>& nodes, const std::vector<double>& edges) {
  std::vector<double> sizes;
  for (const std::vector<double>* costs : {&nodes, &edges})
    for (const double cost : *costs)
      if (cost != 0) sizes.push_back(std::abs(cost));
  const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>((sizes.size() - 1) / 2);
  std::nth_element(sizes.begin(), middle, sizes.end());
  return *middle;
}

/// For the cheapest answer, the second cheapest and so on: what it costs at least, and the cost of one that is known.
class RankBounds {
 public:
  void add(const ScaledCosts& scaled, const ScaledSearch& search) {
    std::vector<double> costs, floors;
    for (const auto [weight, cost] : search.lightest) {
      costs.push_back(cost);
      if (search.settled) floors.push_back(scaled.costOf(weight));
    }
    tighten(upper, std::move(costs), std::less<>());
    tighten(lower, std::move(floors), std::greater<>());
  }

  CostProof proof(bool settled) const {
    CostProof result{settled, {}, {}};
    if (!lower.empty()) result.bound = std::min(lower.front(), upper.front());
    for (std::size_t rank = 0; settled && rank < lower.size(); rank++)
      if (const double doubt = upper[rank] - lower[rank]; doubt > floatError * std::abs(upper[rank]))
        result.tolerance = std::max(result.tolerance.value_or(0), doubt);
    return result;
  }

  std::vector<double> lower, upper;

 private:
  template <class Tighter>
  static void tighten(std::vector<double>& known, std::vector<double> offered, Tighter tighter) {
    std::sort(offered.begin(), offered.end());
    for (std::size_t rank = 0; rank < offered.size(); rank++)
      if (rank == known.size())
        known.push_back(offered[rank]);
      else if (tighter(offered[rank], known[rank]))
        known[rank] = offered[rank];
  }
};

}  // namespace

CostNumbers costNumbers(const Network& network, const std::string& name) {
  CostNumbers costs;
  costs.name = name;
  if (name.empty()) {
    if (!network.isReactionNetwork()) costs.edges = network.edgeNumbers(Attribute::weight);
    costs.name = network.isReactionNetwork() ? "degree" : costs.edges.empty() ? "unit" : Attribute::weight;
  }
  if (costs.name == "degree") {
    const std::vector<int> degrees = degreeCosts(network);
    costs.nodes.assign(degrees.begin(), degrees.end());
  } else if (costs.name == "unit") {
    costs.edges.assign(network.edgeCount(), 1);
  } else {
    if (!name.empty()) {
      costs.nodes = network.nodeNumbers(name);
      costs.edges = network.edgeNumbers(name);
      if (costs.nodes.empty() && costs.edges.empty()) refuse(network, name);
    }
    fillGaps(costs.nodes, 0, "nodes", costs);
    fillGaps(costs.edges, 1, "edges", costs);
  }
  return costs;
}

double ScaledCosts::scale() const { return static_cast<double>(Shift(digits)(1)); }

double ScaledCosts::costOf(long long weight) const {
  return static_cast<double>(digits == 0 ? weight : Shift(-digits)(weight));
}

int ScaledCosts::weightOf(double cost) const {
  return static_cast<int>(
      std::clamp<long double>(roundedDown(Shift(digits)(cost)), Int::Limits::min, Int::Limits::max));
}

Costs::Costs(std::vector<double> nodeCosts, std::vector<double> edgeCosts)
    : nodes(std::move(nodeCosts)), edges(std::move(edgeCosts)) {
  Shift toWhole(0);
  for (const std::vector<double>* costs : {&nodes, &edges})
    for (const double cost : *costs) {
      (cost < 0 ? losses : gains) += std::abs(cost);
      if (!std::isfinite(static_cast<double>(gains + losses)))
        throw InputError("a weight, or the sum of the weights, is not a finite number");
      negatives += cost < 0 ? 1 : 0;
      while (!isNearlyWhole(toWhole(cost))) toWhole = Shift(++exactDigits);
    }
  all = scaled(digitsFor(gains + losses), nothingImpossible);
  if (areWholeWith(all.digits)) return;
  const int digits = digitsFor(typicalAnswerSize * static_cast<long double>(medianMagnitude(nodes, edges)) + losses);
  if (digits > all.digits) typical = scaled(digits, nothingImpossible);
}

template <class Nodes, class Edges>
double Costs::sum(const Nodes& someNodes, const Edges& someEdges) const {
  long double total = 0;
  if (!nodes.empty())
    for (const int node : someNodes) total += nodes[node];
  if (!edges.empty())
    for (const int edge : someEdges) total += edges[edge];
  // 0.1 + 0.2 is 0.3.
  return static_cast<double>(exactDigits == 0 ? total : Shift(-exactDigits)(std::rint(Shift(exactDigits)(total))));
}

double Costs::of(const std::vector<int>& someNodes, const std::vector<int>& someEdges) const {
  return sum(someNodes, someEdges);
}
double Costs::of(const Subgraph& subgraph) const { return sum(subgraph.nodes(), subgraph.edges()); }

int Costs::digitsFor(long double span) const {
  // Rounding down makes each negative weight up to 1 larger.
  const auto fits = [&](int digits) {
    return std::rint(Shift(digits)(span)) + (areWholeWith(digits) ? 0 : negatives) <= Int::Limits::max;
  };
  int digits = exactDigits;
  while (!fits(digits)) digits--;
  return digits;
}

ScaledCosts Costs::scaled(int digits, long double impossible) const {
  ScaledCosts result;
  result.digits = digits;
  const Shift shift(digits);
  long long positive = 0, negative = 0;
  const auto weightsOf = [&](const std::vector<double>& costs) {
    std::vector<int> weights;
    weights.reserve(costs.size());
    for (const double cost : costs) {
      const long double wanted = cost < impossible ? 0 : shift(cost);
      result.exact = result.exact && isNearlyWhole(wanted) && std::rint(wanted) <= Int::Limits::max;
      weights.push_back(static_cast<int>(std::min<long double>(roundedDown(wanted), Int::Limits::max)));
      (cost < 0 ? negative : positive) += std::abs(weights.back());
    }
    return weights;
  };
  result.weights = GraphWeights(weightsOf(nodes), weightsOf(edges));
  result.most = static_cast<int>(Int::Limits::max - (negative <= Int::Limits::max ? negative : 0));
  result.holdsAll = positive + negative <= Int::Limits::max;
  return result;
}

ScaledCosts Costs::upTo(double cost) const {
  const int digits = digitsFor(std::max(cost, 0.0) + losses);
  return digits <= all.digits ? all : scaled(digits, nothingImpossible);
}

ScaledCosts Costs::between(double least, double most) const {
  // With such a cost, an answer would be cheaper than the cheapest.
  const long double impossible = least - gains - floatError * (std::abs(least) + gains);
  long double possibleLosses = 0, largest = 0;
  for (const std::vector<double>* costs : {&nodes, &edges})
    for (const double cost : *costs)
      if (cost >= impossible) {
        possibleLosses -= std::min(cost, 0.0);
        largest = std::max<long double>(largest, std::abs(cost));
      }
  const int digits = digitsFor(std::max(most, 0.0) + possibleLosses);
  // The optimum may still fit without rounding: if it is near the lower end, or if the negative costs do not add up.
  const bool nearlyFits = digits + 1 == exactDigits && areWholeWith(digitsFor(std::max(least, 0.0) + possibleLosses));
  if (areWholeWith(digits) || !(nearlyFits || areWholeWith(digitsFor(std::max<long double>(largest, std::abs(least))))))
    return scaled(digits, impossible);
  ScaledCosts whole = scaled(exactDigits, impossible);
  whole.most = std::max(whole.most, whole.weightOf(most));
  return whole;
}

void CostProof::addTo(SearchOutcome& outcome) const {
  if (settled)
    outcome.tolerance = tolerance;
  else if (bound)
    outcome.bound = std::max(*bound, outcome.bound.value_or(*bound));
}

CostProof proofOf(const ScaledCosts& scaled, const ScaledSearch& search) {
  RankBounds bounds;
  bounds.add(scaled, search);
  return bounds.proof(search.settled);
}

CostProof minimiseCost(const Costs& costs, std::size_t wanted,
                       const std::function<ScaledSearch(const ScaledCosts&)>& search) {
  RankBounds bounds;
  std::set<int> tried;
  bool foundAll = false;
  for (ScaledCosts scaled = costs.forTypical();;) {
    tried.insert(scaled.digits);
    const ScaledSearch result = search(scaled);
    bounds.add(scaled, result);
    if (!result.settled) return bounds.proof(false);
    foundAll = foundAll || scaled.holdsAll || result.lightest.size() == wanted;
    if (!foundAll) {
      scaled = costs.forAll();
      continue;
    }
    const CostProof proof = bounds.proof(true);
    if (!proof.tolerance) return proof;
    scaled = costs.between(bounds.lower.front(), bounds.upper.back());
    const bool matters = *proof.tolerance > negligibleDoubt * std::abs(bounds.upper.front());
    if (tried.count(scaled.digits) > 0 || !(matters || costs.areWholeWith(scaled.digits))) return proof;
  }
}

}  // namespace Gecode::Graphs
