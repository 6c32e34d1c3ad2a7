#pragma once

#include <cstddef>

/// The limits that docs/formats.md states.
namespace Gecode::Graphs::InputLimits {

constexpr int nodes = 20'000'000;
constexpr int edges = 50'000'000;
/// Different keys of node attributes, and of edge attributes.
constexpr std::size_t attributeKeys = 10'000;
/// Values of all node attributes, and of all edge attributes.
constexpr std::size_t attributeValues = 100'000'000;
/// Of one file, unpacked.
constexpr std::size_t bytes = 2'000'000'000;
/// A gzip file may unpack to `freeExpansion` bytes, or to `expansion` times its size if that is more.
constexpr std::size_t expansion = 250, freeExpansion = 64'000'000;
constexpr int nesting = 200;
/// How many more nodes than bytes a file may declare.
constexpr int unlistedNodes = 1'000'000;
/// How many edges and values a file may imply by defaults and by joining lists to lists: this many for each byte, and
/// `freeImplied` more.
constexpr std::size_t impliedPerByte = 4, freeImplied = 5'000'000;

}  // namespace Gecode::Graphs::InputLimits
