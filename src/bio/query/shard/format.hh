#pragma once

#include <array>

/// A shard's file is lines of JSON: a header, and then its answers, each wrapped so that no script mistakes a part for
/// the whole. docs/scaling.md describes it.
namespace Gecode::Graphs {

constexpr int shardFormat = 1;
/// In the order of ShardJoin::Rule.
constexpr std::array<const char*, 7> shardRuleNames{"rows", "ranked", "first", "best", "all", "count", "greatest"};

}  // namespace Gecode::Graphs
