#include <gecode/graph/bio/running.hh>
#include <gecode/graph/bio/select.hh>
#include <unordered_map>

#include "bio/network/text.hh"

namespace Gecode {

namespace {

/// A network's genes by the words that name them, from the strictest reading to the loosest.
class GeneIndex {
 public:
  explicit GeneIndex(const Network& network) : network(network) {
    for (const int gene : nodesOfType(network, NodeType::Gene)) {
      const std::string_view id = network.id(gene);
      add(Graphs::startsWith(id, "G_") ? id.substr(2) : id, gene);
      add(network.name(gene), gene);
      for (const std::string_view reference : network.attributes(gene, Attribute::xref))
        add(Graphs::afterLast(reference, ':'), gene);
    }
  }

  std::vector<int> find(std::string_view text) const {
    for (const std::string& id : {std::string(text), "G_" + std::string(text)})
      if (const int node = network.nodeWithId(id); node >= 0 && network.isA(node, NodeType::Gene)) return {node};
    const auto found = byWord.find(Graphs::lowered(text));
    return found == byWord.end() ? std::vector<int>() : found->second;
  }

 private:
  void add(std::string_view word, int gene) {
    std::vector<int>& genes = byWord[Graphs::lowered(word)];
    if (genes.empty() || genes.back() != gene) genes.push_back(gene);
  }

  const Network& network;
  std::unordered_map<std::string, std::vector<int>> byWord;
};

}  // namespace

std::vector<int> selectGenes(const Network& network, std::string_view text) {
  if (network.nodeWithId(text) < 0)
    if (std::vector<int> genes = GeneIndex(network).find(text); genes.size() == 1) return genes;
  return selectNodes(network, text);
}

UnlistedGenes readUnlistedGenes(const Network& network, const std::string& file, const ReadOptions& options) {
  ReadOptions reading;
  reading.encoding = options.encoding;
  const Table table = readTable(file, {}, reading);
  const GeneIndex index(network);
  std::vector<bool> listed(network.nodeCount());
  std::size_t entries = 0, unknown = 0;
  std::string firstUnknown;
  const auto take = [&](std::string_view word) {
    const std::vector<int> genes = index.find(word);
    for (const int gene : genes) listed[gene] = true;
    entries++;
    if (genes.empty() && unknown++ == 0) firstUnknown = word;
  };
  for (const Table::Row& row : table.rows) {
    if (Graphs::startsWith(row.cell(0), "#")) continue;
    for (std::size_t column = 0; column < (table.rows.size() == 1 ? row.cells.size() : 1); column++) {
      std::string_view cell = row.cell(static_cast<int>(column));
      if (!index.find(cell).empty())
        take(cell);
      else
        for (std::string_view word; !(word = Graphs::takeWord(cell)).empty();) take(word);
    }
  }
  if (entries == 0) throw InputError(table.file, 0, "the list has no genes");
  if (unknown == entries)
    throw InputError(table.file, 0, "the network has none of these genes, such as " + Graphs::inQuotes(firstUnknown));

  UnlistedGenes unlisted;
  for (const int gene : nodesOfType(network, NodeType::Gene))
    if (!listed[gene]) unlisted.genes.push_back(gene);
  if (unknown > 0)
    unlisted.warnings.push_back(table.file + ": the network lacks " + std::to_string(unknown) + " of the " +
                                std::to_string(entries) + " genes, such as " + Graphs::inQuotes(firstUnknown));
  return unlisted;
}

}  // namespace Gecode
