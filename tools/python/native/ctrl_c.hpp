#pragma once

#include <csignal>
#include <stop_token>

namespace hexane::python {

/// Python sees Ctrl-C only between its own instructions. While this lives in Python's main thread, Ctrl-C
/// makes a request on `first`, and a second later on `last`. Python's own handler hears of it too.
///
/// Make it while holding the interpreter's lock.
class CtrlCWatch {
 public:
  CtrlCWatch(std::stop_source first, std::stop_source last);
  CtrlCWatch(const CtrlCWatch&) = delete;
  CtrlCWatch& operator=(const CtrlCWatch&) = delete;
  ~CtrlCWatch();

 private:
  bool is_watching_ = false;
};

}  // namespace hexane::python
