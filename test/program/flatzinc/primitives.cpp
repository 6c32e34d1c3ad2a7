// Gecode's globals, as the FlatZinc solver posts them, against their definitions. Calling the parser directly affords
// far more, and larger, random arguments than the tests that go through MiniZinc.
#include <gtest/gtest.h>

#include <array>
#include <gecode/flatzinc.hh>
#include <map>
#include <random>
#include <set>
#include <sstream>

#include "program/flatzinc/repairs.hh"

namespace {

using namespace Gecode;
using Numbers = std::vector<int>;
/// Whether a constraint holds for these values of its arrays of variables, in the order in which they were drawn.
using Definition = std::function<bool(const std::vector<Numbers>&)>;

template <class Items>
std::string joined(const Items& items, const char* brackets = "[]") {
  std::ostringstream text;
  for (const auto& item : items) text << (text.tellp() > 0 ? ", " : "") << item;
  return brackets[0] + text.str() + brackets[1];
}

int occurrences(const Numbers& numbers, int value) {
  return static_cast<int>(std::count(numbers.begin(), numbers.end(), value));
}

/// One call with random arguments: variables with holes, some of them repeated, and constants.
class Call {
 public:
  explicit Call(unsigned seed) : random(seed) {}

  int number(int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); }
  Numbers numbers(int count, int low, int high) {
    Numbers drawn(count);
    for (int& each : drawn) each = number(low, high);
    return drawn;
  }
  /// Distinct, and in no order.
  Numbers someOf(int low, int high) {
    Numbers drawn;
    for (const int each : numbers(number(1, 4), low, high))
      if (occurrences(drawn, each) == 0) drawn.push_back(each);
    return drawn;
  }

  void add(const std::string& argument) { arguments.push_back(argument); }
  void addVariables(int count, int low, int high) { add(joined(draw(count, low, high))); }
  void addConstants(int count, int low, int high) { add(joined(draw(count, low, high, true))); }
  void addVariable(int low, int high) { add(draw(1, low, high)[0]); }

  void check(const std::string& name, const Definition& holds) {
    constexpr const char* annotations[] = {"", " :: domain", " :: bounds", " :: val"};
    std::string model;
    for (std::size_t at = 0; at < domains.size(); at++)
      model += "var " + joined(domains[at], "{}") + ": x" + std::to_string(at) + ";\n";
    model += "constraint " + name + joined(arguments, "()") + annotations[number(0, 3)] + ";\nsolve satisfy;";
    EXPECT_EQ(search(model), bruteForce(holds)) << model;
  }

 private:
  static constexpr long mostAssignments = 1000;
  struct Term {
    int variable, constant;
  };

  std::vector<std::string> draw(int count, int low, int high, bool constant = false) {
    std::vector<std::string> texts;
    std::vector<Term>& terms = arrays.emplace_back();
    while (static_cast<int>(terms.size()) < count) {
      Term term{static_cast<int>(domains.size()), number(low, high)};
      std::set<int> domain{term.constant};
      for (const int value : numbers(number(1, high - low + 2), low, high)) domain.insert(value);
      const int other = number(0, 5 * term.variable);
      if (!constant && other < term.variable && *domains[other].begin() >= low && *domains[other].rbegin() <= high)
        term.variable = other;
      else if (constant || number(0, 5) == 0 || assignments * static_cast<long>(domain.size()) > mostAssignments)
        term.variable = -1;
      else
        assignments *= static_cast<long>(domains.emplace_back(domain).size());
      terms.push_back(term);
      texts.push_back(term.variable < 0 ? std::to_string(term.constant) : "x" + std::to_string(term.variable));
    }
    return texts;
  }

  std::multiset<Numbers> bruteForce(const Definition& holds) const {
    std::multiset<Numbers> solutions;
    Numbers values(domains.size());
    std::vector<Numbers> given(arrays.size());
    for (long code = 0; code < assignments; code++) {
      long rest = code;
      for (std::size_t at = 0; at < domains.size(); rest /= static_cast<long>(domains[at++].size()))
        values[at] = *std::next(domains[at].begin(), rest % static_cast<long>(domains[at].size()));
      for (std::size_t at = 0; at < arrays.size(); at++) {
        given[at].clear();
        for (const Term& term : arrays[at])
          given[at].push_back(term.variable < 0 ? term.constant : values[term.variable]);
      }
      if (holds(given)) solutions.insert(values);
    }
    return solutions;
  }

