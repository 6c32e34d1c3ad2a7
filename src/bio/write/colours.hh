#pragma once

/// Okabe and Ito's colours, which readers with any common colour blindness tell apart, and tints of them. Whatever a
/// colour marks also differs in weight or shape.
namespace Gecode::Graphs::Draw::Colour {

constexpr const char* blue = "#0072b2";
constexpr const char* paleBlue = "#dcedf8";
constexpr const char* orange = "#e69f00";
constexpr const char* paleOrange = "#fde7b8";
constexpr const char* vermilion = "#d55e00";
constexpr const char* purple = "#cc79a7";
constexpr const char* ink = "#222222";
constexpr const char* grey = "#666666";
constexpr const char* paleGrey = "#bbbbbb";
constexpr const char* white = "#ffffff";

}  // namespace Gecode::Graphs::Draw::Colour
