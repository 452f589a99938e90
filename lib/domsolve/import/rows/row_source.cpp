#include "domsolve/import/rows/row_source.hpp"

#include <algorithm>
#include <sstream>

#include "domsolve/files/gzip_buffer.hpp"
#include "domsolve/files/text_decoder.hpp"
#include "domsolve/import/rows/row_parser.hpp"
#include "domsolve/import/rows/stray_quotes.hpp"
#include "domsolve/import/rows/workbook.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kStartBytes = std::size_t{1} << 18;  // in which the header must be

// The messages of what lies below do not name the file. Those that pass through from `on_row` do.
template <class Action>
auto naming(const std::string& file, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(file + ", ")) throw;
    throw InputError(file + ": " + error.what());
  } catch (const IoError& error) {
    throw IoError(file + ": " + error.what());
  }
}

class TextRows final : public RowSource {
 public:
  TextRows(std::unique_ptr<std::streambuf> bytes, std::string name, std::optional<char> delimiter,
           const ReadLimits& limits)
      : name_(std::move(name)),
        delimiter_(delimiter),
        bytes_(std::move(bytes)),
        stream_(bytes_.get()),
        decoder_(stream_, limits) {
    while (!ended_ && start_.size() < kStartBytes) {
      const std::string_view piece = decoder_.next();
      start_ += piece;
      ended_ = piece.empty();
    }
    if (ended_) start_ += '\n';
  }

  // Excel's own way to state the delimiter is a first line such as sep=;
  [[nodiscard]] std::vector<RowCut> cuts() const override {
    if (delimiter_) return {{*delimiter_}};
    const std::string_view start = std::string_view(start_).substr(start_.starts_with('"') ? 1 : 0);
    if (start.size() > 5 && fold_case(start.substr(0, 4)) == "sep=" && start.find_first_of("\"\r\n") == 5) {
      return {{start[4]}};
    }
    return {{','}, {';'}, {'\t'}, {'|'}};
  }

  [[nodiscard]] bool is_unicode() const override {
    const std::string_view lines = std::string_view(start_).substr(0, start_.find_last_of("\r\n") + 1);
    return decoder_.known_unicode() ||
           (find_invalid_utf8(lines) == std::string_view::npos &&
            std::ranges::any_of(lines, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; }));
  }

  [[nodiscard]] bool starts_quoted() const override { return start_.starts_with('"'); }

  void read_start(const RowCut& cut, const OnRow& on_row) override {
    RowParser(name_, cut.delimiter, true, on_row).feed(start_);
  }

  void read_all(const RowCut& cut, const RowForm& form, const OnRow& on_row) override {
    RowParser parser(name_, cut.delimiter, form.quoted, on_row);
    StrayQuoteFilter filter(
        cut.delimiter, form.width, [&parser](std::string_view text) { parser.feed(text); }, form.on_stray_quote);
    for (std::string_view piece = start_; !piece.empty(); piece = next_piece()) {
      if (form.quoted) {
        filter.feed(piece);
      } else {
        parser.feed(piece);
      }
    }
    filter.finish();
    parser.finish();
  }

 private:
  std::string_view next_piece() {
    return ended_ ? std::string_view() : naming(name_, [this] { return decoder_.next(); });
  }

  std::string name_;
  std::optional<char> delimiter_;
  std::unique_ptr<std::streambuf> bytes_;
  std::istream stream_;
  TextDecoder decoder_;
  std::string start_;
  bool ended_ = false;
};

class WorkbookRows final : public RowSource {
 public:
  WorkbookRows(std::unique_ptr<ZipArchive> archive, std::string name, const std::string& sheet)
      : name_(std::move(name)), archive_(std::move(archive)), workbook_(*archive_) {
    const std::vector<Workbook::Page>& pages = workbook_.pages();
    std::string names;
    for (const Workbook::Page& page : pages) {
      if (sheet.empty() ? !page.hidden : fold_case(trim(page.name)) == fold_case(trim(sheet))) {
        cuts_.push_back({.sheet = page.name});
      }
      names += (names.empty() ? "" : ", ") + in_quotes(page.name);
    }
    if (!cuts_.empty()) return;
    const std::string missing = sheet.empty() ? "is visible" : "is named " + in_quotes(sheet);
    throw InputError("no sheet " + missing + "; choose with --sheet among " + names);
  }

  [[nodiscard]] std::vector<RowCut> cuts() const override { return cuts_; }
  [[nodiscard]] bool is_unicode() const override { return true; }
  void read_start(const RowCut& cut, const OnRow& on_row) override {
    RowMarks marks;
    read(cut, kMostRowsAbove, marks, on_row);
  }
  void read_all(const RowCut& cut, const RowForm& form, const OnRow& on_row) override {
    RowMarks marks;
    read(cut, kMaxRows, form.marks != nullptr ? *form.marks : marks, on_row);
  }

 private:
  void read(const RowCut& cut, std::size_t most_rows, RowMarks& marks, const OnRow& on_row) {
    const Workbook::Page& page = *std::ranges::find(workbook_.pages(), cut.sheet, &Workbook::Page::name);
    naming(name_, [&] { workbook_.read(page, most_rows, marks, on_row); });
  }

  std::string name_;
  std::unique_ptr<ZipArchive> archive_;
  Workbook workbook_;
  std::vector<RowCut> cuts_;
};

// Shops mail a large export zipped, and postcode tables are published so, with a note beside them.
std::string only_table_in(ZipArchive& archive) {
  if (archive.has("content.xml") || archive.has("xl/workbook.bin")) {
    throw InputError("is an .ods or .xlsb workbook; save it as .xlsx or CSV");
  }
  std::vector<std::string> names = archive.names();
  std::erase_if(names, [](const std::string& name) {
    return name.ends_with('/') || name.starts_with("__MACOSX/") || fold_case(name).starts_with("readme");
  });
  if (names.size() != 1) {
    throw InputError("is a zip archive of " + std::to_string(names.size()) + " files, not a workbook; unpack it first");
  }
  std::string text;
  archive.read(names[0], [&text](std::string_view piece) { return !text.append(piece).empty(); });
  return text;
}

}  // namespace

std::unique_ptr<RowSource> open_rows(std::istream& input, const std::string& name, std::optional<char> delimiter,
                                     const std::string& sheet, const ReadLimits& limits) {
  return naming(name, [&]() -> std::unique_ptr<RowSource> {
    auto bytes = std::make_unique<GzipBuffer>(*input.rdbuf(), limits);
    if (bytes->start().starts_with("\xD0\xCF\x11\xE0")) {
      throw InputError("is an .xls workbook, or one with a password; save it as .xlsx or CSV, without a password");
    }
    if (!bytes->start().starts_with("PK\x03\x04")) {
      return std::make_unique<TextRows>(std::move(bytes), name, delimiter, limits);
    }
    auto archive = std::make_unique<ZipArchive>(*bytes, limits);
    if (Workbook::is_in(*archive)) return std::make_unique<WorkbookRows>(std::move(archive), name, sheet);
    std::string table = only_table_in(*archive);
    const bool is_archive = table.starts_with("PK\x03\x04");
    auto inner = std::make_unique<std::stringbuf>(std::move(table), std::ios::in);
    if (!is_archive) return std::make_unique<TextRows>(std::move(inner), name, delimiter, limits);
    archive = std::make_unique<ZipArchive>(*inner, limits);
    if (!Workbook::is_in(*archive)) throw InputError("is a zip archive within another; unpack it first");
    return std::make_unique<WorkbookRows>(std::move(archive), name, sheet);
  });
}

}  // namespace domsolve