  std::multiset<Numbers> search(const std::string& model) {
    std::istringstream in(model);
    FlatZinc::Printer printer;
    const std::unique_ptr<FlatZinc::FlatZincSpace> root(FlatZinc::parse(in, printer));
    const Rnd order(random());
    branch(*root, root->iv, INT_VAR_RND(order), number(0, 1) == 0 ? INT_VAL_RND(order) : INT_VAL_SPLIT_MAX());
    Search::Options options;
    options.c_d = options.a_d = number(1, 9);
    DFS<FlatZinc::FlatZincSpace> engine(root.get(), options);
    std::multiset<Numbers> solutions;
    while (const std::unique_ptr<FlatZinc::FlatZincSpace> solution{engine.next()}) {
      Numbers values;
      for (const IntVar& x : solution->iv) values.push_back(x.val());
      solutions.insert(values);
    }
    return solutions;
  }

  std::mt19937 random;
  std::vector<std::set<int>> domains;
  std::vector<std::vector<Term>> arrays;
  std::vector<std::string> arguments;
  long assignments = 1;
};

void forEachCall(const std::function<void(Call&, int size)>& check) {
  [[maybe_unused]] static const bool repaired = (Graphs::repairRegistry(), true);
  const char* effort = std::getenv("GECODE_GRAPH_TEST_EFFORT");
  const int calls = 300 * (effort != nullptr ? std::stoi(effort) : 1);
  for (int seed = 0; seed < calls && !testing::Test::HasFailure(); seed++) {
    Call call(seed);
    check(call, 2 + seed % 5);
  }
}

TEST(Primitives, CardinalityWithVariableCounts) {
  forEachCall([](Call& call, int size) {
    const Numbers cover = call.someOf(-1, 3);
    call.addVariables(size, -1, 3);
    call.add(joined(cover));
    call.addVariables(static_cast<int>(cover.size()), -1, 3);
    call.check("gecode_global_cardinality", [&](const auto& v) {
      return std::equal(cover.begin(), cover.end(), v[1].begin(),
                        [&](int value, int count) { return occurrences(v[0], value) == count; });
    });
  });
}

TEST(Primitives, CardinalityWithinBounds) {
  forEachCall([](Call& call, int size) {
    const Numbers cover = call.someOf(-1, 3), low = call.numbers(static_cast<int>(cover.size()), 0, 1);
    Numbers high = low;
    for (int& each : high) each += call.number(0, 2);
    call.addVariables(size, -1, 3);
    for (const Numbers& numbers : {cover, low, high}) call.add(joined(numbers));
    call.check("gecode_global_cardinality_low_up", [&](const auto& v) {
      for (std::size_t at = 0; at < cover.size(); at++)
        if (occurrences(v[0], cover[at]) < low[at] || occurrences(v[0], cover[at]) > high[at]) return false;
      return true;
    });
  });
}

TEST(Primitives, Cumulative) {
  forEachCall([](Call& call, int size) {
    const int tasks = std::min(size, 4);
    const bool fixedDurations = call.number(0, 1) == 1, fixedHeights = call.number(0, 1) == 1;
    call.addVariables(tasks, -1, 2);
    fixedDurations ? call.addConstants(tasks, 1, 3) : call.addVariables(tasks, 1, 2);
    fixedHeights ? call.addConstants(tasks, 0, 3) : call.addVariables(tasks, 0, 2);
    call.addVariable(0, 4);
    call.check("gecode_cumulatives", [&](const auto& v) {
      std::map<int, int> load;
      for (int task = 0; task < tasks; task++)
        for (int time = v[0][task]; time < v[0][task] + v[1][task]; time++)
          if ((load[time] += v[2][task]) > v[3][0]) return false;
      return true;
    });
  });
}

TEST(Primitives, Rectangles) {
  forEachCall([](Call& call, int size) {
    const int count = 2 + size % 2;
    for (const int low : {-1, 1, -1, 1}) call.addVariables(count, low, 2);
    call.check("gecode_nooverlap", [&](const auto& v) {
      const auto meet = [&](int axis, int a, int b) {
        return v[axis][a] < v[axis][b] + v[axis + 1][b] && v[axis][b] < v[axis][a] + v[axis + 1][a];
      };
      for (int a = 0; a < count; a++)
        for (int b = 0; b < a; b++)
          if (meet(0, a, b) && meet(2, a, b)) return false;
      return true;
    });
  });
}

