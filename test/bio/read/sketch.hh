#pragma once

#include <gmock/gmock.h>

#include <gecode/graph/bio/read.hh>
#include <string>

namespace Testing {

inline Gecode::ReadOptions asFormat(const std::string& name) {
  Gecode::ReadOptions options;
  options.format = name;
  return options;
}

inline Gecode::ReadOptions withDirection(bool directed) {
  Gecode::ReadOptions options;
  options.directed = directed;
  return options;
}

inline Gecode::Network parsed(const std::string& content, const Gecode::ReadOptions& options = {}) {
  return Gecode::parseNetwork(content, "file", options);
}

/// The edges in order, as "a-b" or "a>b" with ":weight" and "/label", then the lone nodes. A backward node has a '.
inline std::string sketch(const Gecode::Network& network) {
  const auto shown = [&](int node) { return std::string(network.id(node)) + (network.isBackward(node) ? "'" : ""); };
  const Gecode::ReferenceGraph& graph = network.graph();
  std::string text;
  for (int edge = 0; edge < graph.edgeCount(); edge++) {
    text += " " + shown(graph.source(edge)) + (graph.isDirected() ? ">" : "-") + shown(graph.target(edge));
    for (const auto& [mark, key] : {std::pair(":", "weight"), {"/", "label"}})
      if (!network.edgeAttribute(edge, key).empty()) text.append(mark).append(network.edgeAttribute(edge, key));
  }
  for (int node = 0; node < graph.nodeCount(); node++)
    if (graph.incident(node).empty()) text += " " + shown(node);
  return text.empty() ? text : text.substr(1);
}

inline std::string sketch(const std::string& content, const Gecode::ReadOptions& options = {}) {
  return sketch(parsed(content, options));
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string errorOf(Action action) {
  try {
    action();
  } catch (const Gecode::InputError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string refusal(const std::string& content, const Gecode::ReadOptions& options = {}) {
  return errorOf([&] { parsed(content, options); });
}

/// The values of a node's attribute, joined by spaces.
inline std::string valuesOf(const Gecode::Network& network, const std::string& node, const std::string& key) {
  std::string text;
  for (const std::string_view value : network.attributes(network.find(node), key))
    text.append(text.empty() ? "" : " ").append(value);
  return text;
}

/// Each edge's sign, or a dot for none.
inline std::string signsOf(const Gecode::Network& network) {
  std::string signs;
  for (int edge = 0; edge < network.edgeCount(); edge++) {
    const std::string_view sign = network.edgeAttribute(edge, Gecode::Attribute::sign);
    signs += sign.empty() ? "." : sign;
  }
  return signs;
}

inline std::string repeated(const std::string& text, int times) {
  std::string result;
  for (int i = 0; i < times; i++) result += text;
  return result;
}

/// Each of these checks one row of a table of cases, and names the content if it fails.
inline void expectSketch(const std::string& content, const std::string& expected,
                         const Gecode::ReadOptions& options = {}) {
  std::string actual;
  const std::string error = errorOf([&] { actual = sketch(content, options); });
  EXPECT_EQ(actual, expected) << content << "\n" << error;
}

inline void expectRefusal(const std::string& content, const std::string& cause,
                          const Gecode::ReadOptions& options = {}) {
  EXPECT_THAT(refusal(content, options), testing::HasSubstr(cause)) << content.substr(0, 300);
}

inline void expectWarning(const std::string& content, const std::string& doubt,
                          const Gecode::ReadOptions& options = {}) {
  EXPECT_THAT(parsed(content, options).warnings(), testing::Contains(testing::HasSubstr(doubt))) << content;
}

}  // namespace Testing
