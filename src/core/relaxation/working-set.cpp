#include "core/relaxation/working-set.hh"

#include <cmath>

#include "core/relaxation/tuning.hh"

namespace Gecode::Graphs {

namespace {

/// What a call of the simplex method costs besides its pivots, counted in pivots.
constexpr int setUpWork = 8;

double sideOf(long long side, double scale) {
  if (std::abs(side) == LinearRow::unlimited) return side < 0 ? -Simplex::infinity : Simplex::infinity;
  return static_cast<double>(side) * scale;
}

double scaleFor(long long largest, int wantedBits) {
  return std::ldexp(1, std::min(0, wantedBits - std::ilogb(static_cast<double>(std::max(largest, 1LL)))));
}

std::size_t hashOf(const LinearRow& row) {
  const auto mixed = [](std::uint64_t bits) {
    bits *= 0x9e3779b97f4a7c15;
    return bits ^ bits >> 29;
  };
  std::size_t hash = mixed(mixed(row.least) + row.most);
  for (const LinearTerm& term : row.terms) hash += mixed(mixed(term.column + 1) + term.coefficient);
  return hash;
}

/// Takes out the items that `leaves`, and returns the places that they had.
template <class Leaves, class Place>
std::vector<int> takeOut(std::vector<int>& items, Leaves leaves, Place placeOf) {
  std::vector<int> places;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < items.size(); at++) {
    const int item = items[at];
    const bool goes = leaves(item);
    placeOf(item) = goes ? -1 : static_cast<int>(kept);
    if (goes)
      places.push_back(static_cast<int>(at));
    else
      items[kept++] = item;
  }
  items.resize(kept);
  return places;
}

}  // namespace

WorkingSet::WorkingSet(const Program& program)
    : program(program),
      bounds(program.root),
      entriesOfColumn(program.columnCount()),
      placeOfColumn(program.columnCount(), -1),
      ageOfColumn(program.columnCount()) {
  constexpr int costBits = 12;
  long long largest = 0;
  for (const long long cost : program.costs) largest = std::max(largest, std::abs(cost));
  costScale = scaleFor(largest, costBits);

  std::vector<int> equations;
  for (const Program::Row& row : program.rows) {
    if (row.least == row.most && !row.terms.empty()) equations.push_back(static_cast<int>(rows.size()));
    pool(row, 0);
  }
  mostPooledTerms = Tuning::leastPool + Tuning::poolGrowth * pooledTerms;
  addRows(equations);
  addCheapestColumns(equations);
}

void WorkingSet::pool(Program::Row row, std::size_t hash) {
  long long largest = 0;
  for (const LinearTerm& term : row.terms) {
    largest = std::max(largest, std::abs(term.coefficient));
    entriesOfColumn[term.column].push_back({static_cast<int>(rows.size()), static_cast<double>(term.coefficient)});
  }
  pooledTerms += row.terms.size();
  if (hash != 0) knownCuts.insert(hash);
  rows.push_back({std::move(row), -1, 0, scaleFor(largest, 1), 0, hash});
}

/// Forgets the cuts that are not in use.
void WorkingSet::emptyPool() {
  std::vector<PooledRow> old = std::exchange(rows, {});
  for (std::vector<Entry>& entries : entriesOfColumn) entries.clear();
  knownCuts.clear();
  pooledTerms = 0;
  for (std::size_t at = 0; at < old.size(); at++) {
    const int place = old[at].place;
    if (at >= program.rows.size() && place < 0) continue;
    if (place >= 0) workingRows[place] = static_cast<int>(rows.size());
    pool(std::move(static_cast<Program::Row&>(old[at])), old[at].hash);
    rows.back().place = place;
  }
  mostPooledTerms = std::max(mostPooledTerms, 2 * pooledTerms);
}

void WorkingSet::addRows(const std::vector<int>& numbers) {
  Simplex::Lines lines;
  for (const int number : numbers) {
    PooledRow& row = rows[number];
    row.place = static_cast<int>(workingRows.size());
    row.age = 0;
    workingRows.push_back(number);
    for (const LinearTerm& term : row.terms)
      if (hasColumn(term.column))
        lines.put(placeOfColumn[term.column], static_cast<double>(term.coefficient) * row.scale);
    lines.close(sideOf(row.least, row.scale), sideOf(row.most, row.scale));
  }
  simplex->addRows(lines);
  gainedOnlyColumns = false;
}

void WorkingSet::addColumns(const std::vector<Column>& columns) {
  Simplex::Lines lines;
  for (const Column column : columns) {
    if (hasColumn(column)) continue;
    placeOfColumn[column] = static_cast<int>(workingColumns.size());
    ageOfColumn[column] = 0;
    workingColumns.push_back(column);
    for (const Entry& entry : entriesOfColumn[column])
      if (const PooledRow& row = rows[entry.row]; row.place >= 0) lines.put(row.place, entry.coefficient * row.scale);
    lines.close(bounds.least[column], bounds.most[column], static_cast<double>(program.costs[column]) * costScale);
  }
  simplex->addColumns(lines);
}

