#!/usr/bin/env bash
# Uses the build folder $1 as a user would: installed and then moved, through CMake and pkg-config, and as a subproject.
set -euo pipefail
build=$1
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$root"
expect() { grep -F "$1" >/dev/null || { echo "missing from the output: $1" >&2 && exit 1; }; }

# An empty entry in a search path stands for the working directory.
if find "$build" -maxdepth 1 -type f -executable -name '*gecode*' -exec readelf -d {} + | grep -E 'PATH.*(\[:|::|:\])'; then
  echo "libraries would be loaded from the working directory" >&2 && exit 1
fi

cmake --install "$build" --prefix "$work/first" >/dev/null
mv "$work/first" "$work/prefix"
"$work/prefix/bin/gecode-graph" path data/glycolysis.xml --from g6p_c --to pyr_c | expect "proved optimal"
for program in "$work"/prefix/bin/*; do
  if ldd "$program" | grep -E "not found|$build"; then echo "$program misses its libraries" >&2 && exit 1; fi
done

cmake -S test/project/consumer -B "$work/installed" -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
ninja -C "$work/installed" -j1
"$work/installed/first-model" | expect "cost 9"
"$work/installed/route" data/glycolysis.xml | expect "R_PFK"

PKG_CONFIG_PATH=$(dirname "$(find "$work/prefix" -name gecodegraph.pc)")
export PKG_CONFIG_PATH
read -ra flags < <(pkg-config --cflags --libs gecodegraphbio)
c++ -std=c++17 examples/paths/route.cpp "${flags[@]}" -o "$work/route"
LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. "$work/route" data/glycolysis.xml | expect "R_PFK"

# Unoptimised and a folder at a time, which is the quickest build.
cached() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }
subproject=$build-subproject
trap 'rm -rf "$work" "$subproject"' EXIT
cmake -S test/project/consumer -B "$subproject" -G Ninja -DCHECKOUT="$root" -DCMAKE_BUILD_TYPE=Release \
  -DCMAKE_CXX_COMPILER_LAUNCHER="$(cached CMAKE_CXX_COMPILER_LAUNCHER)" \
  -DCMAKE_CXX_FLAGS_RELEASE=-DNDEBUG -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 >/dev/null
ninja -C "$subproject" -j2 first-model >/dev/null
"$subproject/first-model" | expect "cost 9"
