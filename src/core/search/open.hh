#pragma once

#include <gecode/search.hh>
#include <memory>
#include <optional>
#include <vector>

namespace Gecode::Graphs {

/// Takes from a stopped sequential DFS or BAB engine the subtrees that it has yet to search, in its order. `noGoods` is
/// what its nogoods() gives. The engine must have branched, and may afterwards only be deleted. For another kind of
/// engine there is no result, and nothing is taken.
std::optional<std::vector<std::unique_ptr<Space>>> takeOpenSubtrees(NoGoods& noGoods);

}  // namespace Gecode::Graphs
