#include "support/browser.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace domsolve {
namespace {

using Json = nlohmann::json;

constexpr int kLongestSilenceMs = 180'000;

constexpr const char* kLayoutFaults = R"js((() => {
  const faults = [];
  const edge = document.documentElement.clientWidth;
  if (document.documentElement.scrollWidth > edge) faults.push("the page scrolls sideways");
  const boxes = (node, from, to) => {
    const range = new Range();
    range.setStart(node, from);
    range.setEnd(node, to);
    return [...range.getClientRects()].filter((box) => box.width > 0);
  };
  const wraps = (all) => all.some((box) => box.top >= all[0].bottom - 1);
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode() && faults.length < 10) {
    const node = texts.currentNode;
    const all = node.parentElement.closest("svg") ? [] : boxes(node, 0, node.length);
    if (all.length === 0) continue;
    if (all.some((box) => box.right > edge + 1)) faults.push(`beyond the edge: ${node.data}`);
    if (/\b(NaN|undefined)\b/.test(node.data)) faults.push(`not a value: ${node.data}`);
    if (!wraps(all)) continue;
    const isId = node.parentElement.matches("bdi");
    if (isId && node.length <= 24) faults.push(`broken id: ${node.data}`);
    for (const { 0: number, index } of isId ? [] : node.data.matchAll(/\d[\d,.]*\d/g)) {
      if (wraps(boxes(node, index, index + number.length))) faults.push(`broken number: ${number}`);
    }
  }
  return faults;
})())js";

std::string single_spaced(const std::string& text) {
  std::istringstream words(text);
  std::string spaced;
  for (std::string word; words >> word;) (spaced += spaced.empty() ? "" : " ") += word;
  return spaced;
}

std::string element(const std::string& selector) {
  return "(document.querySelector(" + Json(selector).dump() + ") ?? (() => { throw " +
         Json("nothing matches " + selector).dump() + "; })())";
}

// Chromium reads commands from descriptor 3, and answers on 4.
pid_t start_chromium(const Sandbox& box, int pipe) {
  const std::string profile = "--user-data-dir=" + box.path("profile").string();
  std::vector<const char*> words{"chromium",
                                 "--headless",
                                 "--disable-gpu",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--hide-scrollbars",
                                 "--remote-debugging-pipe",
                                 profile.c_str()};
  if (::geteuid() == 0) words.push_back("--no-sandbox");  // as root it does not start otherwise
  words.insert(words.end(), {"about:blank", nullptr});
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, pipe, 3);
  ::posix_spawn_file_actions_adddup2(&actions, pipe, 4);
  ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, box.path("log").c_str(), O_WRONLY | O_CREAT, 0600);
  ::posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  pid_t process = 0;
  const int error =
      ::posix_spawnp(&process, words[0], &actions, nullptr, const_cast<char* const*>(words.data()), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  return error == 0 ? process : 0;
}

bool is_complaint(const Json& event) {
  const std::string method = event.value("method", "");
  if (method == "Log.entryAdded") {
    return event["params"]["entry"]["level"] == "error" || event["params"]["entry"]["level"] == "warning";
  }
  return method == "Runtime.exceptionThrown" || method == "Runtime.consoleAPICalled";
}

}  // namespace

bool Browser::is_installed() { return Sandbox().run("command -v chromium && command -v pdftotext").exit_code == 0; }

Browser::Browser() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) throw std::runtime_error("no pipe");
  pipe_ = ends[0];
  process_ = start_chromium(box_, ends[1]);
  ::close(ends[1]);
  try {
    const Json target = call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
    session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}})["sessionId"];
    call("Runtime.enable");
    call("Log.enable");
    show_on(Medium::desktop);
  } catch (...) {
    stop();
    throw;
  }
}

Browser::~Browser() { stop(); }

void Browser::stop() noexcept {
  ::close(pipe_);
  if (process_ == 0) return;
  ::kill(process_, SIGTERM);
  ::waitpid(process_, nullptr, 0);
}

Json Browser::next_message() {
  std::size_t end = unread_.find('\0');
  while (end == std::string::npos) {
    std::array<char, 1 << 16> bytes{};
    pollfd waiting{pipe_, POLLIN, 0};
    const ssize_t size = ::poll(&waiting, 1, kLongestSilenceMs) == 1 ? ::read(pipe_, bytes.data(), bytes.size()) : 0;
    if (size <= 0) throw std::runtime_error("chromium does not answer: " + box_.read("log"));
    const std::size_t searched = unread_.size();
    end = unread_.append(bytes.data(), static_cast<std::size_t>(size)).find('\0', searched);
  }
  Json message = Json::parse(unread_.substr(0, end));
  unread_.erase(0, end + 1);
  return message;
}

