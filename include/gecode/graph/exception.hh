#pragma once

#include <gecode/graph/export.hh>
#include <gecode/support.hh>

namespace Gecode::Graphs {

/// A node or edge number that the reference graph does not have, or a size or sum beyond Gecode's integers.
class GECODE_GRAPH_EXPORT OutOfLimits : public Exception {
 public:
  explicit OutOfLimits(const char* location, const char* what = "Number out of limits") : Exception(location, what) {}
};

/// An array that should have one entry per node or per edge and does not.
class GECODE_GRAPH_EXPORT ArgumentSizeMismatch : public Exception {
 public:
  explicit ArgumentSizeMismatch(const char* location) : Exception(location, "Sizes of argument arrays mismatch") {}
};

/// Graphs that cannot be used together, or a graph of the wrong kind (directed or undirected).
class GECODE_GRAPH_EXPORT GraphMismatch : public Exception {
 public:
  explicit GraphMismatch(const char* location, const char* what = "The reference graphs differ")
      : Exception(location, what) {}
};

/// Any other misuse; the message says which.
class GECODE_GRAPH_EXPORT IllegalArgument : public Exception {
 public:
  IllegalArgument(const char* location, const char* what) : Exception(location, what) {}
};

}  // namespace Gecode::Graphs
