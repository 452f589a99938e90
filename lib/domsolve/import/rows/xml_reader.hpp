// The XML parts of a workbook as a stream of events. The only place that uses Expat.
#pragma once

#include <string>
#include <string_view>

#include "domsolve/files/zip_archive.hpp"

namespace domsolve {

// Names are without their prefix, which differs from one writer to the next.
struct XmlElement {
  std::string_view name;
  const char** attributes = nullptr;

  // Empty if it has none of that name.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;

  virtual void begin(const XmlElement& element) = 0;
  virtual void end(std::string_view /*name*/) {}
  virtual void text(std::string_view /*piece*/) {}
  [[nodiscard]] virtual bool has_enough() const { return false; }
};

// Throws InputError unless the part is well-formed, and has no document type with which to define entities.
void read_xml(ZipArchive& archive, const std::string& part, XmlHandler& handler);
// The same for a part of which only the attributes matter.
void visit_elements(ZipArchive& archive, const std::string& part, std::function<void(const XmlElement&)> visit);

}  // namespace domsolve
