#include <charconv>
#include <gecode/graph/bio/path.hh>
#include <gecode/graph/bio/select.hh>
#include "bio/network/text.hh"
#include "bio/query/nodes.hh"

namespace Gecode {

namespace {

NodeChoice choose(const Network& network, const std::string& text) { return {selectNodes(network, text), text}; }

PathQuery::Quota quotaOf(const Network& network, const std::string& text) {
  int count = 0;
  const char* const end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data(), end, count);
  if (error != std::errc() || count < 0 || end - rest < 2 || *rest != ':')
    throw InputError("\"" + text + "\" is not of the form N:NODES, such as 3:ec:2.7");
  return {count, choose(network, std::string(rest + 1, end))};
}

bool namesANode(const Network& network, const std::string& text) {
  try {
    return network.find(text) >= 0;
  } catch (const InputError&) {
    return false;
  }
}

/// Splits at commas, but not inside a name such as "fructose 1,6-bisphosphate": the longest name that exists wins.
void appendList(const Network& network, std::string_view cell, std::vector<std::string>& list) {
  constexpr std::size_t mostCommasInName = 8;
  std::vector<std::size_t> cuts{0};
  for (std::size_t at = 0; at <= cell.size(); at++)
    if (at == cell.size() || cell[at] == ',') cuts.push_back(at + 1);
  const auto part = [&](std::size_t first, std::size_t last) {
    return std::string(Graphs::trimmed(cell.substr(cuts[first], cuts[last] - cuts[first] - 1)));
  };
  for (std::size_t first = 0, last = 0; first + 1 < cuts.size(); first = last) {
    last = first + 1;
    if (network.nodeWithId(part(first, last)) < 0) {
      last = std::min(first + 1 + mostCommasInName, cuts.size() - 1);
      while (last > first + 1 && !namesANode(network, part(first, last))) last--;
    }
    if (!part(first, last).empty()) list.push_back(part(first, last));
  }
}

}  // namespace

PathQuery resolve(const Network& network, const PathRequest& request) {
  if (request.from.empty() || request.to.empty())
    throw InputError(std::string("the path has no ") + (request.from.empty() ? "start (from)" : "end (to)"));
  PathQuery query;
  query.from = choose(network, request.from);
  query.to = choose(network, request.to);
  for (const std::string& text : request.via) query.via.push_back(choose(network, text));
  for (const std::string& text : request.atMost) query.atMost.push_back(quotaOf(network, text));

  std::vector<int> spared;
  const auto spare = [&](const NodeChoice& choice) {
    if (Graphs::isSingle(network, choice.nodes)) spared.insert(spared.end(), choice.nodes.begin(), choice.nodes.end());
  };
  spare(query.from);
  spare(query.to);
  std::for_each(query.via.begin(), query.via.end(), spare);
  for (const std::string& text : request.avoid) {
    const std::vector<int> nodes = selectNodes(network, text);
    query.running.avoided.push_back(nodes);
    for (const int node : nodes)
      if (Graphs::isSingle(network, nodes) || std::find(spared.begin(), spared.end(), node) == spared.end())
        query.avoid.push_back(node);
  }
  return query;
}

PathQuery::Budget parseBudget(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  const bool hasName = colon != std::string_view::npos && colon > 0;
  const std::optional<double> limit = hasName ? Graphs::toFiniteNumber(text.substr(colon + 1)) : std::nullopt;
  if (!limit) throw InputError(Graphs::inQuotes(text) + " is not of the form ATTRIBUTE:LIMIT, such as time:12.5");
  return {std::string(text.substr(0, colon)), *limit};
}

std::vector<int> selectNodeList(const Network& network, std::string_view text) {
  std::vector<std::string> parts;
  appendList(network, text, parts);
  std::vector<int> nodes;
  for (const std::string& part : parts)
    for (const int node : selectNodes(network, part)) nodes.push_back(node);
  return nodes;
}

std::vector<PathQuery> readPathQueries(const Network& network, const std::string& file, const PathRequest& common,
                                       const ReadOptions& options) {
  std::vector<std::string> required;
  if (common.from.empty()) required.emplace_back("from");
  if (common.to.empty() || required.empty()) required.emplace_back("to");
  const Table table = readTable(file, required, options);
  if (table.rows.empty()) throw InputError(table.file, 0, "the table has no queries");
  const int from = table.column("from"), to = table.column("to"), via = table.column("via"),
            avoid = table.column("avoid");
  std::vector<PathQuery> queries;
  for (const Table::Row& row : table.rows) {
    PathRequest request = common;
    if (!row.cell(from).empty()) request.from = row.cell(from);
    if (!row.cell(to).empty()) request.to = row.cell(to);
    try {
      appendList(network, row.cell(via), request.via);
      appendList(network, row.cell(avoid), request.avoid);
      queries.push_back(resolve(network, request));
    } catch (const InputError& error) {
      throw InputError(table.file, row.line, error.what());
    }
  }
  return queries;
}

}  // namespace Gecode
