#pragma once

#include <functional>
#include <map>
#include <unordered_set>
#include <vector>

#include "grounder/symbols/symbol.hpp"
#include "grounder/syntax/source_files.hpp"

namespace hexane::grounder {

/// Gives `@name(arguments)` its values.
///
/// One rule may be joined many times, and all of these must see the same values. So a function is called once
/// for the same arguments, until `outdate`.
class Functions {
 public:
  /// It may throw anything.
  using Provider = std::function<std::vector<Symbol>(Name name, Tuple arguments, Location call)>;

  void provide(Provider provider) { provider_ = std::move(provider); }
  /// The functions may have changed. Their old values are still known, to explain what was grounded with
  /// them.
  void outdate() {
    current_.clear();
    is_replaying_ = false;
  }
  /// Until `outdate`, no function is called for arguments that it has ever had.
  void replay() { is_replaying_ = true; }

  /// The values stay at their address until `outdate`.
  const std::vector<Symbol>& call(Name name, Tuple arguments, Location location) {
    std::pair key(name, std::vector(arguments.begin(), arguments.end()));
    if (const auto known = values_.find(key);
        known != values_.end() && (is_replaying_ || current_.contains(&known->second))) {
      return known->second;
    }
    if (!provider_) {
      throw InputError(location,
                       "this calls a function, but the program has no #script that could define it");
    }
    std::vector<Symbol> values = provider_(name, key.second, location);
    return **current_.insert(&(values_[std::move(key)] = std::move(values))).first;
  }

  /// None unless `call` has had these arguments.
  Tuple known_values(Name name, Tuple arguments) const {
    const auto known = values_.find({name, {arguments.begin(), arguments.end()}});
    return known == values_.end() ? Tuple() : known->second;
  }

 private:
  Provider provider_;
  std::map<std::pair<Name, std::vector<Symbol>>, std::vector<Symbol>> values_;
  std::unordered_set<const std::vector<Symbol>*> current_;
  bool is_replaying_ = false;
};

}  // namespace hexane::grounder
