/// \file
/// Tables and lists of reaction equations, and the COBRA Toolbox's workbook.

#include <map>

#include "bio/network/text.hh"
#include "bio/read/format/edge-layout.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"
#include "bio/read/relation.hh"

namespace Gecode::Graphs {

namespace {

using Direction = NetworkBuilder::Direction;

struct Equation {
  std::string_view left, right;
  Direction direction;
  /// Whether blanks stand around its signs, so that a name may hold them, as NAD+ does.
  bool isSpaced;
};

/// An arrow comes before those that are part of it.
constexpr std::pair<std::string_view, Direction> equationArrows[] = {
    {"<==>", Direction::Both},    {"<-->", Direction::Both},       {"<=>", Direction::Both},
    {"<->", Direction::Both},     {"\u21CC", Direction::Both},     {"\u21C4", Direction::Both},
    {"\u2194", Direction::Both},  {"\u21D4", Direction::Both},     {"--->", Direction::Forward},
    {"-->", Direction::Forward},  {"==>", Direction::Forward},     {"->", Direction::Forward},
    {"=>", Direction::Forward},   {"\u2192", Direction::Forward},  {"\u21D2", Direction::Forward},
    {"<--", Direction::Backward}, {"<==", Direction::Backward},    {"<-", Direction::Backward},
    {"<=", Direction::Backward},  {"\u2190", Direction::Backward}, {"=", Direction::Both}};

std::optional<Equation> equationIn(std::string_view text) {
  const auto cutAt = [&](std::size_t at, std::size_t size, Direction direction, bool isSpaced) {
    return Equation{trimmed(text.substr(0, at)), trimmed(text.substr(at + size)), direction, isSpaced};
  };
  for (const auto& [arrow, direction] : equationArrows)
    if (text == arrow) return std::nullopt;
  std::string_view rest = text;
  for (std::string_view word = takeWord(rest); !word.empty(); word = takeWord(rest))
    for (const auto& [arrow, direction] : equationArrows)
      if (word == arrow) return cutAt(word.data() - text.data(), word.size(), direction, true);
  for (const auto& [arrow, direction] : equationArrows)
    if (const std::size_t at = text.find(arrow); at != std::string_view::npos && arrow != "=")
      return cutAt(at, arrow.size(), direction, contains(text, " + "));
  return std::nullopt;
}

/// Where a table has its equations. A list without separators has them in column 0.
struct EquationLayout {
  Rows rows;
  int column = -1;
  std::vector<std::string> header{};
};

/// The column in which most of the first rows have an equation, with `rows` before the first of them.
EquationLayout findEquations(const Source& source, char separator) {
  EquationLayout layout{Rows(source, separator)};
  std::vector<int> found;
  int rows = 0;
  for (Rows row = layout.rows; rows < sampledRows && row.next(); rows++)
    for (int column = 0; column < std::min(row.width(), sampledRows); column++) {
      found.resize(std::max<std::size_t>(found.size(), column + 1));
      found[column] += equationIn(row.cell(column)).has_value();
    }
  const auto most = std::max_element(found.begin(), found.end());
  if (most == found.end() || *most == 0 || *most < (rows - 3) / 2) return layout;
  layout.column = static_cast<int>(most - found.begin());
  for (Rows row = layout.rows; row.nextOrComment() && (row.isComment() || !equationIn(row.cell(layout.column)));
       layout.rows = row)
    if (!row.cell(layout.column).empty() &&
        (!row.isComment() || (row.width() > 1 && !equationIn(row.cell(layout.column)))))
      layout.header.assign(row.cells().begin(), row.cells().end());
  return layout;
}

EquationLayout findEquations(const Source& source, const ReadOptions& options) {
  const char separator = separatorOf(source, options);
  EquationLayout layout = findEquations(source, separator == ' ' ? '\t' : separator);
  // In a list without a header the commas may be those of names such as 1,3-BPG.
  bool cutsNames = false;
  Rows row = layout.rows;
  for (int i = 0; separator == ',' && !options.separator && layout.header.empty() && i < sampledRows && row.next(); i++)
    cutsNames |= layout.column != 1 || contains(row.cell(0), ' ') || row.cell(0).size() < 2 || !equationIn(row.cell(1));
  return layout.column < 0 || cutsNames ? findEquations(source, '\t') : layout;
}

class EquationReader {
 public:
  EquationReader(Source& source, const ReadOptions& options)
      : source(source), options(options), layout(findEquations(source, options)), model(source, "", options) {
    if (layout.column < 0) source.fail(0, "no column holds reaction equations, such as a + 2 b -> c");
  }