void WorkingSet::addCheapestColumns(const std::vector<int>& numbers) {
  std::vector<Column> chosen, own;
  for (const int number : numbers) {
    own.clear();
    for (const LinearTerm& term : rows[number].terms)
      if (bounds.most[term.column] != 0) own.push_back(term.column);
    const auto end = own.begin() + static_cast<std::ptrdiff_t>(std::min(own.size(), Tuning::firstColumnsPerRow));
    std::partial_sort(own.begin(), end, own.end(), [&](Column a, Column b) {
      return std::pair(program.costs[a], a) < std::pair(program.costs[b], b);
    });
    chosen.insert(chosen.end(), own.begin(), end);
  }
  addColumns(chosen);
}

void WorkingSet::setSides(const PooledRow& row, long long least, long long most) {
  if (row.place >= 0) simplex->setRowBounds(row.place, sideOf(least, row.scale), sideOf(most, row.scale));
}

void WorkingSet::setDomains(const Domains& domains) {
  std::vector<Column> needed;
  for (const Column column : program.free) {
    const int least = domains.least[column], most = domains.most[column];
    if (!hasColumn(column)) {
      if (least != 0) needed.push_back(column);
    } else if (least != bounds.least[column] || most != bounds.most[column]) {
      simplex->setColumnBounds(placeOfColumn[column], least, most);
    }
  }
  for (std::size_t at = 0; at < program.rows.size() && rows[at].defines >= 0; at++) {
    PooledRow& row = rows[at];
    const Column column = row.defines;
    if (domains.least[column] == bounds.least[column] && domains.most[column] == bounds.most[column]) continue;
    if (!program.isUnderestimated[column]) row.least = domains.least[column] - row.constant;
    row.most = domains.most[column] - row.constant;
    setSides(row, row.least, row.most);
  }
  bounds = domains;
  addColumns(needed);
  gainedOnlyColumns = false;
}

Simplex::Result WorkingSet::solve(double cutoff, int mostPivots) {
  isSolved = false;
  // Clp needs a row and a column, and may as well have the first that there are.
  if (workingColumns.empty() && !program.free.empty()) addColumns({program.free.front()});
  if (workingRows.empty() && !rows.empty()) addRows({0});
  if (workingColumns.empty() || workingRows.empty()) return Simplex::Result::Unfinished;
  const Simplex::Method method = gainedOnlyColumns ? Simplex::Method::Primal : Simplex::Method::Dual;
  const Simplex::Result result = simplex->solve(
      method, (cutoff - static_cast<double>(program.constantCost)) * costScale, mostPivots, StopToken::current());
  pivots += simplex->pivots() + setUpWork;
  isSolved = true;
  gainedOnlyColumns = result == Simplex::Result::Optimal;
  return result;
}

double WorkingSet::value() const { return simplex->value() / costScale + static_cast<double>(program.constantCost); }

std::vector<Certificate::Multiplier> WorkingSet::multipliers(const double* values, double factor) const {
  std::vector<Certificate::Multiplier> found;
  for (std::size_t at = 0; at < workingRows.size(); at++)
    if (const PooledRow& row = rows[workingRows[at]]; values[at] != 0)
      found.push_back({&row, values[at] * row.scale * factor});
  return found;
}

std::vector<Certificate::Multiplier> WorkingSet::duals() const {
  return isSolved ? multipliers(simplex->duals(), 1 / costScale) : std::vector<Certificate::Multiplier>();
}

std::vector<Certificate::Multiplier> WorkingSet::ray(double sign) const {
  const std::vector<double> values = simplex->ray();
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest > 0 ? multipliers(values.data(), sign / largest) : std::vector<Certificate::Multiplier>();
}

void WorkingSet::readPoint(std::vector<double>& point) {
  constexpr double dust = 1e-9;
  point.assign(bounds.least.begin(), bounds.least.end());
  for (PooledRow& row : rows) row.activity = 0;
  const double* const values = simplex->point();
  for (std::size_t at = 0; at < workingColumns.size(); at++) {
    const Column column = workingColumns[at];
    point[column] = values[at];
    if (std::abs(values[at]) > dust)
      for (const Entry& entry : entriesOfColumn[column]) rows[entry.row].activity += entry.coefficient * values[at];
  }
  for (std::size_t at = 0; at < program.rows.size() && rows[at].defines >= 0; at++)
    point[rows[at].defines] = rows[at].activity + static_cast<double>(rows[at].constant);
  age();
}

