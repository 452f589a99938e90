#include "domsolve/import/rows/row_parser.hpp"

#include <csv.h>

#include <new>

#include "domsolve/model/errors.hpp"

namespace domsolve {
namespace {

constexpr unsigned char kNoQuote = 0x02;  // libcsv needs one, and no text has this control character
constexpr std::size_t kStepBytes = std::size_t{1} << 16;
constexpr const char* kLongRow = "is longer than 1 MB; a quote may have been left open";

}  // namespace

RowParser::RowParser(std::string file, char delimiter, bool quoted, OnRow on_row)
    : file_(std::move(file)), on_row_(std::move(on_row)), parser_(std::make_unique<csv_parser>()) {
  // Not strict: exports leave the quote in 5" PIPE as it is.
  csv_init(parser_.get(), CSV_REPALL_NL);
  csv_set_delim(parser_.get(), static_cast<unsigned char>(delimiter));
  if (!quoted) csv_set_quote(parser_.get(), kNoQuote);
  csv_set_blk_size(parser_.get(), kStepBytes);
}

RowParser::~RowParser() { csv_free(parser_.get()); }

void RowParser::feed(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size(); at += kStepBytes) {
    const std::string_view step = bytes.substr(at, kStepBytes);
    const std::size_t parsed = csv_parse(parser_.get(), step.data(), step.size(), on_cell, on_row_end, this);
    if (failure_) std::rethrow_exception(failure_);
    if (parsed != step.size()) throw std::bad_alloc();
    if (csv_get_buffer_size(parser_.get()) > kMaxRowBytes) fail(kLongRow);
  }
}

void RowParser::finish() {
  csv_set_opts(parser_.get(), CSV_STRICT | CSV_STRICT_FINI);
  if (csv_fini(parser_.get(), on_cell, on_row_end, this) != 0) fail("has a quote that is never closed");
  if (failure_) std::rethrow_exception(failure_);
}

// An exception must not pass through libcsv.
template <class Action>
void RowParser::from_c(const Action& action) {
  if (failure_) return;
  try {
    action();
  } catch (...) {
    failure_ = std::current_exception();
  }
}

void RowParser::on_cell(void* bytes, std::size_t size, void* self) {
  auto& parser = *static_cast<RowParser*>(self);
  parser.from_c([&] {
    if (parser.cells_.size() == kMaxCells) parser.fail("has more than 16,384 cells");
    if (parser.cells_.bytes() > kMaxRowBytes) parser.fail(kLongRow);
    parser.cells_.add({static_cast<const char*>(bytes), size});
  });
}

void RowParser::on_row_end(int terminator, void* self) {
  auto& parser = *static_cast<RowParser*>(self);
  parser.from_c([&] { parser.end_row(terminator); });
}

void RowParser::end_row(int terminator) {
  const bool ends_crlf = terminator == '\n' && last_terminator_ == '\r' && cells_.size() == 0;
  last_terminator_ = terminator;
  if (ends_crlf) return;
  if (row_ > kMaxRows) fail("is past the limit on rows");
  if (cells_.bytes() > 0) on_row_(row_, cells_);
  cells_.clear();
  ++row_;
}

void RowParser::fail(const std::string& cause) const {
  throw InputError(file_ + ", row " + std::to_string(row_) + ": " + cause);
}

}  // namespace domsolve