  NetworkBuilder read() {
    if (!layout.header.empty() && firstColumnOf(layout.header, {"equation", "reactionequation", "reactionformula",
                                                                "reactionstring", "reaction", "formula"}) < 0)
      source.warn(0, "what stands above the first equation is taken as a header or title: " +
                         inQuotes(layout.header[layout.column]));
    const Table table = tableFrom(source, layout.rows, layout.header, options);
    idColumn = columnOf(
        {"id", "reactionid", "rxnid", "abbreviation", "reactionabbreviation", "abbr", "rxns", "rxn", "reaction"});
    if (idColumn < 0 && layout.column > 0)
      idColumn = layout.header.empty() || !layout.header[0].empty() || layout.column == 1 ? 0 : 1;
    startWithIds = idColumn < 0 && table.rows.size() > 1 &&
                   std::all_of(table.rows.begin(), table.rows.end(),
                               [&](const Table::Row& row) { return startsWithId(row.cell(layout.column)); });
    std::vector<ModelBuilder::Reaction> reactions;
    std::vector<const Table::Row*> rows;
    for (const Table::Row& row : table.rows) {
      if (row.cell(layout.column).empty()) {
        source.warn(row.line, "this row has no equation, and is left out");
        continue;
      }
      reactions.push_back(reactionIn(table, row, reactions.size() + 1));
      rows.push_back(&row);
    }
    describeMetabolites();
    for (std::size_t at = 0; at < rows.size(); at++)
      describeReaction(model.addReaction(reactions[at]), table, *rows[at]);
    return model.finish();
  }

 private:
  int columnOf(std::initializer_list<std::string_view> keys) const {
    return firstColumnOf(layout.header, keys, layout.column);
  }

  /// Whether the text is like "R1 a -> b": a code, and then a term with no sign between them.
  static bool startsWithId(std::string_view text) {
    const std::optional<Equation> equation = equationIn(text);
    std::string_view left = equation ? equation->left : "";
    const std::string_view first = takeWord(left), second = takeWord(left);
    const bool isCode = lowered(first) != first || first.find_first_of("_0123456789") != std::string_view::npos;
    return isCode && !coefficientIn(first) && !endsWith(first, ":") && !isAmong(second, {"", "+", ":"});
  }

  ModelBuilder::Reaction reactionIn(const Table& table, const Table::Row& row, std::size_t number) {
    source.poll.throwIfStopped();
    ModelBuilder::Reaction reaction;
    reaction.line = row.line;
    std::string_view text = row.cell(layout.column), id = row.cell(idColumn), compartment;
    if (startWithIds) id = takeWord(text);
    // "PFK: a -> b" names the reaction, and "[c] : a -> b" the compartment of all its metabolites.
    for (std::size_t colon = 0; (colon = text.find(':')) != std::string_view::npos;) {
      const std::string_view prefix = trimmed(text.substr(0, colon));
      const bool isPlace = startsWith(prefix, "[") && endsWith(prefix, "]");
      if (contains(prefix, ' ') ||
          !(isPlace ? compartment.empty() : id.empty() && startsWith(text.substr(colon), ": ")))
        break;
      (isPlace ? compartment : id) = prefix;
      text = trimmed(text.substr(colon + 1));
    }
    const std::optional<Equation> equation = equationIn(text);
    if (!equation) source.fail(row.line, inQuotes(text) + " is no equation: it has no arrow such as -> or <=>");
    reaction.id = id.empty() ? "R" + std::to_string(number) : std::string(id);
    reaction.name = row.cell(nameColumn);
    reaction.geneRule = row.cell(ruleColumn);
    reaction.substrates = sideIn(equation->left, equation->isSpaced, compartment, row.line);
    reaction.products = sideIn(equation->right, equation->isSpaced, compartment, row.line);
    const auto bound = [&](int column) {
      const std::optional<double> plain = toNumber(row.cell(column));
      return row.cell(column).empty() || (plain && std::isinf(*plain)) ? plain : table.number(row, column);
    };
    reaction.bounds = {bound(lowerColumn), bound(upperColumn)};
    const bool reversible = truthIn(row.cell(reversibleColumn)).value_or(equation->direction == Direction::Both);
    reaction.direction = !reaction.bounds.lower && !reversible && equation->direction == Direction::Backward
                             ? Direction::Backward
                             : reaction.bounds.direction(reversible);
    return reaction;
  }