void WorkingSet::age() {
  for (std::size_t at = 0; at < workingRows.size(); at++) {
    int& age = rows[workingRows[at]].age;
    age = simplex->rowIsBasic(static_cast<int>(at)) ? age + 1 : 0;
  }
  const double* const values = simplex->point();
  for (std::size_t at = 0; at < workingColumns.size(); at++) {
    int& age = ageOfColumn[workingColumns[at]];
    age = values[at] == 0 && !simplex->columnIsBasic(static_cast<int>(at)) ? age + 1 : 0;
  }
}

/// Each change of shape costs a factorisation, so rows and columns leave in batches.
void WorkingSet::purge() {
  const auto isSpent = [](std::size_t spent, std::size_t all) { return spent > 10 && spent * 5 > all; };
  const auto columnLeaves = [&](Column column) {
    const bool isExcluded = bounds.most[column] == 0;
    return bounds.least[column] == 0 && ageOfColumn[column] > (isExcluded ? Tuning::rowAge : Tuning::columnAge) &&
           (isExcluded || workingColumns.size() > 3 * workingRows.size()) &&
           !simplex->columnIsBasic(placeOfColumn[column]);
  };
  if (isSpent(std::count_if(workingColumns.begin(), workingColumns.end(), columnLeaves), workingColumns.size()))
    simplex->removeColumns(
        takeOut(workingColumns, columnLeaves, [&](Column column) -> int& { return placeOfColumn[column]; }));

  const auto rowLeaves = [&](int number) {
    const PooledRow& row = rows[number];
    if (row.age <= Tuning::rowAge || !simplex->rowIsBasic(row.place)) return false;
    const bool isEquation =
        number < static_cast<int>(program.rows.size()) && program.rows[number].least == program.rows[number].most;
    return !isEquation || std::none_of(row.terms.begin(), row.terms.end(),
                                       [&](const LinearTerm& term) { return hasColumn(term.column); });
  };
  if (isSpent(std::count_if(workingRows.begin(), workingRows.end(), rowLeaves), workingRows.size()))
    simplex->removeRows(takeOut(workingRows, rowLeaves, [&](int number) -> int& { return rows[number].place; }));
  if (pooledTerms > mostPooledTerms) emptyPool();
}

bool WorkingSet::addViolatedRows() {
  std::vector<int> violated, starved;
  for (int number = 0; number < static_cast<int>(rows.size()); number++) {
    const PooledRow& row = rows[number];
    // The objective's own bounds would only make the LP degenerate.
    if (row.place >= 0 || row.defines == program.objective) continue;
    const double tolerance = (row.hash != 0 ? Tuning::leastViolation : Tuning::integrality) / row.scale;
    const bool isLow = row.activity < static_cast<double>(row.least) - tolerance;
    if (isLow || row.activity > static_cast<double>(row.most) + tolerance) violated.push_back(number);
    if (isLow && row.hash == 0) starved.push_back(number);
  }
  if (violated.empty()) return false;
  addRows(violated);
  addCheapestColumns(starved);
  return true;
}

bool WorkingSet::addCuts(const std::vector<LinearRow>& cuts, const std::vector<double>& point) {
  std::vector<int> added;
  for (const LinearRow& cut : cuts) {
    std::optional<Program::Row> row = program.substituted(cut);
    if (!row) continue;
    double activity = 0;
    for (const LinearTerm& term : row->terms) activity += static_cast<double>(term.coefficient) * point[term.column];
    const double violation =
        std::max(static_cast<double>(row->least) - activity, activity - static_cast<double>(row->most));
    const std::size_t hash = hashOf(*row) | 1;
    if (violation < Tuning::leastViolation / 2 || knownCuts.count(hash) != 0) continue;
    added.push_back(static_cast<int>(rows.size()));
    pool(std::move(*row), hash);
  }
  if (!added.empty()) addRows(added);
  return !added.empty();
}

void WorkingSet::prepareEstimates(const std::vector<Column>& columns) {
  std::vector<int> missing;
  for (const Column column : columns)
    if (const int number = program.definition[column]; number >= 0 && rows[number].place < 0) missing.push_back(number);
  addRows(missing);
  basis = simplex->basis();
}

double WorkingSet::estimate(Column column, int least, int most, double cutoff) {
  const auto bound = [&](int lower, int upper) {
    if (const int number = program.definition[column]; number >= 0)
      setSides(rows[number], lower - rows[number].constant, upper - rows[number].constant);
    else if (hasColumn(column))
      simplex->setColumnBounds(placeOfColumn[column], lower, upper);
  };
  bound(least, most);
  gainedOnlyColumns = false;
  const Simplex::Result result = solve(cutoff, Tuning::trialPivots);
  const bool ends = result == Simplex::Result::Infeasible || result == Simplex::Result::AboveCutoff;
  const double reached = ends ? cutoff : std::min(value(), cutoff);
  bound(bounds.least[column], bounds.most[column]);
  simplex->restore(basis);
  return reached;
}

}  // namespace Gecode::Graphs
