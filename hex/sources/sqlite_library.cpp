#include "hex/sources/sqlite_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "hex/sources/source.hpp"

namespace hexane::hex {

SqliteLibrary::Address SqliteLibrary::find(const char* name) {
  void* const library = dlopen("libsqlite3.so.0", RTLD_NOW);
  void* const function = library == nullptr ? nullptr : dlsym(library, name);
  if (function == nullptr) {
    throw SourceError(fmt::format("SQLite did not load: {}\nInstall the package libsqlite3-0.", dlerror()));
  }
  return {function};
}

const SqliteLibrary& SqliteLibrary::get() {
  static const SqliteLibrary kLibrary;
  return kLibrary;
}

}  // namespace hexane::hex
