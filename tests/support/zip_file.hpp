// Workbooks for tests and fuzzers.
#pragma once

#include <zlib.h>

#include <cstdint>
#include <map>
#include <string>

namespace domsolve {

// A zip archive of these files, stored without compression.
inline std::string zip_of(const std::map<std::string, std::string>& files) {
  const auto little = [](std::size_t value, int bytes) {
    std::string text;
    for (int index = 0; index < bytes; ++index) text += static_cast<char>(value >> (8 * index));
    return text;
  };
  std::string entries;
  std::string directory;
  for (const auto& [name, text] : files) {
    const auto checksum = crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size());
    std::string facts = little(20, 2) + little(0, 8) + little(checksum, 4);
    facts += little(text.size(), 4) + little(text.size(), 4) + little(name.size(), 2) + little(0, 2);
    directory.append("PK\1\2" + little(20, 2))
        .append(facts)
        .append(10, '\0')
        .append(little(entries.size(), 4))
        .append(name);
    entries.append("PK\3\4").append(facts).append(name).append(text);
  }
  return entries + directory + "PK\5\6" + little(0, 4) + little(files.size(), 2) + little(files.size(), 2) +
         little(directory.size(), 4) + little(entries.size(), 4) + little(0, 2);
}

// The parts of a workbook whose one sheet has these <row> elements. Its shared strings are "item" and "MUG", and its
// style 1 is a date.
inline std::map<std::string, std::string> workbook_parts(const std::string& rows) {
  return {{"xl/workbook.xml", R"(<workbook><sheets><sheet name="Sheet1" r:id="a"/></sheets></workbook>)"},
          {"xl/_rels/workbook.xml.rels",
           R"(<Relationships><Relationship Id="a" Type="x/worksheet" Target="sheet.xml"/>
              <Relationship Id="b" Type="x/sharedStrings" Target="strings.xml"/>
              <Relationship Id="c" Type="x/styles" Target="/xl/styles.xml"/></Relationships>)"},
          {"xl/strings.xml", "<sst><si><t>item</t></si><si><t>MUG</t></si></sst>"},
          {"xl/styles.xml", R"(<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>)"},
          {"xl/sheet.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"}};
}

}  // namespace domsolve
