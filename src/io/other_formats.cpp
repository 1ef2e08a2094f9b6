#include "io/other_formats.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace tutti {
namespace {

/// The first line that is neither blank nor a comment of SMT-LIB and BTOR2, without its margins.
std::string_view first_line_of(std::string_view text) {
    while (!text.empty()) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
        const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        if (!line.starts_with(';')) return line.substr(0, line.find_last_not_of(" \t") + 1);
        text.remove_prefix(line.size());
    }
    return {};
}

/// A comment, an objective, or a constraint such as `+2 x1 -1 x2 >= 1;`.
bool is_opb(std::string_view line) {
    return line.starts_with('*') || line.starts_with("min:") || line.starts_with("max:") ||
           (line.ends_with(';') && line.find('=') != std::string_view::npos &&
            line.find_first_not_of("0123456789+-~x<=>; \t") == std::string_view::npos);
}

std::string advice(std::string_view format, std::string_view way) {
    return concat("this is ", format, ", and Tutti reads DIMACS CNF; convert it with ", way);
}

}  // namespace

std::optional<std::string> advice_on_other_format(std::string_view start) {
    const std::string_view line = first_line_of(start);
    const std::vector<std::string_view> words = words_of(line.substr(0, 80));
    if (words.empty()) return std::nullopt;
    if (words[0] == "aig")
        return advice("AIGER",
                      "aigtocnf, or with ABC: abc -c 'read f.aig; orpos; write_cnf f.cnf'");
    if (words[0] == "aag") return advice("AIGER", "aigtocnf from the AIGER tools");
    if (line.starts_with('('))
        return advice("SMT-LIB", "a bit-blaster, such as Z3's tactics bit-blast and tseitin-cnf");
    if (words.size() > 1 && words[0] == "1" && words[1] == "sort")
        return advice("BTOR2", "btor2aiger and then aigtocnf");
    if (is_opb(line)) return advice("OPB (pseudo-Boolean)", "MiniSat+: minisat+ f.opb -cnf=f.cnf");
    return std::nullopt;
}

}  // namespace tutti
