#pragma once

#include <atomic>

/// The choice of instruction set for code that works on bitsets, made when the program runs.
namespace Gecode::Graphs {

/// Tests set this, so that the portable code runs on every machine.
inline std::atomic<bool> portableKernelsOnly{false};

#if defined(__x86_64__) && defined(__GNUC__)

inline bool hasWideKernels() {
  static const bool supported = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt") &&
                                __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  return supported && !portableKernelsOnly.load(std::memory_order_relaxed);
}

/// Compiles `work`, and all that it calls inline, for AVX2, POPCNT and BMI. Only if hasWideKernels().
template <class Work>
[[gnu::target("avx2,popcnt,bmi,bmi2"), gnu::flatten]] auto withWideKernels(Work work) {
  return work();
}

#else

inline bool hasWideKernels() { return false; }
template <class Work>
auto withWideKernels(Work work) {
  return work();
}

#endif

/// Runs `work` with the best instructions that this processor has.
template <class Work>
auto withBestKernels(Work work) {
  return hasWideKernels() ? withWideKernels(work) : work();
}

}  // namespace Gecode::Graphs
