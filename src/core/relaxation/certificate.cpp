#include "core/relaxation/certificate.hh"

#include <cmath>

namespace Gecode::Graphs {

namespace {

/// A multiplier has at most 50 bits and a coefficient 34, which leaves room to sum 2^40 products.
constexpr int multiplierBits = 50, mostShift = 40;
/// Beyond this, a sum is taken to have overflowed.
constexpr int sumBits = 124;

}  // namespace

void Certificate::compute(Goal goal, const std::vector<Multiplier>& multipliers, const Domains& domains) {
  const double mostValue = std::ldexp(1, multiplierBits);
  const auto isUsable = [mostValue](const Multiplier& multiplier) { return std::abs(multiplier.value) < mostValue; };
  double largest = 1;
  for (const Multiplier& multiplier : multipliers)
    if (isUsable(multiplier)) largest = std::max(largest, std::abs(multiplier.value));
  shift = std::clamp(multiplierBits - 1 - std::ilogb(largest), 0, mostShift);
  unit = std::ldexp(1, -shift);

  const Wide one = goal == Goal::Bound ? Wide{1} << shift : 0, mostSum = Wide{1} << sumBits;
  total = one * program.constantCost;
  overflowed = false;
  const auto add = [&](Wide factor, long long times) {
    Wide product = 0;
    if (__builtin_mul_overflow(factor, times, &product) || product > mostSum || product < -mostSum || total > mostSum ||
        total < -mostSum)
      overflowed = true;
    else
      total += product;
  };

  for (const Column column : program.free) reduced[column] = one * program.costs[column];
  ofDefined.clear();
  for (const Multiplier& multiplier : multipliers) {
    const long long scaled = isUsable(multiplier) ? std::llround(multiplier.value / unit) : 0;
    const Program::Row& row = *multiplier.row;
    const long long side = scaled > 0 ? row.least : row.most;
    if (scaled == 0 || std::abs(side) == LinearRow::unlimited) continue;
    add(scaled, side);
    for (const LinearTerm& term : row.terms) reduced[term.column] -= Wide{scaled} * term.coefficient;
    if (row.defines >= 0 && !program.isUnderestimated[row.defines]) ofDefined.emplace_back(row.defines, scaled);
  }
  for (const Column column : program.free)
    if (const int value = reduced[column] > 0 ? domains.least[column] : domains.most[column]; value != 0)
      add(reduced[column], value);
}

long long Certificate::bound() const {
  if (overflowed) return -LinearRow::unlimited;
  const Wide roundedUp = -(-total >> shift);
  return static_cast<long long>(std::clamp<Wide>(roundedUp, -LinearRow::unlimited, LinearRow::unlimited));
}

void Certificate::limit(Column column, Wide price, Wide slack, Domains& domains) {
  const long long width = 0LL + domains.most[column] - domains.least[column];
  const Wide magnitude = price < 0 ? -price : price;
  if (width == 0 || magnitude == 0 || (width == 1 && magnitude <= slack)) return;
  const Wide steps = width == 1 ? 0 : slack / magnitude;
  if (steps >= width) return;
  if (price > 0)
    domains.most[column] = static_cast<int>(domains.least[column] + steps);
  else
    domains.least[column] = static_cast<int>(domains.most[column] - steps);
}

void Certificate::filter(long long cutoff, Domains& domains) const {
  const Wide slack = Wide{cutoff} * (Wide{1} << shift) - total;
  if (overflowed || slack < 0) return;
  for (const Column column : program.free) limit(column, reduced[column], slack, domains);
  for (const auto& [column, price] : ofDefined) limit(column, price, slack, domains);
  for (const Program::Row& row : program.rows) {
    if (!row.isSumOfParts || program.isUnderestimated[row.defines] || domains.fixed(row.defines)) continue;
    long long least = row.constant, most = row.constant;
    for (const LinearTerm& part : row.terms) {
      least += domains.least[part.column];
      most += domains.most[part.column];
    }
    // If the bounds crossed, there would be no solution, and either may be kept.
    int &lower = domains.least[row.defines], &upper = domains.most[row.defines];
    upper = static_cast<int>(std::clamp<long long>(most, lower, upper));
    lower = static_cast<int>(std::clamp<long long>(least, lower, upper));
  }
}

}  // namespace Gecode::Graphs
