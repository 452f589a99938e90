#include "domsolve/import/rows/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "domsolve/import/cells/dates.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/rows/xml_reader.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr const char* kWorkbookPart = "xl/workbook.xml";
constexpr std::size_t kMaxPages = 1000;
constexpr std::size_t kMaxStyles = 1'000'000;
constexpr int kShownDigits = 15;  // Excel stores 17, so that 0.1 + 0.2 has a tail

std::size_t index_in(std::string_view text, std::size_t otherwise) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

// For parts of which only the attributes matter.
class ElementVisitor final : public XmlHandler {
 public:
  explicit ElementVisitor(std::function<void(const XmlElement&)> visit) : visit_(std::move(visit)) {}
  void begin(const XmlElement& element) override { visit_(element); }

 private:
  std::function<void(const XmlElement&)> visit_;
};

void visit_elements(ZipArchive& archive, const std::string& part, std::function<void(const XmlElement&)> visit) {
  ElementVisitor visitor(std::move(visit));
  read_xml(archive, part, visitor);
}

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
    // XML cannot hold a carriage return, so Excel spells it out.
    constexpr std::string_view kReturn = "_x000D_";
    std::string text;
    std::size_t from = 0;
    for (std::size_t at = 0; (at = text_.find(kReturn, from)) != std::string::npos; from = at + kReturn.size()) {
      text.append(text_, from, at - from);
    }
    text.append(text_, from);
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

Workbook::NumberFormat format_of_code(std::string_view code) {
  constexpr std::size_t kMostDigits = 20;
  if (code.find_first_not_of('0') == std::string_view::npos) return {.digits = std::min(code.size(), kMostDigits)};
  if (code == "00000\\-0000" || code == "00000-0000") return {.digits = 9};
  char closing = 0;  // of a literal text or a colour
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char letter = code[at];
    if (closing != 0) {
      if (letter == closing) closing = 0;
    } else if (letter == '"' || letter == '[') {
      closing = letter == '[' ? ']' : '"';
    } else if (letter == '\\' || letter == '_' || letter == '*') {
      ++at;
    } else if (std::string_view("dDyY").find(letter) != std::string_view::npos) {
      return {.is_date = code.find_first_of("mM") != std::string_view::npos};
    }
  }
  return {};
}

// ECMA-376 fixes these numbers; those from 27 are for East Asia.
bool is_built_in_date(std::size_t id) {
  return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
}

std::vector<Workbook::NumberFormat> read_formats(ZipArchive& archive, const std::string& part) {
  std::map<std::size_t, Workbook::NumberFormat> custom;
  std::vector<Workbook::NumberFormat> formats;
  bool of_cells = false;
  visit_elements(archive, part, [&](const XmlElement& element) {
    if (formats.size() + custom.size() > kMaxStyles) throw InputError("the workbook has too many styles");
    const std::size_t id = index_in(element["numFmtId"], 0);
    if (element.name == "numFmt") custom.emplace(id, format_of_code(element["formatCode"]));
    if (element.name == "cellXfs" || element.name == "cellStyleXfs") of_cells = element.name == "cellXfs";
    if (element.name != "xf" || !of_cells) return;
    formats.push_back(custom.contains(id) ? custom[id] : Workbook::NumberFormat{.is_date = is_built_in_date(id)});
  });
  return formats;
}

// Of a reference such as AB12, from 0.
std::size_t column_in(std::string_view reference, std::size_t otherwise) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    column = column * 26 + static_cast<std::size_t>(letter - 'A' + 1);
  }
  return column == 0 ? otherwise : column - 1;
}

}  // namespace

class Workbook::PageReader final : public TextReader {
 public:
  PageReader(const Workbook& workbook, std::size_t most_rows, const OnRow& on_row)
      : workbook_(workbook), rows_left_(most_rows), on_row_(on_row) {}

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
    }
  }

  void end(std::string_view name) override {
    TextReader::end(name);
    if (name == "c") {
      add_cell(value_of(take_text()));
      ++column_;
    } else if (name == "row" && cells_.bytes() > 0 && rows_left_ > 0) {
      --rows_left_;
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
    if (text.empty()) return has_formula_ && type_ != "str" ? "#FORMULA NOT CALCULATED" : text;
    if (type_ == "s") {
      const std::size_t index = index_in(text, workbook_.shared_strings_.size());
      if (index >= workbook_.shared_strings_.size()) fail("refers to a text that is not there");
      return std::string(workbook_.shared_strings_[index]);
    }
    if (type_ == "b") return text == "0" ? "FALSE" : "TRUE";
    const std::optional<double> number = type_.empty() || type_ == "n" ? parse_number(text) : std::nullopt;
    if (!number) return text;
    const NumberFormat format = style_ < workbook_.formats_.size() ? workbook_.formats_[style_] : NumberFormat();
    if (const auto date = format.is_date ? date_of_serial(*number, workbook_.from_1904_) : std::nullopt) {
      return iso_date(*date);
    }
    if (!all_digits(text)) text = format_significant(*number, kShownDigits);
    if (all_digits(text) && text.size() < format.digits) text.insert(0, format.digits - text.size(), '0');
    return text;
  }

  const Workbook& workbook_;
  std::size_t rows_left_;
  const OnRow& on_row_;
  CellList cells_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  bool has_formula_ = false;
};

bool Workbook::is_in(const ZipArchive& archive) { return archive.has(kWorkbookPart); }

Workbook::Workbook(ZipArchive& archive) : archive_(archive) {
  std::map<std::string, std::string, std::less<>> page_parts;
  std::string strings_part;
  std::string styles_part;
  visit_elements(archive, "xl/_rels/workbook.xml.rels", [&](const XmlElement& element) {
    const std::string_view target = element["Target"];
    const std::string part = target.starts_with('/') ? std::string(target.substr(1)) : "xl/" + std::string(target);
    if (element["Type"].ends_with("/worksheet") && page_parts.size() <= kMaxPages)
      page_parts.emplace(element["Id"], part);
    if (element["Type"].ends_with("/sharedStrings")) strings_part = part;
    if (element["Type"].ends_with("/styles")) styles_part = part;
  });
  visit_elements(archive, kWorkbookPart, [&](const XmlElement& element) {
    if (element["date1904"] == "1" || element["date1904"] == "true") from_1904_ = true;
    const auto part = page_parts.find(element["id"]);
    if (element.name != "sheet" || part == page_parts.end()) return;
    if (pages_.size() == kMaxPages) throw InputError("the workbook has more than 1,000 sheets");
    pages_.push_back({std::string(element["name"]), part->second, element["state"].ends_with("idden")});
  });
  if (pages_.empty()) throw InputError("the workbook has no sheets");
  if (archive.has(styles_part)) formats_ = read_formats(archive, styles_part);
  SharedStringReader strings(shared_strings_);
  if (archive.has(strings_part)) read_xml(archive, strings_part, strings);
}

void Workbook::read(const Page& page, std::size_t most_rows, const OnRow& on_row) {
  PageReader reader(*this, most_rows, on_row);
  read_xml(archive_, page.part, reader);
}

}  // namespace domsolve
