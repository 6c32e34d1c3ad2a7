#pragma once

#include <gecode/kernel.hh>

namespace Gecode::Graphs {

/// A further base class of a propagator that has no shape, but a brancher which minimize() should try.
class Guiding {
 public:
  virtual void postBrancher(Home home) const = 0;

 protected:
  ~Guiding() = default;
};

}  // namespace Gecode::Graphs
