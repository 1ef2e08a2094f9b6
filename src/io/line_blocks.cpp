#include "io/line_blocks.hpp"

#include <algorithm>

namespace tutti {

bool LineBlocks::next(TextBlock& block) {
    constexpr std::size_t padding = 16;
    BigVector<char>& bytes = block.bytes;
    bytes.assign(carried_.begin(), carried_.end());
    std::size_t cut = std::string_view::npos;
    while (cut == std::string_view::npos && !exhausted_) {
        const std::size_t start = bytes.size();
        bytes.resize(start + block_size_);
        std::size_t filled = start;
        while (filled < bytes.size() && !exhausted_) {
            const std::size_t count = source_.read(std::span(bytes).subspan(filled));
            exhausted_ = count == 0;
            filled += count;
        }
        bytes.resize(filled);
        // A carriage return at the very end may yet be followed by its line feed.
        std::string_view fresh(bytes.data() + start, filled - start);
        if (fresh.ends_with('\r')) fresh.remove_suffix(1);
        cut = fresh.find_last_of("\r\n");
        if (cut != std::string_view::npos) cut += start + 1;
    }
    if (exhausted_) {
        if (!bytes.empty() && bytes.back() != '\n' && bytes.back() != '\r') {
            last_line_open_ = true;
            bytes.push_back('\n');
        }
        cut = bytes.size();
    }
    carried_.assign(bytes.data() + cut, bytes.size() - cut);
    block.size = cut;
    bytes.resize(cut);
    bytes.resize(cut + padding, '\0');
    return cut > 0;
}

}  // namespace tutti
