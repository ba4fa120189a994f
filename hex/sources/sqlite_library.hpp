#pragma once

#include <sqlite3.h>

namespace hexane::hex {

/// SQLite's functions. The library is loaded on first use, since linking it adds 5% to the memory of a small
/// run.
class SqliteLibrary {
  /// Converts to any pointer to a function.
  struct Address {
    template <typename Function>
    operator Function*() const {
      return reinterpret_cast<Function*>(value);
    }
    void* value;
  };

  static Address find(const char* name);

 public:
  /// Throws a `SourceError` if it is not installed.
  static const SqliteLibrary& get();

  decltype(&sqlite3_bind_int64) bind_int64 = find("sqlite3_bind_int64");
  decltype(&sqlite3_bind_null) bind_null = find("sqlite3_bind_null");
  decltype(&sqlite3_bind_parameter_count) bind_parameter_count = find("sqlite3_bind_parameter_count");
  decltype(&sqlite3_bind_text64) bind_text64 = find("sqlite3_bind_text64");
  decltype(&sqlite3_busy_handler) busy_handler = find("sqlite3_busy_handler");
  decltype(&sqlite3_close) close = find("sqlite3_close");
  decltype(&sqlite3_column_bytes) column_bytes = find("sqlite3_column_bytes");
  decltype(&sqlite3_column_count) column_count = find("sqlite3_column_count");
  decltype(&sqlite3_column_double) column_double = find("sqlite3_column_double");
  decltype(&sqlite3_column_int64) column_int64 = find("sqlite3_column_int64");
  decltype(&sqlite3_column_name) column_name = find("sqlite3_column_name");
  decltype(&sqlite3_column_text) column_text = find("sqlite3_column_text");
  decltype(&sqlite3_column_type) column_type = find("sqlite3_column_type");
  decltype(&sqlite3_errcode) errcode = find("sqlite3_errcode");
  decltype(&sqlite3_errmsg) errmsg = find("sqlite3_errmsg");
  decltype(&sqlite3_errstr) errstr = find("sqlite3_errstr");
  decltype(&sqlite3_exec) exec = find("sqlite3_exec");
  decltype(&sqlite3_finalize) finalize = find("sqlite3_finalize");
  decltype(&sqlite3_limit) limit = find("sqlite3_limit");
  decltype(&sqlite3_open_v2) open_v2 = find("sqlite3_open_v2");
  decltype(&sqlite3_prepare_v2) prepare_v2 = find("sqlite3_prepare_v2");
  decltype(&sqlite3_progress_handler) progress_handler = find("sqlite3_progress_handler");
  decltype(&sqlite3_reset) reset = find("sqlite3_reset");
  decltype(&sqlite3_step) step = find("sqlite3_step");
  decltype(&sqlite3_stmt_readonly) stmt_readonly = find("sqlite3_stmt_readonly");
};

}  // namespace hexane::hex
