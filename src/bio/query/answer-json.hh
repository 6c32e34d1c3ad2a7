#pragma once

#include <gecode/graph/search.hh>
#include <iosfwd>
#include <nlohmann/json.hpp>

namespace Gecode::Graphs {

using Json = nlohmann::ordered_json;

/// A whole number without a decimal point, any other as it is.
Json jsonNumber(double value);
/// The fields that every answer has.
Json answerJson(const SearchOutcome& outcome, Json solutions);
void writeJsonLine(std::ostream& out, const Json& json);

}  // namespace Gecode::Graphs
