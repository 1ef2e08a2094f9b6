#include "cluster/generation_codec.hpp"

#include <cassert>

#include "checkpoint/codec.hpp"

namespace tutti {

std::string encode_generation(const Generation& generation) {
    assert(generation.additions.empty());
    Encoder encoder;
    encoder(generation.number, generation.map.to_permanent, generation.map.images,
            generation.parities, generation.parity_edition, generation.splits);

    ClauseList piece;
    generation.for_each_clause([&](Lits clause) {
        piece.add(clause);
        if (piece.size() < Generation::clauses_in_piece) return;
        encoder(piece);
        piece.clear();
    });
    encoder(piece);  // the only one that is not full
    return std::move(encoder.bytes);
}

std::shared_ptr<Generation> decode_generation(std::string_view bytes, TaskPool& pool) {
    Decoder decoder(bytes);
    std::uint32_t number = 0;
    VariableMap map;
    Parities parities;
    std::uint64_t parity_edition = 0;
    std::vector<Var> splits;
    decoder(number, map.to_permanent, map.images, parities, parity_edition, splits);
    ClausePieces pieces;
    while (pieces.empty() || pieces.back().size() == Generation::clauses_in_piece)
        decoder(pieces.emplace_back());
    decoder.expect_end();

    auto generation =
        std::make_shared<Generation>(number, std::move(map), pieces, Reconstruction(), pool);
    generation->parities = std::move(parities);
    generation->parity_edition = parity_edition;
    generation->splits = std::move(splits);
    return generation;
}

}  // namespace tutti
