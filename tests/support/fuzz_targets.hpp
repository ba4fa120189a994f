#pragma once

#include <map>
#include <string>

namespace hexane::tests {

/// Feeds bytes to one reader and runs what comes of them, within small limits. An `InputError` is a fine
/// outcome. Anything else that goes wrong ends in another exception or a crash.
using FuzzTarget = void (*)(const std::string& bytes);

/// By name: program, aspif, cnf, ng, and reference, whose bytes choose a program to compare with brute force.
const std::map<std::string, FuzzTarget>& fuzz_targets();

}  // namespace hexane::tests
