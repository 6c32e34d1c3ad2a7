#include "core/search/open.hh"

#include <gecode/search/seq/path.hh>
#include <limits>

namespace Gecode::Graphs {

std::optional<std::vector<std::unique_ptr<Space>>> takeOpenSubtrees(NoGoods& noGoods) {
  auto* const path = dynamic_cast<Search::Seq::Path<Search::NoTraceRecorder>*>(&noGoods);
  if (path == nullptr) return std::nullopt;
  constexpr unsigned neverAdaptive = std::numeric_limits<unsigned>::max();
  Search::Worker worker;
  Search::NoTraceRecorder tracer(nullptr);
  std::vector<std::unique_ptr<Space>> subtrees;
  for (unsigned distance = 0; !path->empty(); path->next())
    subtrees.emplace_back(path->recompute(distance, neverAdaptive, worker, tracer));
  return subtrees;
}

}  // namespace Gecode::Graphs
