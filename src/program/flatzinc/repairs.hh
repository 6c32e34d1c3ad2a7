#pragma once

namespace Gecode::Graphs {

/// Makes the FlatZinc parser post each constraint in a way that avoids the known faults of Gecode 6.2.
void repairRegistry();

}  // namespace Gecode::Graphs
