#include <gecode/graph/packing.hh>

#include "core/packing/neighbourhoods.hh"

namespace Gecode {

PackingModel::PackingModel(const SetPacking& packing, const std::vector<int>& start, bool branching)
    : posted(packing), selection(*this, packing.itemCount(), 0, 1) {
  int least = 0;
  for (int item = 0; item < packing.itemCount(); item++) least += std::min(packing.item(item).score, 0);
  objective = IntVar(*this, least, packing.ceiling());
  constraint = pack(*this, packing, selection, objective);
  if (branching) branch(*this, constraint, start);
}

PackingModel::PackingModel(PackingModel& other)
    : Space(other), posted(other.posted), neighbourhoods(other.neighbourhoods) {
  selection.update(*this, other.selection);
  objective.update(*this, other.objective);
  constraint.update(*this, other.constraint);
}

Space* PackingModel::copy() { return new PackingModel(*this); }

std::vector<int> PackingModel::chosenItems() const {
  std::vector<int> items;
  for (int item = 0; item < selection.size(); item++)
    if (selection[item].one()) items.push_back(item);
  return items;
}

void PackingModel::constrain(const Space& best) {
  rel(*this, objective, IRT_GR, static_cast<const PackingModel&>(best).objective.val());
}

bool PackingModel::master(const MetaInfo& info) {
  // Space's would leave the assets of a portfolio without branchers.
  if (info.type() == MetaInfo::PORTFOLIO) return true;
  return neighbourhoods != nullptr ? neighbourhoods->master(*this, info) : Space::master(info);
}

bool PackingModel::slave(const MetaInfo& info) {
  return neighbourhoods != nullptr ? neighbourhoods->slave(*this, selection, objective) : Space::slave(info);
}

}  // namespace Gecode
