#include "domsolve/import/rows/xml_reader.hpp"

#include <expat.h>

#include <exception>
#include <memory>
#include <new>

#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Expat reads an unfinished tag again with every piece, which takes quadratic time.
constexpr std::size_t kMaxTagBytes = std::size_t{1} << 22;

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

class XmlParser {
 public:
  XmlParser(const std::string& part, XmlHandler& handler)
      : part_(part), handler_(handler), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_begin, on_end);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  // An empty piece ends the part.
  void feed(std::string_view piece) {
    bytes_without_event_ += piece.size();
    const XML_Status status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), piece.empty());
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
    if (bytes_without_event_ > kMaxTagBytes) fail("a tag is too long");
  }

 private:
  [[noreturn]] void fail(const char* cause) const {
    throw InputError("the workbook is damaged, in its part " + in_quotes(part_) + ": " + cause);
  }

  // An exception must not pass through Expat.
  template <class Action>
  static void from_c(void* self, const Action& action) {
    auto& parser = *static_cast<XmlParser*>(self);
    parser.bytes_without_event_ = 0;
    if (parser.failure_) return;
    try {
      action(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  static void on_begin(void* self, const char* name, const char** attributes) {
    from_c(self, [&](XmlParser& parser) {
      if (++parser.depth_ > kMaxNesting) parser.fail("it is nested too deeply");
      parser.handler_.begin({local_name(name), attributes});
    });
  }

  static void on_end(void* self, const char* name) {
    from_c(self, [&](XmlParser& parser) {
      --parser.depth_;
      parser.handler_.end(local_name(name));
    });
  }

  static void on_text(void* self, const char* text, int size) {
    from_c(self, [&](XmlParser& parser) { parser.handler_.text({text, static_cast<std::size_t>(size)}); });
  }

  static void on_doctype(void* self, const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*subset*/) {
    from_c(self, [](const XmlParser& parser) { parser.fail("it has a document type, as no workbook does"); });
  }

  const std::string& part_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::size_t depth_ = 0;
  std::size_t bytes_without_event_ = 0;
  std::exception_ptr failure_;
};

class ElementVisitor final : public XmlHandler {
 public:
  explicit ElementVisitor(std::function<void(const XmlElement&)> visit) : visit_(std::move(visit)) {}
  void begin(const XmlElement& element) override { visit_(element); }

 private:
  std::function<void(const XmlElement&)> visit_;
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) return pair[1];
  }
  return {};
}

void read_xml(ZipArchive& archive, const std::string& part, XmlHandler& handler) {
  XmlParser parser(part, handler);
  archive.read(part, [&](std::string_view piece) {
    parser.feed(piece);
    return !handler.has_enough();
  });
  if (!handler.has_enough()) parser.feed({});
}

void visit_elements(ZipArchive& archive, const std::string& part, std::function<void(const XmlElement&)> visit) {
  ElementVisitor visitor(std::move(visit));
  read_xml(archive, part, visitor);
}

}  // namespace domsolve
