#pragma once

#include <string>
#include <string_view>

namespace Gecode::Graphs::Draw {

/// The path of Graphviz's `dot`. Throws InputError if it is not on the PATH.
std::string findGraphviz();
/// The picture of a DOT text, in a format such as "svg". Throws InputError, or Stopped if the current token stops. No
/// process outlives the call, or this one.
std::string runGraphviz(std::string_view source, const std::string& format);

}  // namespace Gecode::Graphs::Draw