  std::vector<NetworkBuilder::Participant> sideIn(std::string_view side, bool isSpaced, std::string_view compartment,
                                                  long line) {
    std::vector<NetworkBuilder::Participant> participants;
    if (const std::optional<Equation> further = equationIn(side); further && further->isSpaced)
      source.fail(line, "this equation has two arrows");
    const std::string_view plus = isSpaced && (contains(side, " + ") || !joinsBySigns(side)) ? " + " : "+";
    while (!side.empty()) {
      std::size_t end = side.find(plus);
      // In NAD++H the first sign is a charge.
      while (plus == "+" && end != std::string_view::npos && (end + 1 == side.size() || side[end + 1] == '+'))
        end = side.find(plus, end + 1);
      std::string_view term = trimmed(side.substr(0, end)), rest = term;
      side.remove_prefix(end == std::string_view::npos ? side.size() : end + plus.size());
      const std::optional<double> amount = coefficientIn(takeWord(rest));
      if (amount && !rest.empty()) term = trimmed(rest);
      if (term.empty() || endsWith(term, " +") || startsWith(term, "+ "))
        source.fail(line, "a metabolite is missing beside a +");
      if (amount && !rest.empty() && *amount < 0)
        source.fail(line, "the coefficient of " + inQuotes(term) + " is negative");
      source.imply(compartment.size() / 16);
      const std::string id = std::string(term).append(compartment);
      if (model.builder.nodeWithId(id) < 0) metabolites.push_back(id);
      participants.push_back({model.builder.node(id), rest.empty() ? 1 : amount.value_or(1)});
    }
    return participants;
  }

  /// Whether the side is like a+b, and not like NAD+ or NAD(+)[c].
  static bool joinsBySigns(std::string_view side) {
    for (std::size_t at = 1; at + 1 < side.size(); at++)
      if (side[at] == '+' && (isLetter(side[at + 1]) || isDigit(side[at + 1])) &&
          !(lowered(side[at - 1]) == 'e' && isDigit(side[at + 1])))
        return true;
    return false;
  }

  /// 2, (0.5) or 1/2. KEGG's n and (n+1) count as 1.
  static std::optional<double> coefficientIn(std::string_view word) {
    if (word.size() > 2 && word.front() == '(' && word.back() == ')') word = word.substr(1, word.size() - 2);
    if (contains(word, 'n') && word.find_first_not_of("0123456789+-nm") == std::string_view::npos &&
        !endsWith(word, "nm"))
      return 1;
    const std::optional<double> above =
        numberWithMark(word.substr(0, word.find('/')), startsWith(word, "0,") ? ',' : 0);
    const std::optional<double> below = contains(word, '/') ? toFiniteNumber(afterLast(word, '/')) : 1;
    return above && below && *below > 0 ? std::optional(*above / *below) : std::nullopt;
  }

  void describeMetabolites() {
    std::vector<bool> hasCompartment(metabolites.size());
    for (std::size_t sheet = 0; sheet < source.sheets.size(); sheet++)
      if (const std::string name = lowered(source.sheets[sheet].name);
          contains(name, "metabolite") || isAmong(name, {"mets", "compounds", "species"}))
        readMetaboliteSheet({source.name + " (" + source.sheets[sheet].name + ")", source.sheets[sheet].text, {}},
                            hasCompartment);
    // An ending such as _c is a compartment only if all ids have one.
    const bool allPlaced = std::none_of(metabolites.begin(), metabolites.end(),
                                        [](const std::string& id) { return compartmentInId(id).empty(); });
    for (int node = 0; node < model.builder.nodeCount(); node++) {
      model.builder.setType(node, NodeType::Compound);
      if (!hasCompartment[node] && (allPlaced || endsWith(metabolites[node], "]")))
        describeNode(model.builder, node, Attribute::compartment, compartmentInId(metabolites[node]));
    }
  }

