#pragma once

#include <nlohmann/json.hpp>

#include "bio/read/source.hh"

/// \file
/// JSON and YAML as one kind of tree, and the formats that are read from it.

namespace Gecode::Graphs {

/// Throws InputError unless the text is JSON within the nesting limit. Python's Infinity and NaN become strings.
nlohmann::json parseJson(Source& source);
/// Every scalar but null becomes a string, and an ordered map an object.
nlohmann::json parseYaml(Source& source);

/// Null if `object` is none or lacks the key.
const nlohmann::json& member(const nlohmann::json& object, std::string_view key);
/// A string or a number as text; empty for anything else.
std::string jsonText(const nlohmann::json& value);

NetworkBuilder readCobraModel(Source& source, const nlohmann::json& model, const ReadOptions& options);

}  // namespace Gecode::Graphs
