#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/select.hh>
#include <set>
#include <unordered_map>

#include "bio/network/chemistry.hh"
#include "bio/network/text.hh"

namespace Gecode {

namespace {

using Graphs::Formula;
using Graphs::Neighbour;

/// A compound that biochemists count as currency whatever its degree.
struct Currency {
  const char* kegg;
  /// Empty where it would not tell the compound from others.
  const char* formula;
  /// BiGG's id and common names, in lower case, separated by `|`.
  std::string_view names;
};

constexpr Currency currencies[] = {
    {"C00001", "H2O", "h2o|water"},
    {"C00080", "H", "h+|proton"},
    {"C00007", "O2", "o2|oxygen"},
    {"C00027", "", "h2o2|hydrogen peroxide"},
    {"C00011", "CO2", "co2|carbon dioxide"},
    {"C00288", "CHO3", "hco3|hco3-|bicarbonate"},
    {"C00014", "NH3", "nh3|ammonia"},
    {"C01342", "", "nh4|nh4+|ammonium"},
    {"C00009", "H3PO4", "pi|phosphate|orthophosphate"},
    {"C00013", "H4P2O7", "ppi|diphosphate|pyrophosphate"},
    {"C00002", "C10H16N5O13P3", "atp"},
    {"C00008", "C10H15N5O10P2", "adp"},
    {"C00020", "C10H14N5O7P", "amp"},
    {"C00044", "C10H16N5O14P3", "gtp"},
    {"C00035", "C10H15N5O11P2", "gdp"},
    {"C00075", "C9H15N2O15P3", "utp"},
    {"C00015", "C9H14N2O12P2", "udp"},
    {"C00063", "C9H16N3O14P3", "ctp"},
    {"C00112", "C9H15N3O11P2", "cdp"},
    {"C00055", "C9H14N3O8P", "cmp"},
    {"C00003", "C21H28N7O14P2", "nad|nad+|nad(+)"},
    {"C00004", "C21H29N7O14P2", "nadh"},
    {"C00006", "C21H29N7O17P3", "nadp|nadp+|nadp(+)"},
    {"C00005", "C21H30N7O17P3", "nadph"},
    {"C00016", "C27H33N9O15P2", "fad"},
    {"C01352", "C27H35N9O15P2", "fadh2"},
    {"C00010", "C21H36N7O16P3S", "coa|coenzyme a"},
    {"C00229", "", "acp|acyl carrier protein"},
    {"C00019", "C15H22N6O5S", "amet|s-adenosyl-l-methionine"},
    {"C00021", "C14H20N6O5S", "ahcys|s-adenosyl-l-homocysteine"},
    {"C00399", "", "q6|q8|q10|ubiquinone"},
    {"C00390", "", "q6h2|q8h2|q10h2|ubiquinol"},
    {"C00828", "", "mqn8|menaquinone"},
    {"C05819", "", "mql8|menaquinol"},
    {"C00343", "", "trdox|oxidized thioredoxin"},
    {"C00342", "", "trdrd|reduced thioredoxin"},
    {"C00139", "", "fdxox|oxidized ferredoxin"},
    {"C00138", "", "fdxrd|reduced ferredoxin"},
};

/// The table's row for each name and KEGG id.
std::unordered_map<std::string, int> currencyRows() {
  std::unordered_map<std::string, int> rows;
  for (int row = 0; row < static_cast<int>(std::size(currencies)); row++) {
    rows[Graphs::lowered(currencies[row].kegg)] = row;
    for (std::string_view names = currencies[row].names; !names.empty();)
      rows[std::string(Graphs::takeUntil(names, '|'))] = row;
  }
  return rows;
}

/// The words by which the table may know the node.
std::vector<std::string> knownAs(const Network& network, int node) {
  std::vector<std::string> words{Graphs::bareId(network, node), Graphs::bareName(network, node)};
  // A bare "h" is a proton only in BiGG's style; elsewhere it may be any letter of a toy network.
  if (words.front() == "h" && network.id(node).size() > 1) words.emplace_back("h+");
  for (const std::string_view xref : network.attributes(node, Attribute::xref))
    if (Graphs::startsWith(xref, "kegg.compound:") || Graphs::startsWith(xref, "bigg.metabolite:"))
      words.push_back(Graphs::lowered(Graphs::afterLast(xref, ':')));
  return words;
}

template <class Test>
std::vector<int> transformsWhere(const Network& network, Test test) {
  std::vector<int> found;
  Graphs::Sides sides;
  for (int node = 0; node < network.nodeCount(); node++) {
    if (!network.isA(node, NodeType::Transform)) continue;
    Graphs::findSides(network, node, sides);
    if (test(node, sides)) found.push_back(node);
  }
  return found;
}

/// Growth draws on many precursors, in measured rather than whole amounts.
bool drawsOnManyPrecursors(const Network& network, const std::vector<Neighbour>& side) {
  constexpr int many = 12;
  return side.size() >= many && std::count_if(side.begin(), side.end(), [&](Neighbour participant) {
                                  const double amount = Graphs::stoichiometry(network, participant.edge);
                                  return amount != std::round(amount);
                                }) >= many;
}

bool isBiomass(const Network& network, int node, const Graphs::Sides& sides) {
  if (network.attribute(node, "sbo") == "SBO:0000629") return true;
  for (const std::string& word : {Graphs::lowered(network.id(node)), Graphs::lowered(network.name(node))})
    if (Graphs::contains(word, "biomass") || word == "growth" || word == "r_growth") return true;
  return drawsOnManyPrecursors(network, sides.substrates) ||
         (network.twin(node) >= 0 && drawsOnManyPrecursors(network, sides.products));
}

}  // namespace

std::vector<int> currencyMetabolites(const Network& network) {
  // A formula speaks only for a compound with this many reactions: dGDP has the formula of ADP.
  constexpr int leastDegree = 3, inorganicHubDegree = 20;
  const std::vector<int> compound = Graphs::sameCompounds(network), costs = degreeCosts(network);
  const std::vector<int> compounds = nodesOfType(network, NodeType::Compound);
  const std::unordered_map<std::string, int> rows = currencyRows();

  std::vector<bool> isCurrency(network.nodeCount()), rowFound(std::size(currencies));
  std::vector<int> degree(network.nodeCount());
  std::vector<std::optional<Formula>> formula(network.nodeCount());
  for (const int node : compounds) {
    degree[compound[node]] += costs[node];
    if (!formula[compound[node]])
      formula[compound[node]] = Graphs::parseFormula(network.attribute(node, Attribute::formula));
    for (const std::string& word : knownAs(network, node))
      if (const auto row = rows.find(word); row != rows.end())
        isCurrency[compound[node]] = rowFound[row->second] = true;
  }

  for (size_t row = 0; row < std::size(currencies); row++) {
    const std::optional<Formula> wanted = Graphs::parseFormula(currencies[row].formula);
    if (rowFound[row] || !wanted) continue;
    int best = -1;
    for (const int node : compounds)
      if (formula[node] == wanted && !isCurrency[node] && degree[node] >= (best < 0 ? leastDegree : degree[best] + 1))
        best = node;
    if (best >= 0) isCurrency[best] = true;
  }
  for (const int node : compounds)
    if (const auto& known = formula[node]; known && !known->isOrganic() && degree[node] >= inorganicHubDegree)
      isCurrency[node] = true;

  std::vector<int> found;
  std::copy_if(compounds.begin(), compounds.end(), std::back_inserter(found),
               [&](int node) { return isCurrency[compound[node]]; });
  return found;
}

std::vector<int> transportReactions(const Network& network) {
  const std::vector<int> compound = Graphs::sameCompounds(network);
  const auto place = [&](Neighbour participant) { return network.attribute(participant.node, Attribute::compartment); };
  const auto placesOf = [&](const std::vector<Neighbour>& side) {
    std::set<std::string_view> places;
    for (const Neighbour participant : side)
      if (!place(participant).empty()) places.insert(place(participant));
    return places;
  };
  return transformsWhere(network, [&](int node, const Graphs::Sides& sides) {
    if (Graphs::isAmong(network.attribute(node, "sbo"), {"SBO:0000185", "SBO:0000654", "SBO:0000655", "SBO:0000657",
                                                         "SBO:0000658", "SBO:0000659", "SBO:0000660"}))
      return true;
    const std::set<std::string_view> from = placesOf(sides.substrates), to = placesOf(sides.products);
    if (from.empty() || to.empty() || (from.size() == 1 && from == to) || isBiomass(network, node, sides)) return false;
    // A compartment that only gives or only takes shows a transport that changes its cargo, as the PTS does.
    if (from != to) return true;
    for (const Neighbour substrate : sides.substrates)
      for (const Neighbour product : sides.products)
        if (compound[substrate.node] == compound[product.node] && place(substrate) != place(product)) return true;
    return false;
  });
}

std::vector<int> biomassReactions(const Network& network) {
  return transformsWhere(network,
                         [&](int node, const Graphs::Sides& sides) { return isBiomass(network, node, sides); });
}

}  // namespace Gecode
