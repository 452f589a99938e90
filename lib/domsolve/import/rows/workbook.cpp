#include "domsolve/import/rows/workbook.hpp"

#include <unicode/unistr.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "domsolve/import/cells/dates.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/rows/merged_cells.hpp"
#include "domsolve/import/rows/xml_reader.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr const char* kUsualPart = "xl/workbook.xml";
constexpr std::size_t kMaxPages = 1000;
constexpr std::size_t kMaxStyles = 1'000'000;
constexpr int kShownDigits = 15;  // Excel stores 17, so that 0.1 + 0.2 has a tail

std::size_t index_in(std::string_view text, std::size_t otherwise) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

// A relationship's target is relative to the folder of the part that has it.
std::string part_at(const std::string& source, std::string_view target) {
  std::string path(target);
  std::ranges::replace(path, '\\', '/');
  for (std::size_t at = 0; (at = path.find("%20", at)) != std::string::npos;) path.replace(at, 3, " ");
  return (std::filesystem::path(source).parent_path() / path).lexically_normal().relative_path().string();
}

// Nearly always the usual part, but the package may name any. Empty if it has none.
std::string find_workbook_part(ZipArchive& archive) {
  if (archive.has(kUsualPart)) return kUsualPart;
  std::string part;
  if (!archive.has("_rels/.rels")) return part;
  visit_elements(archive, "_rels/.rels", [&](const XmlElement& element) {
    if (element["Type"].ends_with("/officeDocument")) part = part_at("", element["Target"]);
  });
  return part.ends_with(".bin") || !archive.has(part) ? "" : part;
}

// What XML cannot hold is spelled like _x000D_, and so is the _ of a text that merely looks so.
std::string unescaped(std::string_view text) {
  constexpr std::size_t kEscapeBytes = 7;
  std::string plain;
  for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos && at + kEscapeBytes <= text.size();) {
    unsigned code = 0;
    const char* const end = text.data() + at + kEscapeBytes - 1;
    const bool is_escape = *end == '_' && std::from_chars(text.data() + at + 2, end, code, 16).ptr == end;
    plain += text.substr(0, is_escape ? at : at + 1);
    if (is_escape && code != '\r') icu::UnicodeString(static_cast<char16_t>(code)).toUTF8String(plain);
    text.remove_prefix(at + (is_escape ? kEscapeBytes : 1));
  }
  return plain.append(text);
}

bool is_true(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

// Gathers the text of a cell or a shared string, which may come in runs and have a guide to its pronunciation.
class TextReader : public XmlHandler {
 public:
  void begin(const XmlElement& element) override {
    if (element.name == "rPh") in_guide_ = true;
    in_text_ = !in_guide_ && (element.name == "t" || element.name == "v");
  }
  void end(std::string_view name) override {
    if (name == "rPh") in_guide_ = false;
    in_text_ = false;
  }
  void text(std::string_view piece) override {
    if (in_text_ && text_.append(piece).size() > kMaxRowBytes) throw InputError("a cell is longer than 1 MB");
  }

 protected:
  std::string take_text() {
    std::string text = unescaped(text_);
    text_.clear();
    return text;
  }

 private:
  std::string text_;
  bool in_text_ = false;
  bool in_guide_ = false;
};

class SharedStringReader final : public TextReader {
 public:
  explicit SharedStringReader(CellList& strings) : strings_(strings) {}
  void end(std::string_view name) override {
    TextReader::end(name);
    if (name == "si") strings_.add(take_text());
  }

 private:
  CellList& strings_;
};

std::vector<NumberFormat> read_formats(ZipArchive& archive, const std::string& part) {
  std::map<std::size_t, NumberFormat> custom;
  std::vector<NumberFormat> formats;
  bool of_cells = false;
  visit_elements(archive, part, [&](const XmlElement& element) {
    if (formats.size() + custom.size() > kMaxStyles) throw InputError("the workbook has too many styles");
    const std::size_t id = index_in(element["numFmtId"], 0);
    if (element.name == "numFmt") custom.emplace(id, NumberFormat::of_code(element["formatCode"]));
    if (element.name == "cellXfs" || element.name == "cellStyleXfs") of_cells = element.name == "cellXfs";
    if (element.name != "xf" || !of_cells) return;
    formats.push_back(custom.contains(id) ? custom[id] : NumberFormat::of_id(id));
  });
  return formats;
}

}  // namespace

class Workbook::PageReader final : public TextReader {
 public:
  PageReader(const Workbook& workbook, const Page& page, std::size_t most_rows, RowMarks& marks, const OnRow& on_row)
      : workbook_(workbook),
        merged_(workbook.archive_, page.part),
        rows_left_(most_rows),
        marks_(marks),
        on_row_(on_row) {}

