#pragma once

#include <gecode/graph/view.hh>
#include <gecode/int.hh>

namespace Gecode::Graphs {

enum class Entries { Any, One };

/// `root` reaches all of `x`. With Entries::One, `x` is directed, no arc enters the root, and one enters each other
/// node.
ExecStatus postRooted(Home home, GraphView x, Int::IntView root, Entries entries);

}  // namespace Gecode::Graphs
