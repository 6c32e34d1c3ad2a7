#include "core/path/subtours.hh"

#include <algorithm>

namespace Gecode::Graphs::Path {

std::vector<std::vector<bool>> findSubtours(const std::vector<double>& flows, int size, double least) {
  constexpr double trickle = 1e-7;
  std::vector<std::vector<int>> neighbours(size);
  for (int one = 0; one < size; one++)
    for (int other = 0; other < size; other++)
      if (one != other && flows[one * size + other] + flows[other * size + one] > trickle)
        neighbours[one].push_back(other);

  std::vector<std::vector<bool>> sets;
  std::vector<bool> done(size, false), behind;
  std::vector<double> room;
  std::vector<int> next(size), queue;
  for (int sink = 1; sink < size; sink++) {
    if (done[sink]) continue;
    room = flows;
    // Edmonds and Karp's method, searching backward, so that the cut is the one nearest to the sink.
    for (double sent = 0; sent < least;) {
      behind.assign(size, false);
      behind[sink] = true;
      queue.assign(1, sink);
      for (std::size_t at = 0; at < queue.size() && !behind[0]; at++)
        for (const int before : neighbours[queue[at]])
          if (!behind[before] && room[before * size + queue[at]] > trickle) {
            behind[before] = true;
            next[before] = queue[at];
            queue.push_back(before);
          }
      if (!behind[0]) {
        for (const int member : queue) done[member] = true;
        sets.push_back(behind);
        break;
      }
      double more = 1;
      for (int at = 0; at != sink; at = next[at]) more = std::min(more, room[at * size + next[at]]);
      for (int at = 0; at != sink; at = next[at]) {
        room[at * size + next[at]] -= more;
        room[next[at] * size + at] += more;
      }
      sent += more;
    }
  }
  return sets;
}

}  // namespace Gecode::Graphs::Path
