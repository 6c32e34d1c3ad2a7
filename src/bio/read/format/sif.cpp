#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/relation.hh"
#include "bio/read/rows.hh"

namespace Gecode::Graphs {

namespace {

/// As the format has it: tabs if there are any, or else spaces. A tab at the end of a line separates nothing.
char sifSeparator(const Source& source, const ReadOptions& options) {
  if (options.separator) return options.separator;
  for (Lines lines(source.text); lines.next();)
    if (contains(lines.text, '\t')) return '\t';
  return ' ';
}

/// What the types of a file's interactions say as a whole.
struct SifTypes {
  bool anySymmetric = false, anyOther = false, anyPlus = false;
  /// As in the prior knowledge networks of logic models.
  bool allPlusOrMinusOne = true;

  explicit SifTypes(Rows rows) {
    bool anyDash = false;
    while (rows.next()) {
      if (rows.width() < 3) continue;
      (rows.cell(1) == "-" ? anyDash : relationNamed(rows.cell(1)).isSymmetric() ? anySymmetric : anyOther) = true;
      anyPlus |= rows.cell(1) == "+";
      allPlusOrMinusOne &= isAmong(rows.cell(1), {"1", "+1", "-1"});
    }
    anySymmetric |= anyDash && !anyPlus;
  }
};

}  // namespace

NetworkBuilder readSif(Source& source, const ReadOptions& options) {
  Rows rows(source, sifSeparator(source, options));
  const SifTypes types(rows);
  const bool directed = options.directed.value_or(types.anyOther || !types.anySymmetric);
  NetworkBuilder builder(directed, source.fileName());
  SeenEdges seen(directed);
  const bool isMixed = directed && types.anySymmetric && !options.directed;
  if (isMixed) source.remarks.emplace_back(symmetricRemark);
  while (rows.next()) {
    if (rows.cell(0).empty() || rows.width() == 2)
      source.fail(rows.line(), "expected a lone node, or a node, a type of interaction and its targets");
    const int from = builder.node(rows.cell(0));
    const std::string_view type = rows.cell(1);
    const auto add = [&](int first, int second) {
      if (!seen.isNew(first, second, type)) return;
      const int edge = builder.addEdge(first, second);
      describeEdge(builder, edge, Attribute::label, type);
      describeEdge(builder, edge, "interaction", type);
      if (types.allPlusOrMinusOne || (types.anyPlus && type == "-"))
        describeEdge(builder, edge, Attribute::sign, signIn(type));
    };
    for (int column = 2; column < rows.width(); column++) {
      if (rows.cell(column).empty()) continue;
      const int to = builder.node(rows.cell(column));
      add(from, to);
      if (isMixed && relationNamed(type, types.anyPlus).isSymmetric()) add(to, from);
    }
  }
  return builder;
}

/// Only by known types between two ids, since "a b c" alone could as well be a broken edge list.
bool looksLikeSif(const Source& source) {
  Rows rows(source, sifSeparator(source, {}));
  int statements = 0;
  bool startsKnown = false;
  for (int i = 0; i < 20 && rows.next(); i++) {
    if (rows.width() == 2 || (rows.width() > 2 && isNumeral(rows.cell(rows.width() - 1)) && !isNumeral(rows.cell(0))))
      return false;
    if (rows.width() < 3) continue;
    const bool isKnown = relationNamed(rows.cell(1)).isKnown() && !relationNamed(rows.cell(2)).isKnown();
    startsKnown |= statements++ == 0 && isKnown;
  }
  return startsKnown;
}

}  // namespace Gecode::Graphs
