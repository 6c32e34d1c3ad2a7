#pragma once

#include <gecode/int.hh>

namespace Gecode::Graphs {

/// Whether a modeller asks for cheap filtering only.
inline bool isCheap(IntPropLevel level) { return vbd(level) == IPL_VAL || ba(level) == IPL_BASIC; }

}  // namespace Gecode::Graphs
