/// \file
/// HUPO's PSI-MITAB, versions 2.5 to 2.8. A cell lists items such as `psi-mi:"MI:0915"(physical association)` between
/// bars, and its quotes are not those of other tables.

#include "bio/network/keys.hh"
#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/rows.hh"

namespace Gecode::Graphs {

namespace {

/// From 0. The second interactor's column follows the first one's.
enum MitabColumn {
  Ids = 0,
  OtherIds = 2,
  Aliases = 4,
  Method = 6,
  Publications = 8,
  Taxon = 9,
  Type = 11,
  Confidence = 14,
  Negative = 35,
  CausalStatement = 45
};
constexpr std::size_t leastMitabColumns = 15;

struct MitabItem {
  /// With its database.
  std::string id;
  std::string_view text;
};

std::vector<MitabItem> itemsIn(std::string_view cell) {
  std::vector<MitabItem> items;
  for (std::size_t at = 0; cell != "-" && at < cell.size(); at++) {
    MitabItem& item = items.emplace_back();
    std::size_t textStart = 0;
    for (bool quoted = false; at < cell.size() && (quoted || cell[at] != '|'); at++) {
      quoted ^= cell[at] == '"';
      if (textStart == 0 && !quoted && cell[at] == '(') textStart = at + 1;
      if (textStart == 0 && cell[at] != '"') item.id += cell[at];
    }
    if (textStart > 0 && at > textStart) item.text = cell.substr(textStart, at - 1 - textStart);
    if (item.text.size() > 1 && item.text[0] == '"') item.text = item.text.substr(1, item.text.size() - 2);
  }
  return items;
}

std::vector<std::string_view> mitabCells(std::string_view line) {
  std::vector<std::string_view> cells;
  while (!line.empty()) cells.push_back(trimmed(takeUntil(line, '\t')));
  return cells;
}

bool isMitabHeader(std::string_view line) {
  return isAmong(columnKey(takeUntil(line, '\t')),
                 {"idsinteractora", "idinteractora", "uniqueidentifierforinteractora", "uida"});
}

/// The interactor's node, or -1 if the row has only the other one.
int interactor(NetworkBuilder& builder, const std::vector<std::string_view>& cells, int side) {
  const std::vector<MitabItem> ids = itemsIn(cells[Ids + side]);
  if (ids.empty() || ids[0].id.empty()) return -1;
  if (const int known = builder.nodeWithId(ids[0].id); known >= 0) return known;
  const int node = builder.node(ids[0].id);
  std::string name, spareName;
  for (const int column : {Ids, OtherIds, Aliases})
    for (const MitabItem& item : itemsIn(cells[column + side])) {
      const std::string_view value = afterLast(item.id, ':');
      // BioGRID gives the symbol as a second id of Entrez Gene.
      const bool isSymbol = item.text == "gene name" ||
                            (column == OtherIds && startsWith(item.id, "entrez gene/locuslink:") && !toInteger(value));
      if (isSymbol && name.empty())
        name = value;
      else if (item.text == "display_short")
        spareName = value;
      else if (item.text == "gene name synonym")
        describeNode(builder, node, Key::synonym, value);
      else if (column != Aliases)
        describeNode(builder, node, Attribute::xref, item.id);
    }
  builder.setName(node, name.empty() ? spareName : name);
  if (const std::vector<MitabItem> taxa = itemsIn(cells[Taxon + side]); !taxa.empty())
    describeNode(builder, node, "taxon", afterLast(taxa[0].id, ':'));
  return node;
}

void describeInteraction(NetworkBuilder& builder, int edge, const std::vector<std::string_view>& cells) {
  for (const auto& [column, key] : {std::pair(Type, "interaction"), {Method, "method"}})
    if (const std::vector<MitabItem> items = itemsIn(cells[column]); !items.empty())
      describeEdge(builder, edge, key, items[0].text.empty() ? items[0].id : items[0].text);
  if (cells[Publications] != "-") describeEdge(builder, edge, "publications", cells[Publications]);
  for (const MitabItem& score : itemsIn(cells[Confidence]))
    if (contains(score.id, "miscore:") || startsWith(score.id, "score:"))
      describeEdge(builder, edge, "score", afterLast(score.id, ':'));
}

/// What a row of version 2.8 says that the first interactor does to the second; empty if nothing.
std::string_view causalStatementIn(const std::vector<std::string_view>& cells) {
  const std::vector<MitabItem> items =
      cells.size() > CausalStatement ? itemsIn(cells[CausalStatement]) : std::vector<MitabItem>();
  return items.empty() ? "" : items[0].text;
}

}  // namespace

NetworkBuilder readMitab(Source& source, const ReadOptions& options) {
  const auto isData = [](std::string_view line) { return !startsWith(line, "#") && !isMitabHeader(line); };
  bool hasArcs = false;
  for (Lines lines(source.text); !hasArcs && lines.next();)
    hasArcs =
        isData(lines.text) && contains(lines.text, "regulates") && !causalStatementIn(mitabCells(lines.text)).empty();
  NetworkBuilder builder(options.directed.value_or(hasArcs), source.fileName());
  std::size_t negative = 0;
  for (Lines lines(source.text); lines.next();) {
    if (!isData(lines.text)) continue;
    const std::vector<std::string_view> cells = mitabCells(lines.text);
    if (cells.size() < leastMitabColumns)
      source.fail(lines.number, "a row of PSI-MITAB has at least 15 cells between tabs, and this one has " +
                                    std::to_string(cells.size()));
    const int first = interactor(builder, cells, 0), second = interactor(builder, cells, 1);
    if (first < 0 && second < 0) source.fail(lines.number, "this row names no interactor");
    if (cells.size() > Negative && equalsIgnoringCase(cells[Negative], "true")) {
      negative++;
      continue;
    }
    const std::string_view statement = causalStatementIn(cells);
    const auto add = [&](int from, int to) {
      const int edge = builder.addEdge(from, to);
      describeInteraction(builder, edge, cells);
      describeEdge(builder, edge, "effect", statement);
    };
    // A molecule that acts on itself has no second id.
    add(first < 0 ? second : first, second < 0 ? first : second);
    if (hasArcs && !options.directed && statement.empty() && first != second && first >= 0 && second >= 0)
      add(second, first);
  }
  if (negative > 0) source.remarks.push_back("without " + counted(negative, "negative result"));
  return builder;
}

bool looksLikeMitab(const Source& source) {
  Lines lines(source.text);
  while (lines.next() && startsWith(lines.text, "#") && !isMitabHeader(lines.text)) continue;
  const std::vector<std::string_view> cells = mitabCells(lines.text);
  return cells.size() >= leastMitabColumns &&
         (isMitabHeader(lines.text) ||
          (contains(cells[Ids], ':') && (contains(cells[Method], "MI:") || contains(cells[Type], "MI:"))));
}

}  // namespace Gecode::Graphs