  void begin(const XmlElement& element) override {
    TextReader::begin(element);
    if (element.name == "c") {
      column_ = column_in(element["r"], column_);
      type_ = element["t"];
      style_ = index_in(element["s"], 0);
      has_formula_ = false;
    } else if (element.name == "f") {
      has_formula_ = true;
    } else if (element.name == "row") {
      const std::size_t next = index_in(element["r"], row_ + 1);
      if (next <= row_ || next > kMaxRows) fail("is followed by a row that is out of order");
      row_ = next;
      column_ = 0;
      cells_.clear();
      marks_ = {.hidden = is_true(element["hidden"])};
    }
  }

  void end(std::string_view name) override {
    TextReader::end(name);
    if (name == "c") {
      add_cell(value_of(take_text()));
      ++column_;
    } else if (name == "row" && cells_.bytes() > 0 && rows_left_ > 0) {
      --rows_left_;
      merged_.fill(row_, cells_, marks_);
      on_row_(static_cast<std::uint32_t>(row_), cells_);
    }
  }

  [[nodiscard]] bool has_enough() const override { return rows_left_ == 0; }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError("the workbook is damaged: row " + std::to_string(row_) + ' ' + cause);
  }

  void add_cell(const std::string& value) {
    if (value.empty()) return;
    if (column_ >= kMaxCells || column_ < cells_.size()) fail("has a cell that is out of place");
    if (cells_.bytes() > kMaxRowBytes) fail("is longer than 1 MB");
    cells_.pad_to(column_);
    cells_.add(value);
  }

  [[nodiscard]] std::string value_of(std::string text) const {
    // Some libraries save a formula without working it out. As a blank it would pass for "no limit" or "no cost".
    // Others store 0, and ask for everything to be worked out on opening.
    const bool stands_in = text.empty() ? type_ != "str" : text == "0" && workbook_.awaits_calculation_;
    if (has_formula_ && stands_in) return std::string(kNotCalculated);
    if (text.empty()) return text;
    if (type_ == "s") {
      const std::size_t index = index_in(text, workbook_.shared_strings_.size());
      if (index >= workbook_.shared_strings_.size()) fail("refers to a text that is not there");
      return std::string(workbook_.shared_strings_[index]);
    }
    if (type_ == "b") return text == "0" ? "FALSE" : "TRUE";
    const std::optional<double> number = type_.empty() || type_ == "n" ? parse_number(text) : std::nullopt;
    if (!number) return text;
    static const NumberFormat general;
    const NumberFormat& format = style_ < workbook_.formats_.size() ? workbook_.formats_[style_] : general;
    if (const auto date = format.is_date ? date_of_serial(*number, workbook_.from_1904_) : std::nullopt) {
      return iso_date(*date);
    }
    if (format.is_percent) return format_significant(*number * 100) + '%';
    if (!all_digits(text)) text = format_significant(*number, kShownDigits);
    return all_digits(text) ? format.padded(text) : text;
  }

  const Workbook& workbook_;
  MergedCells merged_;
  std::size_t rows_left_;
  RowMarks& marks_;
  const OnRow& on_row_;
  CellList cells_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  bool has_formula_ = false;
};

bool Workbook::is_in(ZipArchive& archive) { return !find_workbook_part(archive).empty(); }

Workbook::Workbook(ZipArchive& archive) : archive_(archive) {
  std::map<std::string, std::string, std::less<>> page_parts;
  std::string strings_part;
  std::string styles_part;
  const std::string book = find_workbook_part(archive);
  const std::string links = part_at(book, "_rels/" + std::filesystem::path(book).filename().string() + ".rels");
  visit_elements(archive, links, [&](const XmlElement& element) {
    const std::string part = part_at(book, element["Target"]);
    if (element["Type"].ends_with("/worksheet") && page_parts.size() <= kMaxPages)
      page_parts.emplace(element["Id"], part);
    if (element["Type"].ends_with("/sharedStrings")) strings_part = part;
    if (element["Type"].ends_with("/styles")) styles_part = part;
  });
  visit_elements(archive, book, [&](const XmlElement& element) {
    if (is_true(element["date1904"])) from_1904_ = true;
    if (is_true(element["fullCalcOnLoad"])) awaits_calculation_ = true;
    const auto part = page_parts.find(element["id"]);
    if (element.name != "sheet" || part == page_parts.end()) return;
    if (pages_.size() == kMaxPages) throw InputError("the workbook has more than 1,000 sheets");
    pages_.push_back({unescaped(element["name"]), part->second, element["state"].ends_with("idden")});
  });
  if (pages_.empty()) throw InputError("the workbook has no sheets");
  if (archive.has(styles_part)) formats_ = read_formats(archive, styles_part);
  SharedStringReader strings(shared_strings_);
  if (archive.has(strings_part)) read_xml(archive, strings_part, strings);
}

void Workbook::read(const Page& page, std::size_t most_rows, RowMarks& marks, const OnRow& on_row) {
  PageReader reader(*this, page, most_rows, marks, on_row);
  read_xml(archive_, page.part, reader);
}

}  // namespace domsolve