  /// The COBRA Toolbox may list a metabolite once for all its compartments, and RAVEN by its name.
  void readMetaboliteSheet(const Source& sheet, std::vector<bool>& hasCompartment) {
    Rows rows(sheet, '\t');
    while (rows.nextOrComment() && rows.width() < 2) continue;
    const std::vector<std::string> header(rows.cells().begin(), rows.cells().end());
    const int id = std::max(0, firstColumnOf(header, {"abbreviation", "id", "metaboliteid", "mets", "metabolitename"})),
              name = firstColumnOf(
                  header, {"description", "name", "metabolitedescription", "officialname", "metabolitename"}, id),
              formula = firstColumnOf(header, {"chargedformula", "formula", "neutralformula", "composition"}),
              charge = firstColumnOf(header, {"charge"}), compartment = firstColumnOf(header, {"compartment"}),
              kegg = firstColumnOf(header, {"keggid", "kegg"}), chebi = firstColumnOf(header, {"chebiid", "chebi"});
    std::multimap<std::string_view, int> nodesOf;
    for (int node = 0; node < model.builder.nodeCount(); node++) {
      const std::string_view own = metabolites[node];
      nodesOf.emplace(own, node);
      if (endsWith(own, "]") && contains(own, '[')) nodesOf.emplace(own.substr(0, own.rfind('[')), node);
    }
    while (rows.next()) {
      const auto [first, last] = nodesOf.equal_range(rows.cell(id));
      for (auto entry = first; entry != last; ++entry) {
        const int node = entry->second;
        for (const std::string_view cell : rows.cells()) source.imply(cell.size() / 16);
        model.builder.setName(node, rows.cell(name));
        describeNode(model.builder, node, Attribute::formula, rows.cell(formula));
        describeNode(model.builder, node, "charge", rows.cell(charge));
        if (!endsWith(metabolites[node], "]") && !rows.cell(compartment).empty()) {
          describeNode(model.builder, node, Attribute::compartment, rows.cell(compartment));
          hasCompartment[node] = true;
        }
        References references;
        references.addList("kegg.compound", rows.cell(kegg));
        references.addList("chebi", rows.cell(chebi));
        references.giveTo(model.builder, node);
      }
      nodesOf.erase(first, last);
    }
  }

  void describeReaction(int node, const Table& table, const Table::Row& row) {
    References references;
    for (int column = 0; column < static_cast<int>(std::min(row.cells.size(), layout.header.size())); column++) {
      const std::initializer_list<int> read{layout.column, idColumn,    nameColumn,      ruleColumn,
                                            lowerColumn,   upperColumn, reversibleColumn};
      const std::string key = columnKey(layout.header[column]);
      if (std::count(read.begin(), read.end(), column) > 0 || row.cell(column).empty() ||
          isAmong(key, {"", "type", "gene", "genes"}))
        continue;
      if (isAmong(key, {"ec", "ecnumber", "ecnumbers", "eccode"}))
        references.addEcNumbers(row.cell(column));
      else if (isAmong(key, {"objective", "objectivecoefficient"}))
        setObjective(model.builder, node, table.number(row, column));
      else
        describeNode(model.builder, node, key == "subsystem" ? Attribute::pathway : layout.header[column],
                     row.cell(column));
    }
    references.giveTo(model.builder, node);
  }

  Source& source;
  const ReadOptions& options;
  const EquationLayout layout;
  ModelBuilder model;
  /// The ids, by node.
  std::vector<std::string> metabolites;
  int idColumn = -1;
  bool startWithIds = false;
  const int nameColumn =
                columnOf({"name", "reactionname", "description", "reactiondescription", "rxndescription", "rxnnames"}),
            ruleColumn = columnOf({"gpr", "generule", "genereactionrule", "geneassociation", "genereactionassociation",
                                   "grrules", "genes", "gene"}),
            lowerColumn = columnOf({"lowerbound", "lb", "lower"}),
            upperColumn = columnOf({"upperbound", "ub", "upper"}),
            reversibleColumn = columnOf({"reversible", "rev", "reversibility"});
};

}  // namespace

NetworkBuilder readEquations(Source& source, const ReadOptions& options) {
  return EquationReader(source, options).read();
}

bool looksLikeEquations(const Source& source) {
  const std::initializer_list<const char*> arrowParts{">", "<", "=", "\xE2\x86", "\xE2\x87"};
  if (std::none_of(arrowParts.begin(), arrowParts.end(), [&](const char* part) { return contains(source.text, part); }))
    return false;
  EquationLayout layout = findEquations(source, ReadOptions());
  if (layout.column < 0) return false;
  if (firstColumnOf(layout.header, {"equation", "reactionequation", "reactionformula", "reactionstring"}) ==
      layout.column)
    return true;
  if (namedEnds(layout.header)) return false;
  // Lines such as "a -> b" alone are arcs, and "a b {'x': '=>'}" is an edge.
  for (int i = 0; i < sampledRows && layout.rows.next(); i++) {
    const std::string_view cell = layout.rows.cell(layout.column);
    const std::optional<Equation> equation = equationIn(cell);
    if (!equation || contains(cell, '{')) continue;
    if (contains(equation->left, ": ") || contains(cell, " + ") ||
        (layout.column > 0 && equation->isSpaced && !contains(cell, " = ")))
      return true;
  }
  return false;
}

}  // namespace Gecode::Graphs
