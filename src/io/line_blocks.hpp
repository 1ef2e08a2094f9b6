#pragma once

#include <cstdint>
#include <string_view>

#include "base/big_vector.hpp"
#include "io/byte_source.hpp"

namespace tutti {

/// Text that can be scanned by itself, followed in memory by the padding that `scan_block` reads.
struct TextBlock {
    BigVector<char> bytes;
    std::size_t size = 0;
    std::uint64_t indent = 0;  ///< how much of its first line was in earlier blocks
    /// The stream ends with this block, in the middle of a line. The block has a line end added.
    bool last_line_open = false;

    [[nodiscard]] std::string_view text() const { return {bytes.data(), size}; }
};

/// Cuts a stream of DIMACS into blocks at line ends. A line that outlasts a block is kept whole
/// only if it is an XOR constraint or a projection. One of clauses is cut before a number. Of any
/// other only the beginning is passed on: it is a comment or an error.
class LineBlocks {
public:
    LineBlocks(ByteSource& source, std::size_t block_size)
        : source_(source), block_size_(block_size) {}

    /// Fills the next block, which may be empty. Returns false if there is none.
    bool next(TextBlock& block);

private:
    std::size_t fill(BigVector<char>& bytes);
    void read_more(BigVector<char>& bytes);
    std::size_t cut_long_line(BigVector<char>& line);
    void skip_line(BigVector<char>& bytes);

    ByteSource& source_;
    std::size_t block_size_;
    std::string carried_;       // the beginning of a line that did not end in the previous block
    std::uint64_t indent_ = 0;  // what came before that on its line
    bool skipping_ = false;     // the rest of a line
    bool exhausted_ = false;
};

}  // namespace tutti
