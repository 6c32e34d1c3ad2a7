#include "bio/query/answer-json.hh"

#include <cmath>
#include <ostream>

namespace Gecode::Graphs {

Json jsonNumber(double value) {
  constexpr double largestExact = 9e15;
  if (value == std::floor(value) && std::abs(value) < largestExact) return static_cast<long long>(value);
  return value;
}

Json answerJson(const SearchOutcome& outcome, Json solutions) {
  Json json;
  json["status"] = statusName(outcome.status);
  json["solutions"] = solutions.is_null() ? Json::array() : std::move(solutions);
  json["count"] = outcome.count;
  json["seconds"] = std::round(outcome.seconds * 1e6) / 1e6;
  json["search_nodes"] = outcome.searchNodes;
  if (outcome.bound) json["bound"] = jsonNumber(*outcome.bound);
  if (outcome.tolerance) json["tolerance"] = jsonNumber(*outcome.tolerance);
  if (!outcome.note.empty()) json["note"] = outcome.note;
  return json;
}

void writeJsonLine(std::ostream& out, const Json& json) {
  out << json.dump(-1, ' ', false, Json::error_handler_t::replace) << '\n';
}

}  // namespace Gecode::Graphs
