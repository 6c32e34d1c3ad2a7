#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/select.hh>
#include <set>
#include <unordered_map>

#include "bio/network/chemistry.hh"
#include "bio/network/spelling.hh"

namespace Gecode {

namespace {

using Graphs::Formula;
using Graphs::Neighbour;

/// A compound that biochemists count as currency whatever its degree.
struct Currency {
  const char* kegg;
  /// Empty where it would not tell the compound from others.
  const char* formula;
  /// BiGG's id, common names, and the ids of ModelSEED and ChEBI, in lower case, separated by `|`.
  std::string_view names;
};

constexpr Currency currencies[] = {
    {"C00001", "H2O", "h2o|water|cpd00001|chebi:15377"},
    {"C00080", "H", "h+|proton|h(+)|hydron|hydrogen ion|cpd00067|chebi:15378|chebi:24636"},
    {"C00007", "O2", "o2|oxygen|dioxygen|molecular oxygen|oxygen-molecule|cpd00007|chebi:15379"},
    {"C00027", "", "h2o2|hydrogen peroxide|cpd00025|chebi:16240"},
    {"C00011", "CO2", "co2|carbon dioxide|cpd00011|chebi:16526"},
    {"C00288", "CHO3", "hco3|hco3-|bicarbonate|hydrogencarbonate|cpd00242|chebi:17544"},
    {"C00014", "NH3", "nh3|ammonia|chebi:16134"},
    {"C01342", "", "nh4|nh4+|ammonium|cpd00013|chebi:28938"},
    {"C00009", "H3PO4",
     "pi|phosphate|orthophosphate|inorganic "
     "phosphate|hydrogenphosphate|cpd00009|chebi:43474|chebi:18367|chebi:26078|chebi:35780"},
    {"C00013", "H4P2O7",
     "ppi|diphosphate|pyrophosphate|inorganic diphosphate|inorganic "
     "pyrophosphate|cpd00012|chebi:33019|chebi:18361|chebi:29888"},
    {"C00002", "C10H16N5O13P3", "atp|adenosine triphosphate|cpd00002|chebi:30616|chebi:15422|chebi:57299"},
    {"C00008", "C10H15N5O10P2", "adp|adenosine diphosphate|cpd00008|chebi:456216|chebi:16761"},
    {"C00020", "C10H14N5O7P", "amp|adenosine monophosphate|cpd00018|chebi:456215|chebi:16027"},
    {"C00044", "C10H16N5O14P3", "gtp|guanosine triphosphate|cpd00038|chebi:37565|chebi:15996"},
    {"C00035", "C10H15N5O11P2", "gdp|guanosine diphosphate|cpd00031|chebi:58189|chebi:17552"},
    {"C00075", "C9H15N2O15P3", "utp|uridine triphosphate|cpd00062|chebi:46398|chebi:15713"},
    {"C00015", "C9H14N2O12P2", "udp|uridine diphosphate|cpd00014|chebi:58223|chebi:17659"},
    {"C00063", "C9H16N3O14P3", "ctp|cytidine triphosphate|cpd00052|chebi:37563|chebi:17677"},
    {"C00112", "C9H15N3O11P2", "cdp|cytidine diphosphate|cpd00096|chebi:58069|chebi:17239"},
    {"C00055", "C9H14N3O8P", "cmp|cytidine monophosphate|cpd00046|chebi:60377|chebi:17361"},
    {"C00003", "C21H28N7O14P2",
     "nad|nad+|nad(+)|nicotinamide adenine dinucleotide|cpd00003|chebi:57540|chebi:15846|chebi:13389"},
    {"C00004", "C21H29N7O14P2",
     "nadh|nicotinamide adenine dinucleotide reduced|reduced nicotinamide adenine "
     "dinucleotide|cpd00004|chebi:57945|chebi:16908"},
    {"C00006", "C21H29N7O17P3",
     "nadp|nadp+|nadp(+)|nicotinamide adenine dinucleotide phosphate|cpd00006|chebi:58349|chebi:18009"},
    {"C00005", "C21H30N7O17P3",
     "nadph|nicotinamide adenine dinucleotide phosphate reduced|reduced nicotinamide adenine dinucleotide "
     "phosphate|cpd00005|chebi:57783|chebi:16474"},
    {"C00016", "C27H33N9O15P2",
     "fad|flavin adenine dinucleotide|flavin adenine dinucleotide oxidized|cpd00015|chebi:57692|chebi:16238"},
    {"C01352", "C27H35N9O15P2", "fadh2|flavin adenine dinucleotide reduced|cpd00982|chebi:58307|chebi:17877"},
    {"C00010", "C21H36N7O16P3S", "coa|coenzyme a|co-a|coash|cpd00010|chebi:57287|chebi:15346"},
    {"C00229", "", "acp|acyl carrier protein|cpd11493|chebi:18359"},
    {"C00019", "C15H22N6O5S", "amet|s-adenosyl-l-methionine|s-adenosylmethionine|cpd00017|chebi:59789|chebi:15414"},
    {"C00021", "C14H20N6O5S",
     "ahcys|s-adenosyl-l-homocysteine|s-adenosylhomocysteine|cpd00019|chebi:57856|chebi:16680"},
    {"C00399", "", "q6|q8|q10|ubiquinone|ubiquinone-8|cpd15560|chebi:16389|chebi:61683"},
    {"C00390", "", "q6h2|q8h2|q10h2|ubiquinol|ubiquinol-8|cpd15561|chebi:17976|chebi:61682"},
    {"C00828", "", "mqn8|menaquinone|cpd15500|chebi:16374|chebi:44027"},
    {"C05819", "", "mql8|menaquinol|cpd15499|chebi:18151|chebi:61684"},
    {"C00343", "", "trdox|oxidized thioredoxin|cpd11420|chebi:18191"},
    {"C00342", "", "trdrd|reduced thioredoxin|cpd11421|chebi:15967"},
    {"C00139", "", "fdxox|oxidized ferredoxin"},
    {"C00138", "", "fdxrd|reduced ferredoxin"},
};

/// The word without the punctuation that models disagree on, and without the 5' of a nucleotide.
std::string currencyKey(std::string_view word) {
  std::string key;
  for (std::size_t at = 0; at < word.size(); at++) {
    if (Graphs::startsWith(word.substr(at), "5'"))
      at++;
    else if (!Graphs::contains(" _-,()", word[at]))
      key += Graphs::lowered(word[at]);
  }
  return key;
}

/// The table's row for each name and KEGG id.
std::unordered_map<std::string, int> currencyRows() {
  std::unordered_map<std::string, int> rows;
  for (int row = 0; row < static_cast<int>(std::size(currencies)); row++) {
    rows[Graphs::lowered(currencies[row].kegg)] = row;
    for (std::string_view names = currencies[row].names; !names.empty();)
      rows[currencyKey(Graphs::takeUntil(names, '|'))] = row;
  }
  return rows;
}

/// The id without what looks like its compartment.
std::string idStem(const Network& network, int node) {
  const std::string id = Graphs::plainId(network.id(node)),
                    place = Graphs::plainId(network.attribute(node, Attribute::compartment));
  if (!place.empty() && Graphs::endsWith(id, "_" + place)) return id.substr(0, id.size() - place.size() - 1);
  const std::string_view last = Graphs::afterLast(id, '_');
  const bool isPlace =
      last.size() < id.size() && Graphs::isLetter(last[0]) &&
      (last.size() == 1 || (last.size() == 2 && Graphs::isDigit(last[1])) || Graphs::startsWith(place, last) ||
       Graphs::isAmong(last, {"cy", "cyt", "mt", "mit", "ex", "ext", "in", "out"}));
  return isPlace ? id.substr(0, id.size() - last.size() - 1) : id;
}

/// The keys by which the table may know the node.
std::vector<std::string> knownAs(const Network& network, int node) {
  std::vector<std::string> words{idStem(network, node), Graphs::plainName(network, node)};
  // A bare "h" is a proton only in BiGG's style; elsewhere it may be any letter of a toy network.
  if (words.front() == "h" && network.id(node).size() > 1) words.emplace_back("h+");
  // The letters of pi and ppi, with a mark between them, are other things.
  if (Graphs::contains(words.front(), '_') && words.front().size() < 7) words.front().clear();
  for (const std::string_view xref : network.attributes(node, Attribute::xref)) {
    const std::string database = Graphs::lowered(xref.substr(0, xref.find(':'))), id(Graphs::afterLast(xref, ':'));
    if (Graphs::contains(database, "chebi"))
      words.push_back("chebi:" + id);
    else if (Graphs::startsWith(database, "kegg") || Graphs::startsWith(database, "bigg") ||
             Graphs::contains(database, "seed"))
      words.push_back(id);
  }
  for (std::string& word : words) word = currencyKey(word);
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

std::string currencyDoubt(const Network& network) {
  // A smaller model may well do without them.
  constexpr int leastReactions = 20;
  if (network.reactionCount() < leastReactions) return "";
  for (const char* usual : {"M_atp_c", "atp_c", "C00002"})
    if (network.nodeWithId(usual) >= 0) return "";
  // KEGG's maps leave them out, and their ids leave no doubt.
  if (network.id(0).size() == 6 && Graphs::startsWith(network.attribute(0, Attribute::xref), "kegg.")) return "";
  const std::unordered_map<std::string, int> rows = currencyRows();
  for (const int node : currencyMetabolites(network)) {
    const std::optional<Formula> formula = Graphs::parseFormula(network.attribute(node, Attribute::formula));
    if (formula && formula->isOrganic() && !(formula == Graphs::parseFormula("CO2"))) return "";
    for (const std::string& word : knownAs(network, node))
      if (const auto row = rows.find(word);
          row != rows.end() && Graphs::isAmong(currencies[row->second].kegg, {"C00001", "C00002", "C00003"}))
        return "";
  }
  return "class:currency finds no ATP, NAD or water in " + network.title() +
         "; if it has them, name them with --node-table, or avoid them by id";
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
