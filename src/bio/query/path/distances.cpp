#include <gecode/graph/bio/reach.hh>
#include <mutex>
#include <ostream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "bio/query/nodes.hh"
#include "bio/query/path/search.hh"

namespace Gecode {

namespace {

/// Each once, in the order given.
std::vector<int> forwardTwins(const Network& network, const std::vector<int>& nodes) {
  Graphs::Bitset seen(network.nodeCount());
  std::vector<int> forward;
  for (const int node : nodes)
    if (const int twin = network.forwardTwin(Graphs::checkedNode(network, node)); !seen.contains(twin)) {
      seen.add(twin);
      forward.push_back(twin);
    }
  return forward;
}

std::string cellText(const DistanceAnswer::Cell& cell) {
  if (!cell.cost) return statusName(cell.status);
  return Graphs::numberText(*cell.cost) + (cell.status == SearchStatus::Found ? "?" : "");
}

}  // namespace

DistanceAnswer findDistances(const PathNetwork& network, const PathQuery& query, const SearchSettings& settings) {
  // More would take hours, and gigabytes to hold.
  constexpr std::size_t mostCells = 25'000'000;
  if (settings.shard.count > 1) throw InputError("a table of distances cannot be cut into shards; use --queries");
  if (query.cycle) throw InputError("a table of distances is of paths, not of cycles");
  SearchRun run(settings);
  DistanceAnswer answer;
  answer.network = network.network();
  answer.costName = network.costName();
  answer.warnings = network.warnings();
  answer.from = forwardTwins(answer.network, query.from.nodes);
  answer.to = forwardTwins(answer.network, query.to.nodes);
  const std::size_t width = answer.to.size(), size = answer.from.size() * width;
  if (size > mostCells) throw InputError("a table of " + std::to_string(size) + " distances is too large");
  answer.cells.assign(answer.from.size(), std::vector<DistanceAnswer::Cell>(width));

  PathQuery common = query;
  common.goal = PathQuery::Goal::Best;
  common.from = common.to = {};
  std::mutex mutex;
  std::optional<double> tolerance;
  const bool settled = run.eachSearch(size, [&](std::uint64_t index) {
    PathQuery one = common;
    one.from = Graphs::choiceOf(answer.network, answer.from[index / width]);
    one.to = Graphs::choiceOf(answer.network, answer.to[index % width]);
    const Graphs::PathSearch::Result found = Graphs::PathSearch(network, one, run, false).solve(1);
    DistanceAnswer::Cell& cell = answer.cells[index / width][index % width];
    cell.status = run.finish(found.proof.settled, found.paths.size(), SearchStatus::Optimal).status;
    if (!found.paths.empty()) cell.cost = found.paths.front().cost;
    const std::lock_guard<std::mutex> lock(mutex);
    tolerance = std::max(tolerance, found.proof.tolerance);
    return found.proof.settled;
  });
  const bool any = settled || answer.cells.front().front().status != SearchStatus::Unknown;
  answer.outcome = run.finish(settled, any ? 1 : 0, SearchStatus::Complete);
  answer.outcome.tolerance = tolerance;
  return answer;
}

std::vector<std::vector<std::string>> DistanceAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"from"}};
  for (const int node : to) rows.front().emplace_back(network.id(node));
  for (std::size_t row = 0; row < from.size(); row++) {
    rows.push_back({std::string(network.id(from[row]))});
    for (const Cell& cell : cells[row]) rows.back().push_back(cellText(cell));
  }
  return rows;
}

void DistanceAnswer::writeText(std::ostream& out) const {
  out << "Distances (" << costName << ") from " << Graphs::counted(from.size(), "node") << " to " << to.size()
      << (outcome.status != SearchStatus::Complete ? ", not all proved: " + outcome.note
          : outcome.tolerance                      ? ", proved to within " + Graphs::numberText(*outcome.tolerance)
                                                   : ", all proved")
      << ".\n\n";
  const std::vector<std::vector<std::string>> rows = table();
  std::vector<std::size_t> widths(to.size() + 1, 0);
  for (const std::vector<std::string>& row : rows)
    for (std::size_t column = 0; column < row.size(); column++)
      widths[column] = std::max(widths[column], row[column].size());
  for (const std::vector<std::string>& row : rows) {
    out << row.front() << std::string(widths.front() - row.front().size(), ' ');
    for (std::size_t column = 1; column < row.size(); column++)
      out << std::string(widths[column] + 2 - row[column].size(), ' ') << row[column];
    out << '\n';
  }
}

void DistanceAnswer::writeJson(std::ostream& out) const {
  using Graphs::Json;
  Json solution{{"from", Json::array()}, {"to", Json::array()}, {"distances", Json::array()}};
  for (const int node : from) solution["from"].push_back(network.id(node));
  for (const int node : to) solution["to"].push_back(network.id(node));
  for (const std::vector<Cell>& row : cells) {
    Json costs = Json::array();
    for (const Cell& cell : row)
      costs.push_back(cell.status == SearchStatus::Optimal ? Graphs::jsonNumber(*cell.cost)
                      : cell.status == SearchStatus::None  ? Json()
                                                           : Json("unknown"));
    solution["distances"].push_back(std::move(costs));
  }
  Graphs::writeJsonLine(out, Graphs::answerJson(outcome, outcome.count == 0 ? Json() : Json::array({solution})));
}

Figure DistanceAnswer::figure(std::size_t) const {
  throw InputError("a table of distances has no picture; save it as .tsv, .csv or .json");
}

}  // namespace Gecode
