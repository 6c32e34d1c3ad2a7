#pragma once

#include <dlfcn.h>

#include "bio/read/source.hh"

namespace Gecode::Graphs {

/// A library that is loaded when a file needs it, and then stays. Loading libraries is most of an easy query's time.
class SharedLibrary {
 public:
  /// Loads the first of the files that is installed, or throws InputError.
  SharedLibrary(std::initializer_list<const char*> files, const Source& source) : source(source) {
    for (const char* file : files)
      if (handle == nullptr) handle = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    if (handle == nullptr) fail();
  }

  template <class Function>
  Function* function(const char* name) const {
    void* const address = dlsym(handle, name);
    if (address == nullptr) fail();
    return reinterpret_cast<Function*>(address);
  }

 private:
  [[noreturn]] void fail() const { source.fail(0, std::string("a library that reads it is missing: ") + dlerror()); }

  void* handle = nullptr;
  const Source& source;
};

/// The library's function of this name, with the type that its header declares.
#define GECODE_GRAPH_FUNCTION(library, name) (library).function<decltype(name)>(#name)

}  // namespace Gecode::Graphs