TEST(Primitives, BinPacking) {
  forEachCall([](Call& call, int size) {
    const Numbers sizes = call.numbers(size, 0, 2);
    const int first = call.number(-1, 1);
    call.addVariables(2, 0, 5);
    call.addVariables(size, first, first + 1);
    call.add(joined(sizes));
    call.add(std::to_string(first));
    call.check("gecode_bin_packing_load", [&](const auto& v) {
      Numbers loads(2);
      for (int item = 0; item < size; item++) loads[v[1][item] - first] += sizes[item];
      return loads == v[0];
    });
  });
}

TEST(Primitives, NumberOfValues) {
  forEachCall([](Call& call, int size) {
    call.addVariable(0, 4);
    call.addVariables(size, -1, 3);
    call.check("gecode_nvalue",
               [](const auto& v) { return static_cast<int>(std::set(v[1].begin(), v[1].end()).size()) == v[0][0]; });
  });
}

TEST(Primitives, Sort) {
  forEachCall([](Call& call, int size) {
    call.addVariables(std::min(size, 4), 0, 2);
    call.addVariables(std::min(size, 4), 0, 2);
    call.check("gecode_sort", [](const auto& v) {
      return std::is_sorted(v[1].begin(), v[1].end()) && std::is_permutation(v[0].begin(), v[0].end(), v[1].begin());
    });
  });
}

TEST(Primitives, Tables) {
  forEachCall([](Call& call, int size) {
    const int width = std::min(size, 4);
    const Numbers cells = call.numbers(width * call.number(1, 12), 0, 2);
    const bool holds = call.number(0, 1) == 1, reified = !holds || call.number(0, 1) == 1;
    call.addVariables(width, -1, 3);
    call.add(joined(cells));
    if (reified) call.add(holds ? "true" : "false");
    call.check(reified ? "gecode_table_int_reif" : "gecode_table_int", [&](const auto& v) {
      for (auto row = cells.begin(); row != cells.end(); row += width)
        if (std::equal(v[0].begin(), v[0].end(), row)) return holds;
      return !holds;
    });
  });
}

TEST(Primitives, Circuit) {
  forEachCall([](Call& call, int size) {
    call.add("1");
    call.addVariables(size, 1, size);
    call.check("gecode_circuit", [&](const auto& v) {
      int steps = 1;
      for (int at = v[0][0]; at != 1 && steps <= size; at = v[0][at - 1]) steps++;
      return steps == size;
    });
  });
}

TEST(Primitives, Precedence) {
  forEachCall([](Call& call, int size) {
    call.addVariables(size, 0, 2);
    call.add("2");
    call.add("0");
    call.check("gecode_precede", [](const auto& v) {
      return std::find(v[0].begin(), v[0].end(), 2) <= std::find(v[0].begin(), v[0].end(), 0);
    });
  });
}

TEST(Primitives, LexicographicOrder) {
  forEachCall([](Call& call, int size) {
    const bool strict = call.number(0, 1) == 1;
    call.addVariables(size, 0, 1);
    call.addVariables(call.number(1, 5), 0, 1);
    call.check(strict ? "gecode_array_int_lt" : "gecode_array_int_lq",
               [&](const auto& v) { return strict ? v[0] < v[1] : v[0] <= v[1]; });
  });
}

TEST(Primitives, PlaceOfTheMaximum) {
  forEachCall([](Call& call, int size) {
    call.addVariables(size, 0, 3);
    call.add("1");
    call.addVariable(0, 6);
    call.check("gecode_maximum_arg_int_offset",
               [](const auto& v) { return std::max_element(v[0].begin(), v[0].end()) - v[0].begin() + 1 == v[1][0]; });
  });
}

TEST(Primitives, Arithmetic) {
  forEachCall([](Call& call, int size) {
    for (int i = 0; i < 3; i++) call.addVariable(-size, size);
    const int operation = call.number(0, 2);
    call.check(std::array{"int_times", "int_div", "int_mod"}[operation], [&](const auto& v) {
      const int a = v[0][0], b = v[1][0];
      return operation == 0 ? a * b == v[2][0] : b != 0 && (operation == 1 ? a / b : a % b) == v[2][0];
    });
  });
}

}  // namespace
