#include "core/relaxation/program.hh"

#include "core/algorithm/scratch.hh"
#include "core/relaxation/cliques.hh"
#include "core/relaxation/formulation.hh"
#include "core/relaxation/tuning.hh"

namespace Gecode::Graphs {

namespace {

__extension__ using Wide = __int128;

/// With these, the proof of a bound fits 128 bits.
constexpr long long largestCoefficient = 1LL << 33, largestConstant = 1LL << 60;

struct Accumulator {
  void add(Column column, Wide amount) {
    if (sums[column] == 0) touched.push_back(column);
    sums[column] += amount;
  }

  std::vector<Wide> sums;
  std::vector<Column> touched;
};

bool isWithin(Wide value, long long limit) { return value >= -limit && value <= limit; }

}  // namespace

Program::Program(const Recording& recording, Domains domains, Column objective, int sign)
    : root(std::move(domains)),
      isUnderestimated(columnCount()),
      isUsed(columnCount()),
      objective(objective),
      sign(sign) {
  ProgramWriter writer(*this);
  for (const RecordedGraph& graph : recording.graphs)
    for (const RecordedGraph::Sum& sum : graph.sums)
      writer.define(recording.integers[sum.integer], weighedTerms(graph.columns, sum.weights));
  for (const auto& write : recording.writers) write(writer);
  for (const LinearRow& row : recording.rows) writer.addRow(row);
  writer.beginShapes();
  for (const RecordedGraph& graph : recording.graphs) formulate(graph, writer);
  writer.finish();

  for (Column column = 0; column < columnCount(); column++)
    if (definition[column] < 0 && !root.fixed(column)) free.push_back(column);
  costs.resize(columnCount());
  constantCost = sign > 0 ? root.least[objective] : -root.most[objective];
  if (const std::optional<Row> cost = substituted(LinearRow::atMost({{objective, sign}}, 0))) {
    for (const LinearTerm& term : cost->terms) costs[term.column] = term.coefficient;
    constantCost = -cost->most;
  }
}

double Program::boundWithoutRows() const {
  auto bound = static_cast<double>(constantCost);
  for (const Column column : free)
    bound += static_cast<double>(costs[column]) * (costs[column] > 0 ? root.least : root.most)[column];
  return bound;
}

std::optional<Program::Row> Program::substituted(const LinearRow& row) const {
  Accumulator& sum = scratch<Accumulator>();
  if (sum.sums.size() < root.least.size()) sum.sums.resize(root.least.size());
  Wide constant = 0;
  bool fits = true;
  for (const auto [column, coefficient] : row.terms) {
    if (!isWithin(coefficient, largestCoefficient)) {
      fits = false;
    } else if (root.fixed(column)) {
      constant += Wide{coefficient} * root.least[column];
    } else if (definition[column] < 0) {
      sum.add(column, coefficient);
    } else {
      const Row& defining = rows[definition[column]];
      constant += Wide{coefficient} * defining.constant;
      for (const LinearTerm& term : defining.terms) sum.add(term.column, Wide{coefficient} * term.coefficient);
    }
  }
  Row result{};
  for (const Column column : sum.touched)
    if (const Wide coefficient = std::exchange(sum.sums[column], 0); coefficient != 0) {
      fits = fits && isWithin(coefficient, largestCoefficient);
      result.terms.push_back({column, static_cast<long long>(coefficient)});
    }
  sum.touched.clear();
  if (!fits || !isWithin(constant, largestConstant)) return std::nullopt;
  const auto shifted = [constant](long long side, long long open) {
    return isWithin(side, largestConstant) ? side - static_cast<long long>(constant) : open;
  };
  result.least = shifted(row.least, -LinearRow::unlimited);
  result.most = shifted(row.most, LinearRow::unlimited);
  return result;
}

Column ProgramWriter::addColumn(int least, int most) {
  poll.throwIfStopped();
  program.root.least.push_back(least);
  program.root.most.push_back(most);
  program.isUsed.push_back(true);
  program.isUnderestimated.push_back(false);
  return program.columnCount() - 1;
}

void ProgramWriter::use(const LinearTerms& terms) {
  poll.throwIfStopped(static_cast<long long>(terms.size()) + 1);
  room += Tuning::growthBySubstitution * (static_cast<long long>(terms.size()) + 1);
  for (const LinearTerm& term : terms) program.isUsed.at(term.column) = true;
}

void ProgramWriter::addRow(LinearRow row) {
  use(row.terms);
  rows.push_back(std::move(row));
}

void ProgramWriter::define(Column column, LinearTerms terms) {
  use(terms);
  program.isUsed.at(column) = true;
  definitions.push_back({column, std::move(terms)});
}

void ProgramWriter::underestimate(Column column, LinearTerms terms) {
  program.isUnderestimated[column] = true;
  define(column, std::move(terms));
}

bool ProgramWriter::tryToDefine(const Definition& definition) {
  poll.throwIfStopped(static_cast<long long>(definition.terms.size()) + 1);
  const Column column = definition.column;
  if (program.definition[column] >= 0 || isTerm[column]) return false;
  std::optional<Program::Row> row = program.substituted(LinearRow::equal(definition.terms, -definition.constant));
  if (!row || row->most != row->least || static_cast<long long>(row->terms.size()) > room) return false;
  if (std::any_of(row->terms.begin(), row->terms.end(), [&](const LinearTerm& term) { return term.column == column; }))
    return false;
  room -= static_cast<long long>(row->terms.size());
  row->defines = column;
  row->constant = -row->most;
  row->least = program.isUnderestimated[column] ? -LinearRow::unlimited : least(column) - row->constant;
  row->most = most(column) - row->constant;
  row->isSumOfParts = true;
  for (const LinearTerm& term : row->terms) {
    isTerm[term.column] = true;
    if (term.coefficient != 1 || least(term.column) != 0 || most(term.column) != 1) row->isSumOfParts = false;
  }
  program.definition[column] = static_cast<int>(program.rows.size());
  program.rows.push_back(std::move(*row));
  return true;
}

/// Solves an equation for the objective, or else for its widest column. A choice among many Booleans stays a row.
bool ProgramWriter::tryToSolve(const LinearRow& equation) {
  if (equation.least != equation.most) return false;
  const LinearTerm* unknown = nullptr;
  long long widest = equation.terms.size() == 2 ? 0 : 1;
  for (const LinearTerm& term : equation.terms) {
    const Column column = term.column;
    if (std::abs(term.coefficient) != 1 || program.definition[column] >= 0 || isTerm[column]) continue;
    const long long width = column == program.objective ? LinearRow::unlimited : 0LL + most(column) - least(column);
    if (width > widest) std::tie(unknown, widest) = std::pair(&term, width);
  }
  if (unknown == nullptr) return false;
  Definition solved{unknown->column, {}, equation.most * unknown->coefficient};
  for (const LinearTerm& term : equation.terms)
    if (&term != unknown) solved.terms.push_back({term.column, -term.coefficient * unknown->coefficient});
  return tryToDefine(solved);
}

void ProgramWriter::finish() {
  program.definition.assign(program.columnCount(), -1);
  isTerm.assign(program.columnCount(), false);
  std::vector<LinearRow> plain;
  for (std::vector<Definition>* list : {&definitions, &sums})
    for (Definition& definition : *list) {
      if (tryToDefine(definition)) continue;
      definition.terms.push_back({definition.column, -1});
      const bool isExact = !program.isUnderestimated[definition.column];
      plain.push_back({std::move(definition.terms), isExact ? 0 : -LinearRow::unlimited, 0});
    }
  for (LinearRow& row : rows)
    if (!tryToSolve(row)) plain.push_back(std::move(row));
  mergeCliques(plain, program.root);
  for (const LinearRow& row : plain) {
    poll.throwIfStopped(static_cast<long long>(row.terms.size()) + 1);
    std::optional<Program::Row> own = program.substituted(row);
    if (!own || own->terms.empty() || static_cast<long long>(own->terms.size()) > room) continue;
    room -= static_cast<long long>(own->terms.size());
    program.rows.push_back(std::move(*own));
  }
}

}  // namespace Gecode::Graphs
