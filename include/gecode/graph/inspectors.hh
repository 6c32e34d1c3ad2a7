#pragma once

/// \file
/// Inspectors that draw the domains of graph and map variables in Gist. Link with GecodeGraph::inspectors; neither a Qt
/// header nor the network library is needed.

#include <functional>
#include <gecode/gist.hh>
#include <gecode/graph/map.hh>
#include <gecode/graph/var.hh>
#include <memory>
#include <string>
#include <type_traits>

namespace Gecode {

namespace Graphs::Show {
struct Panel;
struct Scene;
}  // namespace Graphs::Show

/// Says which variable of a space to draw: a pointer to a member of the model or to an accessor, or a function.
template <class Var>
class VariableOf : public std::function<Var(const Space&)> {
 public:
  template <class Member, class Model>
  VariableOf(Member Model::*member)
      : std::function<Var(const Space&)>(
            [member](const Space& space) { return Var(std::invoke(member, dynamic_cast<const Model&>(space))); }) {}
  template <class Function, class = std::enable_if_t<!std::is_member_pointer_v<Function>>>
  VariableOf(Function function) : std::function<Var(const Space&)>(std::move(function)) {}
};

/// Names and shapes from a network; gist.hh defines it.
struct NodeLook;

/// A window that draws the search node that is selected in Gist, and marks the differences when two are compared. It
/// must live until Gist is closed. While one exists, a missing display ends the program with a message and status 2,
/// where Qt would abort.
class GECODE_GRAPH_EXPORT DomainInspector : public Gist::Inspector, public Gist::Comparator {
 public:
  DomainInspector(const DomainInspector&) = delete;
  DomainInspector& operator=(const DomainInspector&) = delete;
  ~DomainInspector() override;

  void inspect(const Space& space) override;
  /// Draws `second`, and marks what differs from `first`.
  void compare(const Space& first, const Space& second) override;
  std::string name() override;
  void finalize() override;

 protected:
  using Describer = std::function<Graphs::Show::Scene(const Space&)>;
  /// Gives a panel its names and shapes.
  using Styler = std::function<void(Graphs::Show::Panel&)>;

  /// This one is in GecodeGraph::gist.
  static Styler stylerOf(const NodeLook& look);

  /// `options` are Gist::Options, or the Options of Gecode's script driver.
  template <class Options>
  DomainInspector(Options& options, std::string name, Describer describe)
      : DomainInspector(std::move(name), std::move(describe)) {
    options.inspect.click(this);
    options.inspect.move(onMove());
    options.inspect.solution(onSolution());
    options.inspect.compare(this);
  }

 private:
  DomainInspector(std::string name, Describer describe);
  /// These draw the node that Gist's cursor moves to, and a new solution, unless the user has closed the window.
  Gist::Inspector* onMove();
  Gist::Inspector* onSolution();

  class Display;
  std::unique_ptr<Display> display;
};

/// Draws a graph variable: `GraphInspector inspector(options, &Model::x);`
class GECODE_GRAPH_EXPORT GraphInspector : public DomainInspector {
 public:
  template <class Options>
  GraphInspector(Options& options, const VariableOf<GraphVar>& variable)
      : DomainInspector(options, "Graph", describer(variable, {})) {}
  template <class Options>
  GraphInspector(Options& options, const VariableOf<GraphVar>& variable, const NodeLook& look)
      : DomainInspector(options, "Graph", describer(variable, stylerOf(look))) {}

 private:
  static Describer describer(const VariableOf<GraphVar>& variable, const Styler& style);
};

/// Draws a map variable as the pattern beside the target of its match(): `MapInspector inspector(options, &Model::f);`
class GECODE_GRAPH_EXPORT MapInspector : public DomainInspector {
 public:
  template <class Options>
  MapInspector(Options& options, const VariableOf<MapVar>& variable)
      : DomainInspector(options, "Map", describer(variable, {}, {})) {}
  template <class Options>
  MapInspector(Options& options, const VariableOf<MapVar>& variable, const NodeLook& pattern)
      : DomainInspector(options, "Map", describer(variable, stylerOf(pattern), {})) {}
  template <class Options>
  MapInspector(Options& options, const VariableOf<MapVar>& variable, const NodeLook& pattern, const NodeLook& target)
      : DomainInspector(options, "Map", describer(variable, stylerOf(pattern), stylerOf(target))) {}

 private:
  static Describer describer(const VariableOf<MapVar>& variable, const Styler& pattern, const Styler& target);
};

}  // namespace Gecode
