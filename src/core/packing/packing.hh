#pragma once

#include <cstdint>
#include <gecode/graph/packing.hh>
#include <vector>

namespace Gecode::Graphs::Packing {

enum class ItemState : std::uint8_t { Open, Chosen, Rejected };

bool uses(const SetPacking& packing, int item, int resource);

/// The item's score together with those of its links to chosen items.
int gainOf(const SetPacking& packing, int item, const ItemState* states);

std::vector<ItemState> statesOf(const BoolVarArgs& chosen);

/// The items that links and shared resources connect to `seed` without passing one that is `seen`. It marks them so.
std::vector<int> componentOf(const SetPacking& packing, int seed, std::vector<bool>& seen);

/// These open items, in increasing order, as a packing of their own. No other item is open and linked to them, and none
/// of them shares a resource with a chosen one.
PackingPart partOf(const SetPacking& whole, std::vector<int> members, const std::vector<ItemState>& states,
                   const std::vector<bool>& inStart);

/// The components of the open items, smallest first.
std::vector<PackingPart> splitOpenItems(const SetPacking& whole, const std::vector<ItemState>& states,
                                        const std::vector<int>& start);

/// Whether each item is listed. Throws OutOfLimits for one that the packing lacks.
std::vector<bool> membership(const SetPacking& packing, const std::vector<int>& items);

}  // namespace Gecode::Graphs::Packing
