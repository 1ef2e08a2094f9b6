#pragma once

#include <string_view>

#include "base/big_vector.hpp"
#include "io/byte_source.hpp"

namespace tutti {

/// Whole lines of text, followed in memory by the padding that `scan_block` reads.
struct TextBlock {
    BigVector<char> bytes;
    std::size_t size = 0;

    [[nodiscard]] std::string_view text() const { return {bytes.data(), size}; }
};

/// Cuts a stream into blocks at line ends, so that each can be scanned by itself.
class LineBlocks {
public:
    LineBlocks(ByteSource& source, std::size_t block_size)
        : source_(source), block_size_(block_size) {}

    /// Fills the next block. Returns false if there is none.
    bool next(TextBlock& block);

    /// Whether the stream ended in the middle of a line. The last block has a line end added.
    [[nodiscard]] bool last_line_open() const { return last_line_open_; }

private:
    ByteSource& source_;
    std::size_t block_size_;
    std::string carried_;  // the beginning of a line that did not end in the previous block
    bool exhausted_ = false;
    bool last_line_open_ = false;
};

}  // namespace tutti
