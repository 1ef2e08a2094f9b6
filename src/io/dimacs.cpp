#include "io/dimacs.hpp"

#include <array>

#include "io/decompress.hpp"
#include "io/dimacs_assembler.hpp"
#include "io/encoding.hpp"
#include "io/line_blocks.hpp"
#include "io/other_formats.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

/// Unpacks, scans and assembles the text as a pipeline of blocks.
void read_text(ByteSource& text, DimacsAssembler& assembler, std::size_t block_size, TaskPool& pool,
               const StopSignal& stop) {
    // Each item may have to wake a thread.
    constexpr std::size_t blocks_in_item = 4;
    struct Item {
        std::array<TextBlock, blocks_in_item> blocks;
        std::array<ScannedBlock, blocks_in_item> scanned;
        std::size_t count = 0;
    };
    // A text of one block is not worth a thread.
    TaskPool serial;
    TaskPool& helpers = text.peek(block_size).size() < block_size ? serial : pool;
    const std::size_t most_blocks = helpers.slots() == 1 ? 1 : blocks_in_item;
    std::vector<Item> items(std::min(3 * helpers.slots(), 24U));
    LineBlocks blocks(text, block_size);
    // A fault in the bytes waits for the blocks before it, so the first in the file is told.
    std::exception_ptr fault;

    const auto unpack = [&](std::size_t place) {
        Item& item = items[place];
        item.count = 0;
        try {
            for (; !fault && item.count < most_blocks && blocks.next(item.blocks[item.count]);
                 ++item.count)
                stop.throw_if_raised();
        } catch (const SourceError&) {
            fault = std::current_exception();
        }
        return item.count > 0;
    };
    const auto scan = [&](std::size_t place) {
        Item& item = items[place];
        for (std::size_t i = 0; i < item.count; ++i)
            item.scanned[i] = scan_block(item.blocks[i].text(), item.blocks[i].indent);
    };
    const auto assemble = [&](std::size_t place) {
        Item& item = items[place];
        for (std::size_t i = 0; i < item.count; ++i)
            assembler.add(std::move(item.scanned[i]), item.blocks[i].last_line_open);
    };
    helpers.run({items.size(), unpack, scan, assemble});
    if (fault) std::rethrow_exception(fault);
}

}  // namespace

DimacsFile read_dimacs(std::unique_ptr<ByteSource> source, const std::string& name,
                       const DimacsSettings& settings, TaskPool& pool, const StopSignal& stop) {
    return reading(name, [&] {
        std::string ignored;
        std::string encoding;
        const std::unique_ptr<ByteSource> text =
            decoded(decompressed(std::move(source), ignored), encoding);
        DimacsAssembler assembler(name, settings);
        if (const auto advice = advice_on_other_format(text->peek(format_sample_size)))
            throw InputError(name + ":1:1: " + *advice);
        if (!encoding.empty()) assembler.irregular({0, 1, encoding + " with a byte-order mark"});
        read_text(*text, assembler, settings.block_size, pool, stop);
        if (!ignored.empty()) assembler.warn(name, ignored, "ignoring it");
        return std::move(assembler).finish();
    });
}

}  // namespace tutti