Json Browser::call(const std::string& method, const Json& parameters) {
  Json request{{"id", ++calls_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) request["sessionId"] = session_;
  const std::string bytes = request.dump() + '\0';
  if (::send(pipe_, bytes.data(), bytes.size(), MSG_NOSIGNAL) != std::ssize(bytes)) {
    throw std::runtime_error("chromium does not listen: " + box_.read("log"));
  }
  for (;;) {
    Json message = next_message();
    if (is_complaint(message)) errors_.push_back(message["params"].dump());
    if (message.value("id", 0) != calls_) continue;
    if (message.contains("error")) throw std::runtime_error(method + ": " + message["error"].dump());
    return std::move(message["result"]);
  }
}

Json Browser::evaluate(const std::string& script) {
  Json answer = call("Runtime.evaluate", {{"expression", script}, {"awaitPromise", true}, {"returnByValue", true}});
  if (answer.contains("exceptionDetails")) throw std::runtime_error(answer["exceptionDetails"].dump());
  return std::move(answer["result"]["value"]);
}

// A script that has failed leaves its page busy, so the wait has an end.
void Browser::settle() {
  evaluate(R"js((async () => {
    const end = Date.now() + 60000;
    do await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    while (Date.now() < end && (document.readyState !== "complete" || document.querySelector("[aria-busy=true]")));
  })())js");
}

void Browser::open(const std::string& html, const std::string& fragment) {
  // A new name, or only the fragment would change.
  const std::string name = "page-" + std::to_string(calls_) + ".html";
  box_.write(name, html);
  call("Page.navigate", {{"url", "file://" + box_.path(name).string() + (fragment.empty() ? "" : "#" + fragment)}});
  settle();
  if (medium_ == Medium::paper) evaluate("dispatchEvent(new Event('beforeprint'))");
}

void Browser::show_on(Medium medium) {
  if (std::exchange(medium_, medium) == Medium::paper) evaluate("dispatchEvent(new Event('afterprint'))");
  call("Emulation.setEmulatedMedia", {{"media", medium == Medium::paper ? "print" : ""}});
  call("Emulation.setDeviceMetricsOverride",
       {{"width", static_cast<int>(medium)}, {"height", 800}, {"deviceScaleFactor", 1}, {"mobile", false}});
  if (medium == Medium::paper) evaluate("dispatchEvent(new Event('beforeprint'))");
  settle();
}

void Browser::click(const std::string& selector) {
  const Json box = evaluate("(() => { const node = " + element(selector) +
                            "; node.scrollIntoView({block: 'center'}); return node.getClientRects()[0].toJSON(); })()");
  const auto middle = [&box](const char* from, const char* to) {
    return (box[from].get<double>() + box[to].get<double>()) / 2;
  };
  for (const char* type : {"mousePressed", "mouseReleased"}) {
    call("Input.dispatchMouseEvent", {{"type", type},
                                      {"x", middle("left", "right")},
                                      {"y", middle("top", "bottom")},
                                      {"button", "left"},
                                      {"clickCount", 1}});
  }
  settle();
}

void Browser::type(const std::string& selector, const std::string& text) {
  evaluate(element(selector) + ".focus(), document.activeElement.select()");
  call("Input.insertText", {{"text", text}});
  settle();
}

void Browser::choose(const std::string& selector, const std::string& option) {
  evaluate(element(selector + " > [value=" + Json(option).dump() + "]") + ".selected = true");
  evaluate("['input', 'change'].forEach((name) => " + element(selector) + ".dispatchEvent(new Event(name)))");
  settle();
}

void Browser::back() {
  evaluate("new Promise((done) => { addEventListener('popstate', () => done(), {once: true}); history.back(); })");
  settle();
}

std::string Browser::text(const std::string& selector) {
  return single_spaced(evaluate(element(selector) + R"(.innerText.replace(/\s/g, " "))"));
}

std::vector<std::string> Browser::print() {
  box_.write("pdf.base64", call("Page.printToPDF", {{"preferCSSPageSize", true}})["data"]);
  const Outcome outcome = box_.run("base64 -d pdf.base64 | pdftotext -raw - -");
  if (outcome.exit_code != 0) throw std::runtime_error(outcome.err);
  std::vector<std::string> sheets;
  std::istringstream text(outcome.out);
  for (std::string sheet; std::getline(text, sheet, '\f');) sheets.push_back(single_spaced(sheet));
  return sheets;
}

std::vector<std::string> Browser::faults() {
  std::vector<std::string> faults = evaluate(kLayoutFaults);
  for (std::string& error : std::exchange(errors_, {})) faults.push_back(std::move(error));
  return faults;
}

}  // namespace domsolve
