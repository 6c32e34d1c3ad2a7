/// \file
/// The words by which programs and databases head and fill the columns of edge tables.

#include "bio/network/text.hh"
#include "bio/read/format/edge-layout.hh"
#include "bio/read/relation.hh"

namespace Gecode::Graphs {

namespace {

using Ends = EdgeLayout::Ends;

struct EndNames {
  std::string_view source, target;
  Ends ends;
};

/// As column keys. Each pair may have one of `endNouns` after it.
constexpr EndNames endNames[] = {{"source", "target", Ends::Ordered},
                                 {"from", "to", Ends::Ordered},
                                 {"src", "dst", Ends::Ordered},
                                 {"src", "dest", Ends::Ordered},
                                 {"src", "tgt", Ends::Ordered},
                                 {"source", "destination", Ends::Ordered},
                                 {"regulator", "target", Ends::Arcs},
                                 {"regulator", "regulated", Ends::Arcs},
                                 {"regulatory", "target", Ends::Arcs},
                                 {"tf", "target", Ends::Arcs},
                                 {"transcriptionfactor", "target", Ends::Arcs},
                                 {"mirna", "target", Ends::Arcs},
                                 {"substrate", "product", Ends::Arcs},
                                 {"kinase", "substrate", Ends::Arcs},
                                 {"enzyme", "substrate", Ends::Arcs},
                                 {"ligand", "receptor", Ends::Arcs},
                                 {"upstream", "downstream", Ends::Arcs},
                                 {"subject", "object", Ends::Ordered},

                                 {"bait", "prey", Ends::Edges},
                                 // BioGRID has several pairs, and people ask by the symbols.
                                 {"officialsymbolinteractora", "officialsymbolinteractorb", Ends::Edges},
                                 {"officialsymbola", "officialsymbolb", Ends::Edges},
                                 {"interactora", "interactorb", Ends::Unordered},
                                 {"interactor1", "interactor2", Ends::Unordered},
                                 {"participanta", "participantb", Ends::Ordered},
                                 {"entitya", "entityb", Ends::Ordered},
                                 {"itemida", "itemidb", Ends::Unordered},
                                 {"preferrednamea", "preferrednameb", Ends::Edges}};
constexpr std::string_view endNouns[] = {"",     "node",   "id",         "nodeid",   "gene",    "genes",
                                         "name", "symbol", "genesymbol", "genename", "protein", "s"};
/// Nodes may have these names too.
constexpr EndNames doubtfulEndNames[] = {{"tf", "gene", Ends::Arcs},
                                         {"regulator", "gene", Ends::Arcs},
                                         {"parent", "child", Ends::Arcs},
                                         {"cause", "effect", Ends::Arcs}};

/// With a space before and after each.
constexpr std::string_view headingWords =
    " accession bait child compound destination drug end ensembl entity entrez enzyme first from gene hit id "
    "identifier "
    "interactor item left ligand locus metabolite name neighbor neighbour node object official orf origin parent "
    "participant partner prey product protein query reaction receptor regulator right second sink source species start "
    "subject substrate symbol target tf to uniprot var vertex ";

/// The key without the 1, 2, a or b that tells the two ends apart, if it is otherwise made of heading words.
std::optional<std::string_view> stemOfHeading(std::string_view key, std::string_view marks) {
  if (key.size() < 2 || !contains(marks, key.back()) || !isUsualHeading(key.substr(0, key.size() - 1)))
    return std::nullopt;
  return key.substr(0, key.size() - 1);
}

}  // namespace

bool isUsualHeading(std::string_view name) {
  constexpr std::size_t longest = 40;
  const std::string key = columnKey(name);
  if (key.empty() || key.size() > longest) return false;
  std::vector<bool> wordEndsAt(key.size() + 1);
  wordEndsAt[0] = true;
  for (std::size_t start = 0; start < key.size(); start++)
    for (std::size_t end = start + 2; wordEndsAt[start] && end <= key.size(); end++)
      if (contains(headingWords, " " + key.substr(start, end - start) + " ")) wordEndsAt[end] = true;
  return wordEndsAt.back();
}

std::optional<NamedEnds> namedEnds(const std::vector<std::string>& header) {
  std::vector<std::string> keys;
  for (std::size_t column = 0; column < std::min<std::size_t>(header.size(), sampledRows); column++)
    keys.push_back(columnKey(header[column]));
  const auto columnOf = [&](std::string_view start, bool withNoun) {
    int found = -1;
    for (std::size_t column = keys.size(); column-- > 0;) {
      if (!startsWith(keys[column], start)) continue;
      const std::string_view noun = std::string_view(keys[column]).substr(start.size());
      if (noun.empty() || (withNoun && std::count(std::begin(endNouns), std::end(endNouns), noun) > 0))
        found = static_cast<int>(column);
    }
    return found;
  };
  for (const bool withNoun : {false, true})
    for (const auto& [source, target, ends] : endNames)
      if (const NamedEnds found{columnOf(source, withNoun), columnOf(target, withNoun), ends, false};
          found.source >= 0 && found.target >= 0)
        return found;
  // Graph theory's arcs leave their tail, and those of knowledge graphs their head. Both write first where they leave.
  if (const int head = columnOf("head", true), tail = columnOf("tail", true); head >= 0 && tail >= 0)
    return NamedEnds{std::min(head, tail), std::max(head, tail), Ends::Arcs, false};
  for (std::size_t column = 0; column < keys.size(); column++)
    if (const std::optional<std::string_view> stem = stemOfHeading(keys[column], "1a"))
      if (const int other = columnOf(std::string(*stem) + (keys[column].back() == '1' ? '2' : 'b'), false); other >= 0)
        return NamedEnds{static_cast<int>(column), other, Ends::Unordered, true};
  for (const auto& [source, target, ends] : doubtfulEndNames)
    if (const NamedEnds found{columnOf(source, true), columnOf(target, true), ends, true};
        found.source >= 0 && found.target >= 0)
      return found;
  return std::nullopt;
}

RowDirection directionIn(std::string_view cell) {
  const std::string word = lowered(cell);
  if (const std::optional<bool> isArc = truthIn(word)) return *isArc ? RowDirection::Forward : RowDirection::Both;
  if (isAmong(word, {"d", "directed", "arc", "forward", "unidirectional", "->", "-->", "=>", ">", "\u2192"}))
    return RowDirection::Forward;
  if (isAmong(word, {"backward", "back", "reverse", "reversed", "<-", "<--", "<=", "<", "\u2190"}))
    return RowDirection::Backward;
  const bool both = isAmong(word, {"u", "undirected", "edge", "both", "mutual", "bidirectional", "bidirected",
                                   "symmetric", "none", "-", "--", "<->", "<-->", "<=>", "\u2194"});
  return both ? RowDirection::Both : RowDirection::Unknown;
}

}  // namespace Gecode::Graphs
