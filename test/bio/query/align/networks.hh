#pragma once

#include <gecode/graph/bio/align.hh>
#include <random>
#include <sstream>
#include <string>
#include <vector>

namespace Testing {

/// A network from lines such as "r1 a b > c : 1.1.1.1", with "=" for a reversible reaction.
inline Gecode::Network reactionNetwork(const std::vector<std::string>& lines) {
  using Builder = Gecode::NetworkBuilder;
  Builder builder(true, "toy");
  builder.markAsReactionNetwork();
  for (const std::string& line : lines) {
    std::istringstream words(line);
    std::string id, word;
    words >> id;
    std::vector<Builder::Participant> left, right, *side = &left;
    Builder::Direction direction = Builder::Direction::Forward;
    while (words >> word && word != ":") {
      if (word == "=") direction = Builder::Direction::Both;
      if (word == "=" || word == ">") {
        side = &right;
      } else {
        const int known = builder.nodeWithId(word);
        side->push_back({known >= 0 ? known : builder.addNode(word, Gecode::NodeType::Compound)});
      }
    }
    const int reaction = builder.addTransform(id, Gecode::NodeType::Reaction, left, right, direction);
    while (words >> word) builder.addAttribute(reaction, Gecode::Attribute::ec, word);
  }
  return builder.build();
}

inline Gecode::Network randomReactions(std::mt19937& random, int reactions, unsigned compounds) {
  const auto digit = [&](unsigned bound) { return std::to_string(1 + random() % bound); };
  std::vector<std::string> lines;
  for (int reaction = 0; reaction < reactions; reaction++) {
    std::string line = "r" + std::to_string(reaction);
    for (const char* after : {random() % 3 == 0 ? " =" : " >", " :"}) {
      for (unsigned count = 1 + random() % 3 / 2; count > 0; count--) line += " c" + digit(compounds);
      line += after;
    }
    for (unsigned count = random() % 3; count > 0; count--) {
      for (const char* before : {" ", ".", ".", "."}) line += before + digit(2);
    }
    lines.push_back(line);
  }
  return reactionNetwork(lines);
}

/// The mappings as "a+b=c".
inline std::vector<std::string> mappingNames(const Gecode::AlignmentAnswer& answer) {
  std::vector<std::string> names;
  for (const Gecode::ReactionMapping& mapping : answer.alignment.value().mappings) {
    std::string name;
    for (const int node : mapping.first) name.append(name.empty() ? "" : "+").append(answer.first.id(node));
    for (const int node : mapping.second)
      name.append(node == mapping.second[0] ? "=" : "+").append(answer.second.id(node));
    names.push_back(name);
  }
  return names;
}

}  // namespace Testing
