#pragma once

#include "core/path/walk.hh"

namespace Gecode::Graphs::Path {

/// Looks for a light path through more required nodes than the relaxation can order. It takes a short tour of them all,
/// and makes the nodes at which its legs clash dearer until they make way for each other: negotiated congestion
/// (McMurchie and Ebeling). Returns no walk if it finds no path within the limit, or if the required nodes are few.
Walk negotiate(const Views& path, int limit, const Conditions& conditions);

}  // namespace Gecode::Graphs::Path
