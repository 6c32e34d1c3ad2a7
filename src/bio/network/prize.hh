#pragma once

#include <string_view>

namespace Gecode::Graphs {

/// The attribute for the prizes and node weights of an STP file, which extract() maximises unless told otherwise.
constexpr std::string_view prizeAttribute = "steiner_prize";

}  // namespace Gecode::Graphs
