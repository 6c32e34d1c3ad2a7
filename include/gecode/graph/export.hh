#pragma once

/// Marks what the shared libraries export; everything else in them is hidden.
#define GECODE_GRAPH_EXPORT __attribute__((visibility("default")))
/// Marks a private class within an exported one.
#define GECODE_GRAPH_HIDDEN __attribute__((visibility("hidden")))
